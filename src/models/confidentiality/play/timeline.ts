import type { Variable } from "../model.ts";
import type { Track } from "./track.ts";

/** One tuple of an observation, and the count of steps after which it appears. */
export interface Sighting {
  readonly values: readonly number[];
  readonly step: number;
}

export function observationOf({ states }: Track, observed: readonly Variable[]): Sighting[] {
  const sightings: Sighting[] = [];
  for (const [step, state] of states.entries()) {
    const values = observed.map(({ field }) => field.get(state));
    const last = sightings.at(-1)?.values;
    if (!last || values.some((value, i) => value !== last[i])) sightings.push({ values, step });
  }
  return sightings;
}

/** A run as the timeline needs it. The moves from `stem` on are its loop. */
export interface Paced {
  readonly sightings: readonly Sighting[];
  readonly stem: number;
  readonly length: number;
}

export interface Timeline {
  /** By run and by tick: the steps taken so far. */
  readonly progress: readonly (readonly number[])[];
  /** By position in the observation: the tick at which it appears. */
  readonly ticks: readonly number[];
  /** The first tick of the loop, if a run has one. It lasts to the end. */
  readonly loopStart?: number;
}

/**
 * Puts runs on one clock. The attacker sees no time, so the runs are lined up by what they show: the quicker waits
 * before each visible step until the slower is there too.
 */
export function alignRuns(runs: readonly Paced[]): Timeline {
  const progress = runs.map(() => [0]);
  const now = (): number => progress[0].length - 1;
  const advance = (goalOf: (run: Paced) => number, waits: (run: Paced) => boolean): void => {
    const starts = progress.map((steps) => steps[steps.length - 1]);
    const span = Math.max(...runs.map((run, i) => goalOf(run) - starts[i]));
    for (const [i, run] of runs.entries()) {
      const goal = goalOf(run);
      for (let tick = 1; tick <= span; tick++) {
        progress[i].push(Math.min(starts[i] + tick, waits(run) && tick < span ? goal - 1 : goal));
      }
    }
  };
  const ticks = [0];
  const positions = Math.max(...runs.map(({ sightings }) => sightings.length));
  for (let position = 1; position < positions; position++) {
    advance(
      ({ sightings, stem }) => sightings[position]?.step ?? stem,
      ({ sightings }) => position < sightings.length,
    );
    ticks.push(now());
  }
  const never = (): boolean => false;
  advance(({ stem }) => stem, never);
  const loopStart = runs.some(({ stem, length }) => stem < length) ? now() + 1 : undefined;
  advance(({ length }) => length, never);
  return { progress, ticks, loopStart };
}
