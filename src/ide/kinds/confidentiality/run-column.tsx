import { Hand, Repeat } from "lucide-react";
import type { ReactNode } from "react";
import { plural } from "../../../core/format.ts";
import type { State } from "../../../models/confidentiality/fields.ts";
import { type Knowledge, knowledgeAt } from "../../../models/confidentiality/knowledge.ts";
import { formatStore, storeOf } from "../../../models/confidentiality/machine/system.ts";
import { secretVariables, type Variable } from "../../../models/confidentiality/model.ts";
import { isWaiting, positionAt, type Session, titleOf } from "../../../models/confidentiality/play/session.ts";
import { type ThreadPosition, threadPositions } from "../../../models/confidentiality/play/snapshot.ts";
import { type Move, offersIn } from "../../../models/confidentiality/play/track.ts";
import { Button } from "../../controls/buttons.tsx";
import { KnowledgeList } from "./knowledge.tsx";

const MAX_ROWS = 64;
const MAX_SOURCE = 120;

/** Of a long list, the items that matter now and as many others as there is room for. */
function few<Item>(items: readonly Item[], matters: (item: Item) => boolean): Item[] {
  return items.filter((item, i) => i < MAX_ROWS || matters(item)).slice(0, 2 * MAX_ROWS);
}

function Values({
  variables,
  state,
  before,
}: {
  variables: readonly Variable[];
  state: State;
  before: State;
}): ReactNode {
  const hasChanged = ({ field }: Variable): boolean => field.get(state) !== field.get(before);
  const shown = few(variables, hasChanged);
  return (
    <ul className="mt-store mono" aria-label="Store">
      {shown.map((variable) => {
        const { name, level, field } = variable;
        return (
          <li key={name} className={hasChanged(variable) ? "changed" : undefined}>
            <span className={`mt-${level}`}>{name}</span>{" "}
            {hasChanged(variable) ? `${field.get(before)} → ${field.get(state)}` : `= ${field.get(state)}`}
          </li>
        );
      })}
      {shown.length < variables.length && <li>and {variables.length - shown.length} more</li>}
    </ul>
  );
}

function statusOf({ isBlocked, error, sleepLeft }: ThreadPosition, isNext: boolean): string {
  if (error) return error;
  if (isBlocked) return "blocked";
  return [sleepLeft > 0 ? `${sleepLeft} left` : "", isNext ? "next" : ""].filter(Boolean).join(", ");
}

function Threads({
  threads,
  next,
  text,
}: {
  threads: readonly ThreadPosition[];
  next?: Move;
  text: string;
}): ReactNode {
  return (
    <ul className="mt-threads" aria-label="Threads">
      {few(threads, ({ id }) => id === next).map((thread) => {
        const { id, line, range, error } = thread;
        return (
          <li key={id} aria-current={id === next ? "step" : undefined}>
            <span className="muted">
              t{id} · line {line}
            </span>
            <code>{text.slice(range.start, Math.min(range.end, range.start + MAX_SOURCE))}</code>
            <span className={error ? "danger" : "muted"} title={error}>
              {statusOf(thread, id === next)}
            </span>
          </li>
        );
      })}
    </ul>
  );
}

function describeMemory({ system, scheduling }: Session, state: State): string {
  if (system.memory.length === 0) return "";
  const memory = storeOf(system.memory, state);
  if (scheduling.scheduler !== "round-robin")
    return `From its earlier choices the scheduler remembers ${formatStore(memory)}, which the attacker cannot see. `;
  const { current, left } = memory;
  if (current < 0) return "No thread has had a turn yet. ";
  return left === 0
    ? `The turn of t${current} is over. `
    : `The turn of t${current} has ${plural(left, "more step")}. `;
}

function describeChoice(session: Session, state: State, next: Move | undefined, isStuck: boolean): string {
  const { system, kind } = session;
  const label = (move: Move): string => (typeof move === "string" ? move : `t${move}`);
  const offered = offersIn(system, state).map(({ move }) => label(move));
  const memory = describeMemory(session, state);
  if (offered.length === 0) return isStuck ? "Deadlock: no thread can ever move." : "The run has ended.";
  if (kind === "own") return next === undefined ? "Your choice." : `You chose ${label(next)}.`;
  const among = offered.length > 8 ? `${offered.length} offers` : offered.join(", ");
  if (next === undefined) return `${memory}The scheduler could go on with ${among}.`;
  return `${memory}The scheduler picks ${label(next)}${offered.length > 1 ? ` from ${among}` : ""}.`;
}

interface RunColumnProps {
  readonly session: Session;
  readonly side: number;
  readonly tick: number;
  readonly text: string;
  readonly knowledge?: readonly Knowledge[];
  readonly onTakeOver?: (steps: number) => void;
}

/** One run at one tick: where its threads stand, what the scheduler does, and the store. */
export function RunColumn({ session, side, tick, text, knowledge, onTakeOver }: RunColumnProps): ReactNode {
  const { system, runs, timeline } = session;
  const { states, moves, stem, length } = runs[side];
  const count = timeline.progress[side][tick];
  const state = states[count];
  const isInLoop = stem < length && count >= stem;
  const next = moves[isInLoop && count === length ? stem : count];
  const threads = threadPositions(system, state);
  const secrets = secretVariables(system.model);
  const title = titleOf(session, side);
  const known = knowledgeAt(knowledge, positionAt(session, side, tick));
  const name = system.nameOf(state);
  return (
    <section className={`mt-run side-${side + 1}`} aria-label={title}>
      <header>
        <strong>{title}</strong>
        <span className="mt-start mono">{system.nameOf(states[0]) ?? formatStore(storeOf(secrets, states[0]))}</span>
        {isWaiting(session, side, tick) && (
          <span className="badge" title="The attacker sees no time, so the runs are lined up by what they show">
            waits
          </span>
        )}
        {isInLoop && !isWaiting(session, side, tick) && (
          <span className="badge">
            <Repeat aria-hidden /> loops for ever
          </span>
        )}
        {onTakeOver && (
          <Button
            variant="quiet"
            icon={Hand}
            title="Be the scheduler from this step on"
            onClick={() => onTakeOver(count)}
          >
            Take over
          </Button>
        )}
      </header>
      {knowledge && known && <KnowledgeList now={known} start={knowledge[0]} />}
      {name === undefined ? (
        <Threads threads={threads} next={next} text={text} />
      ) : (
        <p>
          In state <code>{name}</code>
        </p>
      )}
      {!threads.some(({ error }) => error) && (
        <p className="hint">{describeChoice(session, state, next, threads.length > 0)}</p>
      )}
      <Values
        variables={system.model.variables}
        state={state}
        before={states[timeline.progress[side][Math.max(0, tick - 1)]]}
      />
    </section>
  );
}
