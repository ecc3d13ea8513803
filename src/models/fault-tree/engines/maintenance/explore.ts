import { PriorityQueue } from "../../../../core/collections/priority-queue.ts";
import { StateTable } from "../../../../core/collections/state-table.ts";
import { ChainBuilder, type OpenChain } from "../../../../core/markov/model/chain.ts";
import type { Context } from "../../../../core/runtime/context.ts";
import type { Reductions } from "../../query/reductions.ts";
import { Cascade, type Ending, haveEqualWeights, raceError } from "../../semantics/maintenance/cascade.ts";
import { type MaintainedState, MaintenanceMachine } from "../../semantics/maintenance/machine.ts";
import type { Schedule } from "../../semantics/maintenance/schedule.ts";
import { NONE } from "../../semantics/storm/net.ts";
import type { Part } from "./decompose.ts";
import { twinSorter } from "./twins.ts";

/** What happens at an instant at which some visits are due. `leaks` is the probability of staying in the state. */
export interface Jump extends OpenChain {
  /** From each state, the expected cost of work. */
  readonly work: Float64Array;
  /** The probability of being cut short. */
  readonly cuts: Float64Array;
}

/**
 * The states of a part in which time passes. Where exploration stopped early, a step to a state beyond is *cut short*:
 * it leads to a new system instead, and is counted, which is what the bounds rest on.
 */
export interface PartChain {
  readonly chain: OpenChain;
  readonly start: Float64Array;
  /** A bit for each output that is down. */
  readonly patterns: Int32Array;
  /** For each state, the rates at which work costs and steps are cut short. */
  readonly work: Float64Array;
  readonly cuts: Float64Array;
  readonly jumps: ReadonlyMap<readonly number[], Jump>;
  readonly isWhole: boolean;
  /** Whether it was cut short before it was known that the order of dependencies does not matter. */
  readonly hasOpenRaces: boolean;
  /** Whether each step that is cut short leads to the new system with the random visits as they were. */
  readonly keepsClocks: boolean;
}

export interface Exploration {
  /** Whether the part stays as it is once an output is down. It then has one output. */
  readonly isAbsorbing: boolean;
  readonly countsCosts: boolean;
  readonly maxStates: number;
  readonly reductions: Reductions;
}

interface Target {
  readonly index: number;
  readonly probability: number;
}

interface Row {
  /** For the race and then for each set of visits: pairs of a target and a weight. */
  readonly edges: number[][];
  readonly work: number[];
}

/** Explores the likeliest states first. It refuses a part in which the order of dependencies matters. */
export function explorePart(part: Part, schedule: Schedule, how: Exploration, context: Context): PartChain {
  const { outputs } = part;
  const { isAbsorbing, maxStates, reductions } = how;
  const machine = new MaintenanceMachine(part.net);
  const states = new PackedStates(machine.ranges, context);
  const sortTwins = reductions.symmetry ? twinSorter(machine, outputs) : () => {};
  const stopAt = isAbsorbing ? outputs[0] : NONE;
  const sets = [...schedule.sets.values()];
  const visitRate = schedule.isEmpty ? 0 : 1 / (schedule.cycle?.length ?? schedule.timeOf(1));
  const frontier = new PriorityQueue<{ index: number; likelihood: number }>((a, b) => b.likelihood - a.likelihood);
  const likelihoods: number[] = [];
  const patterns: number[] = [];
  const races: Target[][][] = [];

  function indexOf(state: MaintainedState): number {
    if (state[stopAt] === 1) state.fill(0)[stopAt] = 1;
    sortTwins(state);
    const index = states.add(state);
    if (index < patterns.length) return index;
    patterns.push(outputs.reduce((bits, output, place) => bits | (state[output] << place), 0));
    likelihoods.push(-1);
    return index;
  }
  function reach(index: number, likelihood: number): void {
    if (likelihoods[index] >= 0 && likelihood <= 2 * likelihoods[index]) return;
    likelihoods[index] = likelihood;
    frontier.push({ index, likelihood });
  }
  const targetsOf = (endings: readonly Ending[]): Target[] =>
    endings.map(({ state, probability }) => ({ index: indexOf(state.slice()), probability }));
  function onRace(...orders: (readonly Ending[])[]): void {
    races.push(orders.map(targetsOf));
    for (const { index } of races[races.length - 1].flat()) reach(index, 1);
  }
  const cascade = new Cascade(machine, { stopAt, skipsOrders: reductions["partial-order"], onRace }, context);
  const starts = targetsOf(cascade.from(machine.initialState()));
  for (const { index } of starts) reach(index, Number.POSITIVE_INFINITY);

  const [state, next] = [machine.initialState(), machine.initialState()];
  function addEndings(edges: number[], weight: number): void {
    if (machine.holds.length === 0) edges.push(indexOf(next), weight);
    else for (const { index, probability } of targetsOf(cascade.from(next))) edges.push(index, weight * probability);
  }
  function expand(index: number, likelihood: number): Row {
    const row: Row = { edges: [[], ...sets.map(() => [])], work: [0, ...sets.map(() => 0)] };
    states.read(index, state);
    if (state[stopAt] === 1) return row;
    let total = visitRate;
    machine.forEachMove(state, (move, rate) => {
      next.set(state);
      if (!machine.apply(next, move)) return;
      total += rate;
      row.work[0] += rate * machine.workCost;
      addEndings(row.edges[0], rate);
    });
    for (const [place, due] of sets.entries()) {
      next.set(state);
      if (machine.visit(next, due).length === 0) continue;
      row.work[place + 1] = machine.workCost;
      addEndings(row.edges[place + 1], 1);
    }
    for (const [place, edges] of row.edges.entries()) {
      for (let i = 0; i < edges.length; i += 2)
        reach(edges[i], (Math.min(1, likelihood) * edges[i + 1]) / (place === 0 ? total : 1));
    }
    return row;
  }

  const rows = new Map<number, Row>();
  for (let top = frontier.pop(); top; top = frontier.pop()) {
    if (rows.has(top.index)) continue;
    if (rows.size >= maxStates && top.likelihood <= 1) break;
    if (rows.size % 256 === 0) context.progress({ phase: "Exploring states", done: rows.size });
    if (rows.size % 4096 === 0) context.ensureMemory(40 * rows.size * part.net.nodes.length, "the chain");
    rows.set(top.index, expand(top.index, top.likelihood));
  }
  const isWhole = rows.size === patterns.length;
  if (races.length > 0 && isWhole) checkRaces(races, rows, patterns, how.countsCosts, context);

  // A new system whose random visits are as far on as they were.
  let keepsClocks = true;
  const renewed = new Map<string, number>();
  function cutShort(index: number): number {
    states.read(index, state);
    const phases = state.subarray(machine.phaseAt);
    const known = renewed.get(phases.join());
    if (known !== undefined) return known;
    const fresh = machine.initialState();
    fresh.set(phases, machine.phaseAt);
    const found = indexOf(fresh);
    keepsClocks &&= rows.has(found);
    renewed.set(phases.join(), rows.has(found) ? found : starts[0].index);
    return cutShort(index);
  }
  const placeOf = new Int32Array(patterns.length).fill(NONE);
  for (const [place, index] of [...rows.keys()].entries()) placeOf[index] = place;
  const [race, ...jumps] = [undefined, ...sets].map((due, place) => {
    const builder = new ChainBuilder(context);
    const [work, cuts] = [new Float64Array(rows.size), new Float64Array(rows.size)];
    for (const row of rows.values()) {
      const [from, edges] = [builder.size, row.edges[place]];
      builder.addState();
      work[from] = row.work[place];
      for (let i = 0; i < edges.length; i += 2) {
        const isBeyond = placeOf[edges[i]] === NONE;
        if (isBeyond) cuts[from] += edges[i + 1];
        const target = placeOf[isBeyond ? cutShort(edges[i]) : edges[i]];
        // The builder drops self-loops, which a jump needs: they are its leaks.
        builder.addEdge(due && target === from ? NONE : target, edges[i + 1]);
      }
      if (due && edges.length === 0) builder.addEdge(NONE, 1);
    }
    return { ...builder.build(), work, cuts };
  });
  const start = new Float64Array(rows.size);
  for (const { index, probability } of starts) start[placeOf[index]] += probability;
  return {
    chain: race,
    start,
    patterns: Int32Array.from(rows.keys(), (index) => patterns[index]),
    work: race.work,
    cuts: race.cuts,
    jumps: new Map(sets.map((due, place) => [due, jumps[place]])),
    isWhole,
    hasOpenRaces: races.length > 0 && !isWhole,
    keepsClocks,
  };
}

