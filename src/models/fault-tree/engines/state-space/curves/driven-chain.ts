import { TIMED } from "../../../../../core/markov/model/automaton.ts";
import { structureOf } from "../../../../../core/markov/model/structure.ts";
import type { Pace } from "../../../semantics/aging.ts";
import type { Chain } from "../parts/part-chain.ts";

type Spread = ReadonlyMap<number, number>;

/** The states in which the same causes have struck. Time moves a run within one stage, and a cause to the next. */
export interface Stage {
  readonly size: number;
  readonly patternOf: Int32Array;
  /** Each edge leads to a later state, and they are sorted by their sources. */
  readonly edges: Edges;
  readonly exits: Float64Array;
  readonly rate: number;
  /** The most steps that a run can take. */
  readonly depth: number;
  /** By cause. The weights are probabilities, and the targets lie in the next stage. */
  readonly strikes: readonly Edges[];
  /** The transition matrices for 1, 2, 4, ... units of time. */
  readonly powers: Float64Array[];
}

interface Edges {
  readonly from: Int32Array;
  readonly to: Int32Array;
  readonly weights: Float64Array;
}

/** Jumps in one unit of time. */
const UNIT = 1 / 8;
const SERIES_TOLERANCE = 1e-12;

/**
 * The chain of a part, whose causes fail at given times and not by its rates. It is made from the chain that has each
 * cause as an event of rate 1, and as one of its last outputs.
 */
export class DrivenChain {
  readonly patterns: Uint8Array[] = [];
  /** By the set of the causes that have struck, as bits. */
  readonly stages: readonly Stage[];
  readonly start: Float64Array;
  readonly largest: number;
  readonly pace: Pace;
  private readonly term: Float64Array;
  private readonly spare: Float64Array;

  constructor(chain: Chain, causes: number) {
    const { kinds, rowStart, targets, weights } = chain.automaton;
    const { order, totals } = structureOf(chain.automaton);
    const outputs = chain.patterns[0].length - causes;
    const stageOf = (state: number): number =>
      chain.patternIn(state).reduce((bits, bit, i) => (i < outputs ? 0 : bits | (bit << (i - outputs))), 0);
    const spreads: Spread[] = [];
    const spreadOfEdges = (state: number, scale: number): Spread => {
      const spread = new Map<number, number>();
      for (let edge = rowStart[state]; edge < rowStart[state + 1]; edge++) {
        for (const [end, share] of spreads[targets[edge]]) {
          spread.set(end, (spread.get(end) ?? 0) + share * weights[edge] * scale);
        }
      }
      return spread;
    };
    for (const state of order) {
      spreads[state] = kinds[state] === TIMED ? new Map([[state, 1]]) : spreadOfEdges(state, 1 / totals[state]);
    }
    const members = Array.from({ length: 2 ** causes }, (): number[] => []);
    const placeOf: number[] = [];
    for (const state of order.toReversed()) {
      if (kinds[state] === TIMED) placeOf[state] = members[stageOf(state)].push(state) - 1;
    }
    const numbers = new Map<string, number>();
    const numberOf = (state: number): number => {
      const pattern = chain.patternIn(state).subarray(0, outputs);
      if (!numbers.has(pattern.join())) numbers.set(pattern.join(), this.patterns.push(pattern) - 1);
      return numbers.get(pattern.join()) as number;
    };
    this.stages = members.map((states, bits) => {
      const all = states.flatMap((state, from) =>
        [...spreadOfEdges(state, 1)].map(([end, weight]) => ({ from, to: placeOf[end], weight, stage: stageOf(end) })),
      );
      const into = (stage: number): Edges => {
        const own = all.filter((edge) => edge.stage === stage);
        const column = (key: "from" | "to" | "weight"): number[] => own.map((edge) => edge[key]);
        return {
          from: new Int32Array(column("from")),
          to: new Int32Array(column("to")),
          weights: new Float64Array(column("weight")),
        };
      };
      const strikes = Array.from({ length: causes }, (_, cause) => into(bits | (1 << cause)));
      return stageWith(Int32Array.from(states, numberOf), into(bits), strikes);
    });
    this.largest = Math.max(...members.map(({ length }) => length));
    this.start = new Float64Array(this.largest);
    for (const [state, share] of spreads[0]) this.start[placeOf[state]] = share;
    this.term = new Float64Array(this.largest);
    this.spare = new Float64Array(this.largest);
    const waits = this.stages.map(({ exits, depth }) => depth / Math.min(...exits.filter((exit) => exit > 0)));
    this.pace = {
      fastest: Math.max(...this.stages.map(({ rate }) => rate)),
      longest: waits.reduce((sum, wait) => sum + wait),
    };
  }

