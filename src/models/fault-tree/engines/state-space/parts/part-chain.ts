import { StateTable } from "../../../../../core/collections/state-table.ts";
import { expectedPayoffs, type Policy } from "../../../../../core/markov/choices/expectation.ts";
import { bestAtTimes, complementsAtTimes } from "../../../../../core/markov/choices/timed-choices.ts";
import { type Automaton, hasChoices } from "../../../../../core/markov/model/automaton.ts";
import { type Labelled, lump } from "../../../../../core/markov/model/lump.ts";
import { structureOf, visitProbabilities } from "../../../../../core/markov/model/structure.ts";
import { classObserver, observed } from "../../../../../core/markov/transient/observer.ts";
import { Transient } from "../../../../../core/markov/transient/transient.ts";
import type { Context } from "../../../../../core/runtime/context.ts";
import type { Reductions } from "../../../query/reductions.ts";
import type { Pace } from "../../../semantics/aging.ts";
import { FAILED } from "../../../semantics/state.ts";
import type { Explorer } from "../explore/explorer.ts";
import type { Side, Source, Times } from "./source.ts";

/** The first two patterns. */
const [NONE_FAILED, ALL_FAILED] = [0, 1];
const FOREVER = Number.POSITIVE_INFINITY;
const REMEMBERED_NUMBERS = 2048;
/** With what the solvers keep for each. */
const BYTES_PER_STATE = 220;

/** A chain as plain data, which can pass between threads. The chain adds to `remembered` as it is solved. */
export interface ChainData extends Labelled {
  readonly patterns: Uint8Array[];
  readonly isComplete: boolean;
  readonly racing: readonly number[];
  readonly states: number;
  readonly work: number;
  readonly usesKrylov: boolean;
  readonly remembered: Map<string, Float64Array[]>;
}

export function chainData(
  explorer: Explorer,
  outputs: readonly number[],
  { lumping, krylov }: Reductions,
  context: Context,
): ChainData {
  const { patterns, classOf } = classify(explorer, outputs, context);
  const explored: Labelled = { automaton: explorer.automaton(), classOf };
  const { isComplete, racing, size: states, work } = explorer;
  const reduced = lumping ? lump(explored, context) : explored;
  return {
    ...reduced,
    patterns,
    isComplete,
    racing: [...racing],
    states,
    work,
    usesKrylov: krylov,
    remembered: new Map(),
  };
}

/**
 * The automaton of a part, as far as it is explored. Outputs never mend where exploration may stop, so an unexplored
 * state lies between one in which nothing more fails, and one in which everything has.
 */
export class Chain implements Source {
  readonly patterns: Uint8Array[];
  readonly automaton: Automaton;
  readonly isComplete: boolean;
  /** With several outputs, the distributions of such a chain are those of uniform choices. */
  readonly hasChoices: boolean;
  /** The dependencies that have met in a race, by their index in the part. */
  readonly racing: readonly number[];
  /** What it took to build. */
  readonly states: number;
  readonly work: number;
  /** Twice the number of a state's pattern, plus 1 if the state is unexplored. */
  private readonly classOf: Int32Array;
  private readonly usesKrylov: boolean;
  private transient?: Transient;
  private longest?: number;
  /** By the key of the times, and then by side. */
  private readonly remembered: Map<string, Float64Array[]>;
  private rememberedNumbers = 0;

  constructor(data: ChainData) {
    this.patterns = data.patterns;
    this.automaton = data.automaton;
    this.classOf = data.classOf;
    this.isComplete = data.isComplete;
    this.hasChoices = hasChoices(this.automaton);
    this.racing = this.hasChoices ? data.racing : [];
    this.states = data.states;
    this.work = data.work;
    this.usesKrylov = data.usesKrylov;
    this.remembered = data.remembered;
  }

  get bytes(): number {
    const { size, weights, targets } = this.automaton;
    const sums = 8 * (REMEMBERED_NUMBERS + 1500 * this.patterns.length);
    return BYTES_PER_STATE * size + weights.buffer.byteLength + targets.buffer.byteLength + sums;
  }

  patternIn(state: number): Uint8Array {
    return this.patterns[this.classOf[state] >> 1];
  }

  /** Marks the states in which all outputs count as failed. */
  failedStates(unexplored: Side["unexplored"]): Uint8Array {
    const { classOf } = this;
    const marks = new Uint8Array(classOf.length);
    for (let state = 0; state < marks.length; state++)
      marks[state] = +(patternOf(classOf[state], unexplored) === ALL_FAILED);
    return marks;
  }