/** Orders that end in different states are harmless if those are bisimilar. */
function checkRaces(
  races: Target[][][],
  rows: ReadonlyMap<number, Row>,
  patterns: readonly number[],
  countsCosts: boolean,
  context: Context,
): void {
  let blocks = patterns.map(() => 0);
  for (let count = 0; ; ) {
    context.checkpoint();
    const numbers = new Map<string, number>();
    const previous = blocks;
    blocks = patterns.map((pattern, index) => {
      const row = rows.get(index) as Row;
      const sums = row.edges.map((edges, place) => {
        const into = new Map<number, number>(place > 0 && edges.length === 0 ? [[previous[index], 1]] : []);
        for (let i = 0; i < edges.length; i += 2)
          into.set(previous[edges[i]], (into.get(previous[edges[i]]) ?? 0) + edges[i + 1]);
        if (place === 0) into.delete(previous[index]);
        return [...into].map(([block, sum]) => `${block}:${sum.toPrecision(11)}`).sort();
      });
      const costs = countsCosts ? row.work.map((cost) => cost.toPrecision(11)) : [];
      const key = [previous[index], pattern, costs, ...sums].join("|");
      if (!numbers.has(key)) numbers.set(key, numbers.size);
      return numbers.get(key) as number;
    });
    if (races.some(([taken, other]) => !haveEqualWeights(taken, other, ({ index }) => blocks[index])))
      throw raceError();
    if (numbers.size === count) return;
    count = numbers.size;
  }
}

/** A table of states that keeps only the bits that can be set. */
class PackedStates {
  private readonly table: StateTable;
  private readonly packed: Int32Array;
  private readonly fields: { field: number; word: number; shift: number; mask: number }[] = [];

  constructor(ranges: Int32Array, context: Context) {
    let [word, shift] = [0, 0];
    for (const [field, range] of ranges.entries()) {
      const bits = 32 - Math.clz32(range);
      if (shift + bits > 32) [word, shift] = [word + 1, 0];
      if (bits > 0) this.fields.push({ field, word, shift, mask: 2 ** bits - 1 });
      shift += bits;
    }
    this.packed = new Int32Array(word + 1);
    this.table = new StateTable(word + 1, context);
  }

  add(state: MaintainedState): number {
    const { packed } = this;
    packed.fill(0);
    for (const { field, word, shift } of this.fields) packed[word] |= state[field] << shift;
    return this.table.add(packed);
  }

  read(index: number, into: MaintainedState): void {
    this.table.read(index, this.packed);
    for (const { field, word, shift, mask } of this.fields) into[field] = (this.packed[word] >>> shift) & mask;
  }
}
