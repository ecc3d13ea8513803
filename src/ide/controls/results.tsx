import { CircleAlert, CircleCheck, Info, TriangleAlert } from "lucide-react";
import { type ReactNode, useEffect } from "react";
import { formatCount } from "../../core/format.ts";
import { InputError, LimitError } from "../../core/runtime/errors.ts";
import { type Problem, plainly } from "../../core/source/problem.ts";
import { announce, asSentence } from "../services/messages.ts";
import { type Offer, useOffers } from "../services/remedies.ts";
import type { Work } from "../tasks/use-task.ts";
import { Button } from "./buttons.tsx";

export type Tone = "good" | "warning" | "danger";

const ICONS = { good: CircleCheck, warning: TriangleAlert, danger: CircleAlert };

interface SectionProps {
  readonly title: string;
  /** Controls at the right of the title. */
  readonly actions?: ReactNode;
  readonly children?: ReactNode;
}

export function Section({ title, actions, children }: SectionProps): ReactNode {
  return (
    <section className="section">
      <header>
        <h2>{title}</h2>
        {actions}
      </header>
      {children}
    </section>
  );
}

interface StatProps {
  readonly label: string;
  /** Absent until there is one. */
  readonly value?: string;
  /** How good the number is: "exact to 6 digits", "bounds, still narrowing". */
  readonly note?: string;
  readonly hint?: string;
  readonly tone?: Tone;
  readonly isStale?: boolean;
}

/** A headline number. Put several in a `<div className="stats">`. */
export function Stat({ label, value, note, hint, tone, isStale }: StatProps): ReactNode {
  return (
    <div className={`stat ${isStale ? "stale" : ""}`} title={hint} data-stat={label} aria-busy={isStale}>
      <span className="stat-label">{label}</span>
      <strong className={`stat-value result ${tone ?? ""} ${(value?.length ?? 0) > 10 ? "long" : ""}`}>
        {value ?? "–"}
      </strong>
      <span className="stat-note">{isStale && value !== undefined ? "out of date" : note}</span>
    </div>
  );
}

export function Notice({ tone, children }: { tone?: Tone; children: ReactNode }): ReactNode {
  const Icon = tone ? ICONS[tone] : Info;
  return (
    <div className={`notice ${tone ?? ""}`}>
      <Icon aria-hidden />
      <div>{children}</div>
    </div>
  );
}

export function Badge({ tone, children }: { tone?: Tone; children: ReactNode }): ReactNode {
  const Icon = tone && ICONS[tone];
  return (
    <span className={`badge ${tone ?? ""}`}>
      {Icon && <Icon aria-hidden />}
      {children}
    </span>
  );
}

const LIMIT_GROWTH = 4;

interface ProblemNoticeProps {
  /** A field that ends the problem. */
  readonly children?: ReactNode;
  /** Changes to the model, which come before the remedies. */
  readonly cures?: readonly Offer[];
  readonly problem: Problem;
  /** Of the work that has the problem. */
  readonly retry?: Work<unknown, unknown>["retry"];
}

/** A problem in the IDE's words, with a button for each remedy that the screen can apply. */
export function ProblemNotice({ problem, retry, cures = [], children }: ProblemNoticeProps): ReactNode {
  const offers = useOffers(problem.remedies ?? [], {
    // The limit on memory is the tab's safety, and it also bounds what more states can cost.
    "raise-limit": ({ limit, reached }) => {
      const states = reached * LIMIT_GROWTH;
      return retry && limit === "states"
        ? { title: `Allow ${formatCount(states)} states`, run: () => retry({ states }) }
        : undefined;
    },
  });
  return (
    <Notice tone="warning">
      <p>{asSentence(plainly(problem))}</p>
      {children}
      <Offers offers={[...cures, ...offers]} />
    </Notice>
  );
}

export function Offers({ offers }: { offers: readonly Offer[] }): ReactNode {
  if (offers.length === 0) return null;
  return (
    <div className="row remedies">
      {offers.map(({ title, run }) => (
        <Button key={title} onClick={run}>
          {title}
        </Button>
      ))}
    </div>
  );
}

/** Says why there is no answer, if the work failed or was stopped. */
export function WorkNotice({ work: { error, status, retry } }: { work: Work<unknown, unknown> }): ReactNode {
  if (status === "stopped") return <Notice>The analysis is stopped.</Notice>;
  if (!error) return null;
  if (error instanceof InputError || error instanceof LimitError)
    return <ProblemNotice problem={error} retry={retry} />;
  return <Notice tone="danger">The engine failed, through no fault of the model: {error.message}</Notice>;
}

const QUIET_MILLISECONDS = 700;

/** Has a screen reader say a new result, once it has stood for a moment. */
export function useAnnouncement(text: string | undefined): void {
  useEffect(() => {
    if (text === undefined) return;
    const timer = setTimeout(() => announce(text), QUIET_MILLISECONDS);
    return () => clearTimeout(timer);
  }, [text]);
}
