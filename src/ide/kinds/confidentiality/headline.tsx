import type { ReactNode } from "react";
import { formatCount } from "../../../core/format.ts";
import type { ConfidentialityVerdict, OpenVerdict } from "../../../models/confidentiality/check.ts";
import { DEFINITION_NAMES, DEFINITIONS } from "../../../models/confidentiality/definitions.ts";
import { lowVariables, secretVariables, type Variable } from "../../../models/confidentiality/model.ts";
import type { Query } from "../../../models/confidentiality/settings.ts";
import { NumberField, Select } from "../../controls/fields.tsx";
import { Notice, Offers, Stat, useAnnouncement, WorkNotice } from "../../controls/results.tsx";
import { HeadlineNotices } from "../../workbench/headline-notices.tsx";
import type { Analysis } from "./use-analysis.ts";

const DEFINITION_OPTIONS = DEFINITION_NAMES.map((value) => ({
  value,
  label: DEFINITIONS[value].title,
  hint: DEFINITIONS[value].meaning,
}));

function noteOn(verdict: ConfidentialityVerdict | OpenVerdict): string {
  const { violated, definition, scheduler } = verdict;
  if (violated.length > 0) return `violates ${violated.map((condition) => DEFINITIONS[condition].title).join(" and ")}`;
  return verdict.secure ? `${DEFINITIONS[definition].title} holds under ${scheduler}` : "a limit was reached";
}

/** Each array once, by its name. */
function namesOf(variables: readonly Variable[]): string[] {
  return [...new Set(variables.map(({ name }) => name.split("[")[0]))];
}

function abridge(names: readonly string[], most: number): string {
  return `${names.slice(0, most).join(", ")}${names.length > most ? ", …" : ""}`;
}

interface HeadlineProps {
  readonly analysis: Analysis;
  readonly explanation?: string;
  readonly onQuery: (change: Partial<Query>) => void;
}

/** A verdict holds under one scheduler, and "Secure" alone would hide a leak under the next. */
function OtherSchedulers({ analysis: { grid, query }, onQuery }: HeadlineProps): ReactNode {
  const columns = (grid.isStale ? grid.partial : grid.output) ?? [];
  const leaking = columns
    .filter(({ isSecure }) => isSecure[query.definition] === false)
    .map(({ scheduler }) => scheduler);
  if (leaking.length === 0) return null;
  const [scheduler] = leaking;
  return (
    <Notice tone="warning">
      <p className="result">It is insecure under {leaking.join(" and under ")}.</p>
      <Offers offers={[{ title: `Show the attack under ${scheduler}`, run: () => onQuery({ scheduler }) }]} />
    </Notice>
  );
}

export function Headline({ analysis, explanation, onQuery }: HeadlineProps): ReactNode {
  const { query, schedulers, work, isStale, runTimeError } = analysis;
  const answer = runTimeError ? undefined : analysis.checked?.answer;
  const verdict = answer?.results[0];
  const model = answer && analysis.checked?.model;
  const [secrets, watched] = model ? [namesOf(secretVariables(model)), namesOf(lowVariables(model))] : [[], []];
  const word = verdict && (verdict.secure === null ? "Undecided" : verdict.secure ? "Secure" : "Insecure");
  useAnnouncement(verdict && !isStale ? `${word}: ${noteOn(verdict)}` : undefined);
  return (
    <>
      <div className="stats verdict-stats">
        <Stat
          label="Verdict"
          value={word}
          note={verdict && noteOn(verdict)}
          tone={verdict?.secure === null ? "warning" : verdict && (verdict.secure ? "good" : "danger")}
          isStale={isStale}
        />
        <Stat
          label={secrets.length > 1 ? "Secrets" : "Secret"}
          value={model && (abridge(secrets, 2) || "none")}
          note={model && `seen: ${abridge(watched, 3) || "nothing"}`}
          hint="The high variables whose initial value is open, and the low ones, which the attacker sees"
          isStale={isStale}
        />
      </div>
      <div className="row scheduler-row">
        <Select
          label="Scheduler"
          value={query.scheduler}
          options={schedulers.map((value) => ({ value, label: value }))}
          onChange={(scheduler) => onQuery({ scheduler })}
        />
        {schedulers.includes("round-robin") && (query.scheduler === "round-robin" || query.quantum > 1) && (
          <NumberField
            label="Quantum"
            hint="The steps in one turn of round-robin"
            value={query.quantum}
            min={1}
            max={1_000_000}
            isWhole
            onChange={(quantum) => onQuery({ quantum })}
          />
        )}
      </div>
      <HeadlineNotices>
        <WorkNotice work={work} />
        {verdict?.secure && !isStale && <OtherSchedulers analysis={analysis} onQuery={onQuery} />}
        {explanation && (
          <div className={isStale ? "stale" : undefined}>
            <Notice tone="danger">
              <span className="result">{explanation}</span>
            </Notice>
          </div>
        )}
      </HeadlineNotices>
    </>
  );
}

export function Method({ analysis, onQuery }: Omit<HeadlineProps, "explanation">): ReactNode {
  const { query, checked, isStale } = analysis;
  const states = isStale ? undefined : checked?.answer.stats.states;
  return (
    <>
      <Select
        label="Definition"
        value={query.definition}
        options={DEFINITION_OPTIONS}
        onChange={(definition) => onQuery({ definition })}
      />
      <p className="hint">{DEFINITIONS[query.definition].meaning}</p>
      <p className="hint">
        Runs whose low variables start equal are compared, up to stuttering, on all
        {states === undefined ? "" : ` ${formatCount(states)}`} states that can be reached.
      </p>
    </>
  );
}
