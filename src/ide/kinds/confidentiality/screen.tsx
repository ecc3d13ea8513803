import { Hand } from "lucide-react";
import { type ReactNode, useMemo, useState } from "react";
import { formatSeconds, plural } from "../../../core/format.ts";
import type { Range } from "../../../core/source/range.ts";
import { DEFINITIONS } from "../../../models/confidentiality/definitions.ts";
import { isDrawable } from "../../../models/confidentiality/editing/gestures.ts";
import { inspect } from "../../../models/confidentiality/inspect.ts";
import type { StageName } from "../../../models/confidentiality/picture/stages.ts";
import type { Query } from "../../../models/confidentiality/settings.ts";
import { Button } from "../../controls/buttons.tsx";
import type { Tab } from "../../controls/tabs.tsx";
import { useLastDefined, useSelection, useText } from "../../document/use-document.ts";
import { useCommands } from "../../services/commands.ts";
import { useRemedies } from "../../services/remedies.ts";
import { useChosenTab, Workbench } from "../../workbench/workbench.tsx";
import { GraphView } from "./graph-view.tsx";
import { Headline, Method } from "./headline.tsx";
import { Player } from "./player.tsx";
import { RunsView } from "./runs-view.tsx";
import { StateInspector } from "./state-inspector.tsx";
import { StepPanel } from "./step-panel.tsx";
import { StructureView } from "./structure-view.tsx";
import { type Analysis, useAnalysis } from "./use-analysis.ts";
import { useEditor } from "./use-editor.ts";
import { usePlayback } from "./use-playback.ts";
import { DefinitionList, VerdictGrid } from "./verdict-grid.tsx";
import "./confidentiality.css";

function whyNoAttack({ checked, isStale, work, query }: Analysis): string {
  if (isStale)
    return work.status === "running" ? "Looking for an attack…" : "An attack appears here if the program leaks.";
  if (!checked?.answer.results[0].secure) return "No attack was found before a limit was reached.";
  return `There is no attack on ${DEFINITIONS[query.definition].title} under ${query.scheduler}.`;
}

export default function ConfidentialityScreen(): ReactNode {
  const { text, isBehind } = useText();
  const inspection = useMemo(() => inspect(text), [text]);
  const model = isBehind ? undefined : inspection.model;
  const analysis = useAnalysis(text, model);
  const playback = usePlayback(text, model, analysis);
  const { checked, isStale } = analysis;
  const { session } = playback;
  const [, setView] = useChosenTab("view");
  const [, setPanel] = useChosenTab("panel");
  const [selection] = useSelection();
  const [pointedAt, pointAt] = useState<readonly Range[]>();
  const editor = useEditor(inspection, analysis, playback, pointedAt);

  const lastModel = useLastDefined(inspection.model);
  const parsed = useLastDefined(
    useMemo(() => inspection.syntax && { text, syntax: inspection.syntax }, [text, inspection]),
  );
  const structure =
    parsed && isDrawable(parsed.syntax) ? { ...parsed, isValid: inspection.model !== undefined } : undefined;
  const selectedState = lastModel?.states.find(({ name }) => name === selection.at(-1));

  const ask = (change: Partial<Query>): void => {
    analysis.setQuery(change);
    playback.showAttack();
  };
  const openCell = (change: Partial<Query>): void => {
    ask(change);
    setView("runs");
    // An attack brings a panel of its own, which must not take the grid from under the pointer.
    setPanel("grid");
  };
  const beScheduler = (): void => {
    playback.schedule({ initial: {}, moves: [] }, 0);
    setView("runs");
    setPanel("step");
  };
  useRemedies({
    "use-scheduler": () => ({ title: "Compare the schedulers", run: () => setPanel("grid") }),
  });
  useCommands("Trace", [{ id: "be-scheduler", title: "Be the scheduler", isDisabled: !model, run: beScheduler }]);

  const source = {
    text: model && analysis.work.status !== "running" ? text : undefined,
    scheduling: analysis.scheduling,
    playback,
  };
  const takeOver = model && (
    <Button variant="quiet" icon={Hand} onClick={beScheduler}>
      Be the scheduler
    </Button>
  );
  const withoutRuns = !session && { legend: whyNoAttack(analysis), toolbar: takeOver };
  const graph = (stage: StageName, title: string): Tab => ({
    id: stage,
    title,
    isTucked: stage !== "states",
    content: <GraphView title={title} stage={stage} source={source} onHighlight={pointAt} {...withoutRuns} />,
  });
  const runs = session
    ? [{ id: "runs", title: "Runs", content: <RunsView session={session} playback={playback} /> }]
    : [];
  const drawn = structure && {
    id: "states",
    title: "States",
    content: <StructureView structure={structure} source={source} toolbar={session ? undefined : takeOver} />,
  };
  const stats = isStale ? undefined : checked?.answer.stats;
  return (
    <Workbench
      isTextFirst
      views={[
        ...(drawn ? [drawn, ...runs] : [...runs, graph("states", "States")]),
        graph("stutter-free", "Without stuttering"),
        graph("determinised", "Determinised"),
      ]}
      editor={editor}
      headline={<Headline analysis={analysis} explanation={session?.attack?.explanation} onQuery={ask} />}
      method={<Method analysis={analysis} onQuery={ask} />}
      panels={[
        ...(session
          ? [{ id: "step", title: "This step", content: <StepPanel session={session} playback={playback} /> }]
          : []),
        { id: "grid", title: "All verdicts", content: <VerdictGrid analysis={analysis} onChoose={openCell} /> },
        { id: "definitions", title: "Definitions", isTucked: true, content: <DefinitionList /> },
      ]}
      inspector={
        lastModel &&
        selectedState && <StateInspector key={selectedState.name} model={lastModel} state={selectedState} />
      }
      player={session && <Player session={session} playback={playback} />}
      summary={stats && `${plural(stats.states, "state")}, ${formatSeconds(stats.seconds)}`}
    />
  );
}
