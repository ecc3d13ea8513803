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

/** One sentence for each tick. */
export function narrate({ system, runs, timeline: { progress } }: Session): string[] {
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
      return count > progress[i][tick - 1]
        ? [`${runs.length > 1 ? `Run ${i + 1}` : `Step ${count}`}: ${stepOf(run, count)}.`]
        : [];
    });
    return parts.join(" ");
  });
}
