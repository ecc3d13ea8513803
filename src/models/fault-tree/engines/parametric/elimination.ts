import {
  type FunctionField,
  ONE_FUNCTION,
  type RationalFunction,
  ZERO_FUNCTION,
} from "../../../../core/algebra/function-field.ts";
import { functionLimit } from "../../../../core/algebra/function-limit.ts";
import { termCount } from "../../../../core/algebra/polynomial.ts";
import { formatCount } from "../../../../core/format.ts";
import { stronglyConnectedComponents } from "../../../../core/graph/components.ts";
import { CHOICE, TIMED } from "../../../../core/markov/model/automaton.ts";
import type { Context } from "../../../../core/runtime/context.ts";
import type { SymbolicChain } from "./symbolic-chain.ts";

/** What a run earns. */
export interface Reward {
  /** In a state with no edges, where the run ends. */
  atEnd(state: number): RationalFunction;
  /** Per unit of time spent in a state that has edges. */
  flow?(state: number): RationalFunction;
  /** For an edge that ends the run, in place of `atEnd`. */
  onEdge?(edge: number): RationalFunction | undefined;
}

export interface Expectation {
  /** From each state, if choices are made at random. */
  readonly values: readonly RationalFunction[];
  /** For each edge of each choice, how much more it earns than that. All are 0 if no choice matters. */
  readonly regrets: readonly { readonly state: number; readonly gain: RationalFunction }[];
}

/** One state's equation: its value, times the sum of its weights, is `constant` plus the weighted values. */
interface Row {
  constant: RationalFunction;
  /** The weight of the edges that leave the component. */
  leak: RationalFunction;
  readonly inner: Map<number, RationalFunction>;
}

const MAX_STORED_TERMS = 3_000_000;

/** The expected reward as a function, by state elimination. A run that never ends earns nothing. */
export function expectation(chain: SymbolicChain, reward: Reward, field: FunctionField, context: Context): Expectation {
  return new Elimination(chain, reward, field, context).run();
}

class Elimination {
  private readonly values: RationalFunction[];
  /** Equal values are one object, and equal equations are solved once. So bisimilar states cost nothing more. */
  private readonly distinct = new Map<string, RationalFunction>();
  private readonly ids = new Map<RationalFunction, number>();
  private readonly solved = new Map<string, RationalFunction>();
  private storedTerms = 0;
  private readonly chain: SymbolicChain;
  private readonly reward: Reward;
  private readonly field: FunctionField;
  private readonly context: Context;

  constructor(chain: SymbolicChain, reward: Reward, field: FunctionField, context: Context) {
    this.values = new Array<RationalFunction>(chain.automaton.size).fill(ZERO_FUNCTION);
    this.chain = chain;
    this.reward = reward;
    this.field = field;
    this.context = context;
  }

  run(): Expectation {
    const { automaton } = this.chain;
    const { count, componentOf } = stronglyConnectedComponents(automaton);
    const components = Array.from({ length: count }, (): number[] => []);
    for (const [state, component] of componentOf.entries()) components[component].push(state);
    for (const [done, states] of components.entries()) {
      this.context.progress({ phase: "Eliminating states", done, total: count });
      if (states.length > 1) this.solveCycle(states);
      else this.values[states[0]] = this.solveState(states[0]);
    }
    const regrets = this.values.flatMap((value, state) =>
      automaton.kinds[state] === CHOICE
        ? this.edgesOf(state).map((edge) => ({ state, gain: this.field.subtract(this.along(edge), value) }))
        : [],
    );
    return { values: this.values, regrets };
  }

  /** A step that changes nothing that is remembered is a self-loop, and has no effect. */
  private edgesOf(state: number): number[] {
    const { rowStart, targets } = this.chain.automaton;
    const edges = Array.from({ length: rowStart[state + 1] - rowStart[state] }, (_, i) => rowStart[state] + i);
    return edges.filter((edge) => targets[edge] !== state);
  }

  private along(edge: number): RationalFunction {
    return this.reward.onEdge?.(edge) ?? this.values[this.chain.automaton.targets[edge]];
  }

