import { CircleAlert, CircleCheck, LoaderCircle, Play, Square, TriangleAlert } from "lucide-react";
import { type ReactNode, useEffect, useState } from "react";
import { formatCount, plural } from "../../core/format.ts";
import { type Diagnostic, locate } from "../../core/source/diagnostic.ts";
import { plainly } from "../../core/source/problem.ts";
import { Button } from "../controls/buttons.tsx";
import { useDocument, useText } from "../document/use-document.ts";
import { revealInEditor } from "../editor/reveal.ts";
import { useCommands } from "../services/commands.ts";
import { asSentence } from "../services/messages.ts";
import { pause, resume, stopAll, useActivity } from "../tasks/activity.ts";
import { MethodButton } from "./method-button.tsx";

const MAX_LISTED = 100;
// Quicker work than this shows no progress, or the bar would flicker on every keystroke.
const QUIET_MILLISECONDS = 250;

function ProblemList({ diagnostics }: { diagnostics: readonly Diagnostic[] }): ReactNode {
  const model = useDocument();
  const { text, isBehind } = useText();
  const sorted = diagnostics.toSorted((a, b) => a.severity.localeCompare(b.severity)).slice(0, MAX_LISTED);
  const go = ({ range, origin, elements }: Diagnostic): void => {
    if (elements) model.setView("selection", elements);
    if (range && !origin) revealInEditor(range);
  };
  return (
    <ul className="problems" aria-label="Problems">
      {locate(sorted, text).map((problem, index) => (
        // biome-ignore lint/suspicious/noArrayIndexKey: problems have no identity
        <li key={index}>
          <button type="button" onClick={() => go(problem)}>
            {problem.severity === "error" ? (
              <CircleAlert className="danger" aria-label="Error" />
            ) : (
              <TriangleAlert className="warning" aria-label="Warning" />
            )}
            <span>{asSentence(plainly(problem))}</span>
            {problem.line !== undefined && (
              <span className="muted">{`${problem.origin?.name ?? "line"} ${problem.line}:${problem.column}`}</span>
            )}
          </button>
          {problem.fix && (
            <Button disabled={isBehind} onClick={() => model.edit(problem.fix?.edits ?? [])}>
              {problem.fix.title}
            </Button>
          )}
        </li>
      ))}
    </ul>
  );
}

function WorkStatus({ summary }: { summary?: string }): ReactNode {
  const { running, isPaused, stopped } = useActivity();
  const hasStopped = stopped > 0;
  const isBusy = running.size > 0;
  const [isSlow, setSlow] = useState(false);
  useEffect(() => {
    const timer = setTimeout(() => setSlow(isBusy), isBusy ? QUIET_MILLISECONDS : 0);
    return () => clearTimeout(timer);
  }, [isBusy]);
  useCommands("Analysis", [
    { id: "stop-analysis", title: "Stop the analysis", keys: ["Mod+."], isDisabled: !isBusy, run: stopAll },
    isPaused || hasStopped
      ? { id: "resume-analysis", title: "Resume the analysis", run: resume }
      : { id: "pause-live-analysis", title: "Pause live analysis", run: pause },
  ]);

  if (isBusy && isSlow) {
    const { phase = "Analysing", done, total } = [...running.values()].find(({ progress }) => progress)?.progress ?? {};
    const counts = [done, total].flatMap((count) => (count === undefined ? [] : [formatCount(count)]));
    return (
      <>
        <LoaderCircle className="spinning" aria-hidden />
        <span>{`${phase} ${counts.join(" of ")}`}</span>
        <Button icon={Square} onClick={stopAll}>
          Stop
        </Button>
      </>
    );
  }
  if (!isPaused && !hasStopped) return <span className="muted wide-only">{summary}</span>;
  return (
    <>
      <span>{isPaused ? "Analysis is paused" : "Stopped"}</span>
      <Button icon={Play} onClick={resume}>
        Resume
      </Button>
    </>
  );
}

interface StatusBarProps {
  readonly diagnostics: readonly Diagnostic[];
  readonly method?: ReactNode;
  readonly summary?: string;
}

export function StatusBar({ diagnostics, method, summary }: StatusBarProps): ReactNode {
  const [isOpen, setOpen] = useState(false);
  const errors = diagnostics.filter(({ severity }) => severity === "error");
  const warnings = diagnostics.length - errors.length;
  const first = errors[0] ?? diagnostics[0];
  const counts = [errors.length > 0 && plural(errors.length, "error"), warnings > 0 && plural(warnings, "warning")];
  const tone = errors.length > 0 ? "danger" : warnings > 0 ? "warning" : "muted";
  const icon = errors.length > 0 ? CircleAlert : warnings > 0 ? TriangleAlert : CircleCheck;
  useCommands("View", [
    { id: "problems", title: "Show or hide the problems", keys: ["Mod+Shift+M"], run: () => setOpen(!isOpen) },
  ]);
  return (
    <section className="status" aria-label="Status">
      {isOpen && first && <ProblemList diagnostics={diagnostics} />}
      <div className="status-bar">
        <Button variant="quiet" className={tone} icon={icon} aria-expanded={isOpen} onClick={() => setOpen(!isOpen)}>
          {counts.filter(Boolean).join(", ") || "No problems"}
        </Button>
        <span className="status-message">{first && !isOpen && asSentence(plainly(first))}</span>
        {first?.fix && !isOpen && <Button onClick={() => setOpen(true)}>Fix…</Button>}
        <WorkStatus summary={summary} />
        {method && <MethodButton>{method}</MethodButton>}
      </div>
    </section>
  );
}
