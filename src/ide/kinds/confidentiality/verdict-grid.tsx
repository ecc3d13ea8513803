import { Check, X } from "lucide-react";
import type { ReactNode } from "react";
import {
  DEFINITION_NAMES,
  DEFINITIONS,
  definitionsFor,
  type SecurityDefinition,
} from "../../../models/confidentiality/definitions.ts";
import type { GridColumn } from "../../../models/confidentiality/grid.ts";
import type { Query } from "../../../models/confidentiality/settings.ts";
import { Section } from "../../controls/results.tsx";
import { asSentence } from "../../services/messages.ts";
import type { Analysis } from "./use-analysis.ts";

const SCHEDULER_MEANINGS = new Map([
  ["uniform", "Any enabled thread may run next, and none has to."],
  ["leftmost", "The enabled thread with the least number runs."],
  ["round-robin", "The threads take turns by number, each for a quantum of steps."],
]);

/** With more schedulers than this, their names are turned upright to fit the panel. */
const MAX_LEVEL_HEADINGS = 3;

function meaningOf(scheduler: string): string {
  return SCHEDULER_MEANINGS.get(scheduler) ?? "Its rules are in the text.";
}

interface CellProps {
  readonly scheduler: string;
  readonly definition: SecurityDefinition;
  readonly column?: GridColumn;
  readonly isChosen: boolean;
  readonly onChoose: () => void;
}

function Cell({ scheduler, definition, column, isChosen, onChoose }: CellProps): ReactNode {
  if (!definitionsFor(scheduler).includes(definition)) {
    return (
      <td className="muted" title="This definition covers all schedulers at once">
        –
      </td>
    );
  }
  const isSecure = column?.isSecure[definition];
  const failure = isSecure === undefined ? column?.failure : undefined;
  const word = isSecure === undefined ? (failure?.kind ?? "not yet known") : isSecure ? "secure" : "insecure";
  const Icon = isSecure ? Check : X;
  return (
    <td>
      <button
        type="button"
        className="mt-cell"
        aria-pressed={isChosen}
        aria-label={`${DEFINITIONS[definition].title} under ${scheduler}: ${word}`}
        title={
          failure ? asSentence(failure.message) : isSecure === false ? "Insecure: show the attack" : asSentence(word)
        }
        onClick={onChoose}
      >
        <span className={`result ${isSecure === undefined ? "muted" : isSecure ? "good" : "danger"}`}>
          {isSecure === undefined ? (failure?.kind ?? "…") : <Icon aria-hidden />}
        </span>
      </button>
    </td>
  );
}

export function VerdictGrid({
  analysis,
  onChoose,
}: {
  analysis: Analysis;
  onChoose: (query: Partial<Query>) => void;
}): ReactNode {
  const { query, schedulers, grid } = analysis;
  // Old columns stay, dimmed, until all the new ones are there; a first grid fills in as it comes.
  const columns = grid.output ?? grid.partial;
  return (
    <div className="page">
      <div className={`mt-grid ${grid.isStale && grid.output ? "stale" : ""}`}>
        <table aria-label="Verdicts by definition and scheduler" aria-busy={grid.isStale}>
          <thead>
            <tr>
              <td />
              {schedulers.map((scheduler) => (
                <th key={scheduler} scope="col" title={meaningOf(scheduler)}>
                  <span className={schedulers.length > MAX_LEVEL_HEADINGS ? "mt-upright" : undefined}>{scheduler}</span>
                </th>
              ))}
            </tr>
          </thead>
          <tbody>
            {DEFINITION_NAMES.map((definition) => (
              <tr key={definition}>
                <th scope="row" title={DEFINITIONS[definition].meaning}>
                  {DEFINITIONS[definition].title}
                </th>
                {schedulers.map((scheduler) => (
                  <Cell
                    key={scheduler}
                    scheduler={scheduler}
                    definition={definition}
                    column={columns?.find((column) => column.scheduler === scheduler)}
                    isChosen={scheduler === query.scheduler && definition === query.definition}
                    onChoose={() => onChoose({ scheduler, definition })}
                  />
                ))}
              </tr>
            ))}
          </tbody>
        </table>
      </div>
      <p className="hint">
        <strong>{DEFINITIONS[query.definition].title}.</strong> {DEFINITIONS[query.definition].meaning}{" "}
        <strong>{query.scheduler}.</strong> {meaningOf(query.scheduler)}
      </p>
    </div>
  );
}

function Meanings({ entries }: { entries: readonly (readonly [string, string])[] }): ReactNode {
  return entries.map(([title, meaning]) => (
    <p key={title}>
      <strong>{title}.</strong> {meaning}
    </p>
  ));
}

export function DefinitionList(): ReactNode {
  return (
    <>
      <Section title="Definitions">
        <p className="hint">
          The attacker knows the source and the scheduler, and sees each change of the low variables, but neither time
          nor termination. Only runs whose low variables start equal are compared.
        </p>
        <Meanings entries={Object.values(DEFINITIONS).map(({ title, meaning }) => [title, meaning])} />
      </Section>
      <Section title="Schedulers">
        <Meanings entries={[...SCHEDULER_MEANINGS]} />
      </Section>
    </>
  );
}