  distributions(times: Times, side: Side, context: Context): Float64Array {
    const { remembered } = this;
    const known = remembered.get(times.key) ?? [];
    const isChosen = this.hasChoices && this.patterns[0].length === 1;
    const slot = +(!this.isComplete && side.unexplored === "max") + 2 * +(isChosen && side.choices === "max");
    if (!known[slot]) {
      if (isChosen) known[slot] = this.bestDistributions(times, side, context);
      else known.push(...this.plainDistributions(times, context));
      this.rememberedNumbers += known[slot].length;
      if (this.rememberedNumbers > REMEMBERED_NUMBERS) {
        remembered.clear();
        this.rememberedNumbers = 0;
      }
      remembered.set(times.key, known);
    }
    return known[slot];
  }

  pace(context: Context): Pace {
    this.longest ??= expectedPayoffs(this.automaton, { final: () => 0, rate: () => 1 }, "max", context).reduce((a, b) =>
      Math.max(a, b),
    );
    return { fastest: structureOf(this.automaton).fastest, longest: this.longest };
  }

  /** With the unexplored states at their least, and, if there are any, at their most. */
  private plainDistributions({ values: times, keepsTails }: Times, context: Context): Float64Array[] {
    const count = this.patterns.length;
    const least = new Float64Array(times.length * count);
    const most = this.isComplete ? undefined : new Float64Array(least.length);
    for (let i = 0; i < times.length; i++) {
      const classes = this.classesAt(times[i], keepsTails, context);
      for (let pattern = 0; pattern < count; pattern++) {
        least[i * count + pattern] = classes[2 * pattern] + classes[2 * pattern + 1];
        if (!most) continue;
        most[i * count + pattern] += classes[2 * pattern];
        most[i * count + ALL_FAILED] += classes[2 * pattern + 1];
      }
    }
    return most ? [least, most] : [least];
  }

  private classesAt(time: number, keepsTails: boolean, context: Context): Float64Array {
    if (time === FOREVER) return this.limit(context);
    this.transient ??= new Transient(
      this.automaton,
      classObserver(this.classOf, 2 * this.patterns.length),
      0,
      this.usesKrylov,
    );
    return this.transient.at(time, context, keepsTails);
  }

  private limit(context: Context): Float64Array {
    const { automaton, classOf } = this;
    const count = 2 * this.patterns.length;
    if (!structureOf(automaton).componentOf) {
      const { rowStart } = automaton;
      const ends = visitProbabilities(automaton).map((visits, state) =>
        rowStart[state] === rowStart[state + 1] ? visits : 0,
      );
      return observed(classObserver(classOf, count), ends);
    }
    return new Float64Array(count).map(
      (_, shown) =>
        expectedPayoffs(automaton, { final: (state) => +(classOf[state] === shown) }, "uniform", context)[0],
    );
  }

  private bestDistributions(
    { values: times, keepsTails }: Times,
    { choices, unexplored }: Side,
    context: Context,
  ): Float64Array {
    const { automaton } = this;
    const failed = this.failedStates(unexplored);
    const finite = times.filter((time) => time < FOREVER);
    const best = bestAtTimes(automaton, failed, finite, choices, context);
    const rest = keepsTails
      ? complementsAtTimes(automaton, failed, finite, choices, best, context)
      : best.map((chance) => 1 - chance);
    const inTheEnd = (mark: number, policy: Policy): number =>
      expectedPayoffs(automaton, { final: (state) => +(failed[state] === mark) }, policy, context)[0];
    let next = 0;
    return Float64Array.from(
      times.flatMap((time) =>
        time < FOREVER
          ? [rest[next], best[next++]]
          : [inTheEnd(0, choices === "min" ? "max" : "min"), inTheEnd(1, choices)],
      ),
    );
  }
}

function patternOf(shown: number, unexplored: Side["unexplored"]): number {
  return shown & 1 && unexplored === "max" ? ALL_FAILED : shown >> 1;
}

function classify(
  explorer: Explorer,
  outputs: readonly number[],
  context: Context,
): { patterns: Uint8Array[]; classOf: Int32Array } {
  const bits = new Int32Array((outputs.length + 31) >> 5);
  const table = new StateTable(bits.length, context, 2 ** 29);
  const patterns: Uint8Array[] = [];

  function numberOf(hasFailed: (output: number) => boolean): number {
    for (let word = 0; word < bits.length; word++) bits[word] = 0;
    // Shifts count modulo 32, so `1 << i` is the place within the word.
    for (let i = 0; i < outputs.length; i++) if (hasFailed(outputs[i])) bits[i >> 5] |= 1 << i;
    const number = table.add(bits);
    patterns[number] ??= Uint8Array.from(outputs, (output) => +hasFailed(output));
    return number;
  }

  for (const pattern of [NONE_FAILED, ALL_FAILED]) numberOf(() => pattern === ALL_FAILED);
  const classOf = new Int32Array(explorer.size);
  let state = 0;
  const hasFailed = (output: number): boolean => explorer.statusIn(state, output) === FAILED;
  for (; state < classOf.length; state++) classOf[state] = 2 * numberOf(hasFailed) + +!explorer.isExpanded(state);
  return { patterns, classOf };
}
