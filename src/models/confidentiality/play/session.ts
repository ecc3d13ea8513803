import type { Attack } from "../attack.ts";
import { createSystem, type Scheduling } from "../machine/create-system.ts";
import type { RunTimeDiagnostic } from "../machine/state-space.ts";
import { formatStore, type System, storeOf } from "../machine/system.ts";
import { lowVariables, type Model, type Variable } from "../model.ts";
import { alignRuns, observationOf, type Paced, type Timeline } from "./timeline.ts";
import { choicesIn, replay, type Script, scriptOf, type Track } from "./track.ts";

export interface PlayedRun extends Track, Paced {
  readonly script: Script;
  /** True if it is known to show nothing after its last sighting. */
  readonly showsEnd: boolean;
}

/** What the player shows: the two runs of an attack, the run to a run-time error, or one that the user schedules. */
export interface Session {
  readonly kind: "attack" | "error" | "own";
  readonly scheduling: Scheduling;
  readonly system: System;
  readonly observed: readonly Variable[];
  readonly runs: readonly PlayedRun[];
  readonly timeline: Timeline;
  readonly attack?: Attack;
}

function played(track: Track, script: Script, observed: readonly Variable[]): PlayedRun {
  const { length } = track.moves;
  const sightings = observationOf(track, observed);
  return { ...track, script: { ...script, moves: track.moves }, sightings, stem: length, length, showsEnd: false };
}

export function attackSession(model: Model, scheduling: Scheduling, attack: Attack): Session {
  const system = createSystem(model, scheduling);
  const names = new Set(attack.observed);
  const observed = model.variables.filter(({ name }) => names.has(name));
  const runs = attack.runs.map((run) => {
    const script = scriptOf(run);
    return {
      ...played(replay(system, script), script, observed),
      stem: run.steps.length,
      showsEnd: run.next === "end",
    };
  });
  return { kind: "attack", scheduling, system, observed, runs, timeline: alignRuns(runs), attack };
}

export function errorSession(model: Model, scheduling: Scheduling, { run }: RunTimeDiagnostic): Session {
  const system = createSystem(model, scheduling);
  const [script, observed] = [scriptOf(run), lowVariables(model)];
  const runs = [played(replay(system, script), script, observed)];
  return { kind: "error", scheduling, system, observed, runs, timeline: alignRuns(runs) };
}

export function ownSession(model: Model, script: Script): Session {
  const scheduling = { scheduler: "uniform" };
  const system = createSystem(model, scheduling);
  const observed = lowVariables(model);
  const track = replay(system, script, choicesIn);
  const options = choicesIn(system, track.states[track.moves.length]);
  const runs = [{ ...played(track, script, observed), showsEnd: options.length === 0 }];
  return { kind: "own", scheduling, system, observed, runs, timeline: alignRuns(runs) };
}

export function titleOf({ kind }: Session, side: number): string {
  return kind === "attack" ? `Run ${side + 1}` : kind === "own" ? "Your run" : "Run to the error";
}

/** Whether a run that has steps to come stands still at this tick, to keep in line with the other. */
export function isWaiting({ runs, timeline }: Session, side: number, tick: number): boolean {
  const counts = timeline.progress[side];
  return counts[tick] === counts[tick - 1] && counts[tick] < runs[side].length;
}

/** The position in its observation that a run has reached at a tick. That nothing changes again is a position too. */
export function positionAt({ runs, timeline }: Session, side: number, tick: number): number {
  const { sightings, showsEnd } = runs[side];
  const isOver = showsEnd && tick === timeline.progress[side].length - 1;
  return isOver ? sightings.length : timeline.ticks.findLastIndex((shownAt) => shownAt <= tick);
}

const MAX_NAMED = 6;

/** The watched values at the start, and later those that change. */
export function describeSight({ observed, runs }: Session, side: number, position: number): string {
  const [before, values] = [position - 1, position].map((at) => runs[side].sightings[at]?.values);
  if (!values) return position > 1 ? "no more change" : "no change, ever";
  const changes = observed.flatMap(({ name }, i) => (values[i] === before?.[i] ? [] : [`${name} = ${values[i]}`]));
  if (changes.length > 1 && position === 0 && values.every((value) => value === values[0]))
    return `all start as ${values[0]}`;
  return `${changes.slice(0, MAX_NAMED).join(", ")}${changes.length > MAX_NAMED ? ", …" : ""}` || "nothing";
}

/** One sentence for each tick. */
export function narrate(session: Session): string[] {
  const { system, runs } = session;
  const { progress } = session.timeline;
  const { variables } = system.model;
  const stepOf = ({ states, moves }: PlayedRun, count: number): string => {
    const [before, after, move] = [states[count - 1], states[count], moves[count - 1]];
    if (typeof move === "string") return `it goes to ${move}`;
    const changed = variables.filter(({ field }) => field.get(before) !== field.get(after));
    const effect = changed.length > 0 ? ` and sets ${formatStore(storeOf(changed, after))}` : "";
    return `thread ${move} runs line ${system.sourceOf(before, move).line}${effect}`;
  };
  return progress[0].map((_, tick) => {
    if (tick === 0) return runs.length > 1 ? "The runs start with the same low values." : "The run starts.";
    const parts = runs.flatMap((run, i) => {
      const count = progress[i][tick];
      if (isWaiting(session, i, tick)) return [`Run ${i + 1} waits for run ${2 - i}, as the attacker sees no time.`];
      return count > progress[i][tick - 1]
        ? [`${runs.length > 1 ? `Run ${i + 1}` : `Step ${count}`}: ${stepOf(run, count)}.`]
        : [];
    });
    return parts.join(" ");
  });
}