  /** Lets this much time pass, which may be infinite. */
  private advance(stage: Stage, mass: Float64Array, time: number, into: Float64Array): void {
    const { size, rate, edges, exits, powers } = stage;
    for (let state = 0; state < size; state++) into[state] = mass[state];
    if (rate === 0 || time === 0) return;
    if (time * rate > 1e300) {
      for (let edge = 0; edge < edges.from.length; edge++) {
        into[edges.to[edge]] += (into[edges.from[edge]] * edges.weights[edge]) / exits[edges.from[edge]];
      }
      for (let state = 0; state < size; state++) if (exits[state] > 0) into[state] = 0;
      return;
    }
    if (stage.depth === 1) {
      // Each run takes one step at most.
      for (let edge = 0; edge < edges.from.length; edge++) {
        const exit = exits[edges.from[edge]];
        into[edges.to[edge]] -= (mass[edges.from[edge]] * edges.weights[edge] * Math.expm1(-exit * time)) / exit;
      }
      for (let state = 0; state < size; state++) if (exits[state] > 0) into[state] *= Math.exp(-exits[state] * time);
      return;
    }
    let units = Math.floor((time * rate) / UNIT);
    this.uniformize(stage, into, Math.min(UNIT, Math.max(0, time * rate - units * UNIT)));
    for (let power = 0; units > 0; power++) {
      const matrix = powers[power] ?? this.nextPower(stage);
      const half = Math.floor(units / 2);
      if (units > 2 * half) multiply(into, 0, matrix, size);
      units = half;
    }
  }

  /** The mass in the next stage, if the cause strikes after this much more time. */
  strike(stage: Stage, mass: Float64Array, time: number, cause: number, into: Float64Array): void {
    const { spare } = this;
    const { from, to, weights } = stage.strikes[cause];
    this.advance(stage, mass, time, spare);
    for (let state = 0; state < into.length; state++) into[state] = 0;
    for (let edge = 0; edge < from.length; edge++) into[to[edge]] += spare[from[edge]] * weights[edge];
  }

  /** While no cause has struck. The next call overwrites the result. */
  massAt(time: number): Float64Array {
    this.advance(this.stages[0], this.start, time, this.spare);
    return this.spare;
  }

  /** The distribution of the patterns after this much more time. */
  observe(stage: Stage, mass: Float64Array, time: number, into: Float64Array): void {
    const { spare } = this;
    const { size, patternOf } = stage;
    this.advance(stage, mass, time, spare);
    for (let pattern = 0; pattern < into.length; pattern++) into[pattern] = 0;
    for (let state = 0; state < size; state++) into[patternOf[state]] += spare[state];
  }

  private uniformize({ size, rate, depth, exits, edges }: Stage, mass: Float64Array, jumps: number): void {
    const { term } = this;
    const { from, to, weights } = edges;
    const first = Math.exp(-jumps);
    for (let state = 0; state < size; state++) term[state] = mass[state] *= first;
    // The last state is first reached by the term `depth`, and must keep its digits too.
    for (let k = 1, rest = 1; rest > SERIES_TOLERANCE; k++) {
      const scale = jumps / (k * rate);
      for (let state = size - 1, edge = from.length - 1; state >= 0; state--) {
        const share = scale * term[state];
        term[state] = share * (rate - exits[state]);
        for (; edge >= 0 && from[edge] === state; edge--) term[to[edge]] += share * weights[edge];
      }
      for (let state = 0; state < size; state++) mass[state] += term[state];
      if (k >= depth) rest *= jumps / (k - depth + 1);
    }
  }

  /** The diagonal is set afresh, since squaring would double its error each time. */
  private nextPower(stage: Stage): Float64Array {
    const { size, rate, exits, powers } = stage;
    const last = powers.at(-1);
    const matrix = last?.slice() ?? new Float64Array(size * size);
    for (let state = 0; state < size; state++) {
      if (last) multiply(matrix, state * size, last, size);
      else this.uniformize(stage, matrix.subarray(state * size, (state + 1) * size).fill(1, state, state + 1), UNIT);
      matrix[state * size + state] = Math.exp((-exits[state] / rate) * UNIT * 2 ** powers.length);
    }
    powers.push(matrix);
    return matrix;
  }
}

function stageWith(patternOf: Int32Array, edges: Edges, strikes: readonly Edges[]): Stage {
  const size = patternOf.length;
  const exits = new Float64Array(size);
  const depths = new Int32Array(size);
  edges.from.forEach((from, edge) => {
    exits[from] += edges.weights[edge];
    depths[edges.to[edge]] = Math.max(depths[edges.to[edge]], depths[from] + 1);
  });
  const [rate, depth] = [Math.max(0, ...exits), Math.max(0, ...depths)];
  return { size, patternOf, edges, exits, rate, depth, strikes, powers: [] };
}

/** Multiplies the row at `at` by an upper triangular matrix, in place. */
function multiply(row: Float64Array, at: number, matrix: Float64Array, size: number): void {
  for (let state = size - 1; state >= 0; state--) {
    const share = row[at + state];
    if (share === 0) continue;
    row[at + state] = share < 1e-290 ? 0 : share * matrix[state * size + state];
    for (let to = state + 1; to < size; to++) row[at + to] += share * matrix[state * size + to];
  }
}