  private flowIn(state: number): RationalFunction {
    return (this.chain.automaton.kinds[state] === TIMED && this.reward.flow?.(state)) || ZERO_FUNCTION;
  }

  private idOf(value: RationalFunction): number {
    if (!this.ids.has(value)) this.ids.set(value, this.ids.size);
    return this.ids.get(value) ?? 0;
  }

  private solveState(state: number): RationalFunction {
    const edges = this.edgesOf(state);
    if (edges.length === 0) return this.keep(this.reward.atEnd(state));
    if (edges.every((edge) => this.along(edge) === this.along(edges[0])) && this.flowIn(state).numerator === 0n) {
      return this.along(edges[0]);
    }
    const terms = edges.map((edge) => `${this.idOf(this.chain.weightOf(state, edge))}:${this.idOf(this.along(edge))}`);
    const key = `${this.idOf(this.flowIn(state))} ${terms.sort()}`;
    const value = this.solved.get(key) ?? this.valueOf(this.rowOf(state, new Set()));
    this.solved.set(key, value);
    return value;
  }

  private rowOf(state: number, component: ReadonlySet<number>): Row {
    const { field, chain } = this;
    const inner = new Map<number, RationalFunction>();
    const outer = new Map<RationalFunction, RationalFunction>();
    for (const edge of this.edgesOf(state)) {
      const [target, weight] = [chain.automaton.targets[edge], chain.weightOf(state, edge)];
      if (component.has(target)) this.addTo(inner, target, weight);
      else this.addTo(outer, this.along(edge), weight);
    }
    const earned = [...outer].map(([value, weight]) => field.multiply(weight, value));
    return { inner, constant: field.sum([this.flowIn(state), ...earned]), leak: field.sum([...outer.values()]) };
  }

  private addTo<Key>(sums: Map<Key, RationalFunction>, key: Key, addend: RationalFunction): void {
    sums.set(key, this.field.sum([sums.get(key) ?? ZERO_FUNCTION, addend]));
  }

  private exitOf({ leak, inner }: Row): RationalFunction {
    return this.field.sum([leak, ...inner.values()]);
  }

  /** The values of the states that the row still names must be known. */
  private valueOf(row: Row): RationalFunction {
    const { field } = this;
    const earned = [...row.inner].map(([target, weight]) => field.multiply(weight, this.values[target]));
    return this.keep(field.divide(field.sum([row.constant, ...earned]), this.exitOf(row)));
  }

  /** Only repair makes cycles. The states furthest from the start go first, which keeps the rows short. */
  private solveCycle(states: readonly number[]): void {
    const { field } = this;
    const component = new Set(states);
    const rows = states.map((state) => this.rowOf(state, component));
    if (rows.every(({ leak }) => leak.numerator === 0n)) return;
    for (let last = states.length - 1; last > 0; last--) {
      const pivot = rows[last];
      const inverse = field.divide(ONE_FUNCTION, this.exitOf(pivot));
      for (const [position, row] of rows.slice(0, last).entries()) {
        const weight = row.inner.get(states[last]);
        if (!weight) continue;
        const share = field.multiply(weight, inverse);
        row.inner.delete(states[last]);
        row.constant = this.counted(field.sum([row.constant, field.multiply(share, pivot.constant)]));
        row.leak = field.sum([row.leak, field.multiply(share, pivot.leak)]);
        for (const [target, onward] of pivot.inner) {
          if (target !== states[position]) this.addTo(row.inner, target, this.counted(field.multiply(share, onward)));
        }
      }
    }
    for (const [position, state] of states.entries()) this.values[state] = this.valueOf(rows[position]);
  }

  private keep(value: RationalFunction): RationalFunction {
    const key = this.field.keyOf(value);
    if (!this.distinct.has(key)) this.distinct.set(key, this.counted(value));
    return this.distinct.get(key) ?? value;
  }

  private counted(value: RationalFunction): RationalFunction {
    this.storedTerms += termCount(value.numerator);
    if (this.storedTerms <= MAX_STORED_TERMS) return value;
    const size = `more than ${formatCount(MAX_STORED_TERMS)} terms in all`;
    throw functionLimit(`the elimination has ${size}`);
  }
}
