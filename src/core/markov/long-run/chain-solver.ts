import { stronglyConnectedComponents } from "../../graph/components.ts";
import type { Context } from "../../runtime/context.ts";
import { type Chain, NONE, type OpenChain, restrictChain } from "../model/chain.ts";
import { ComponentSolver, FINEST_TOLERANCE, type SolverOptions } from "./component-solver.ts";
import { sweepOrder } from "./ratio-iteration.ts";

/** A smaller chain is eliminated, in any order. */
const SORTED_SIZE = 1000;

/**
 * Linear systems on a chain with cycles, solved one strongly connected component at a time to about 1e-10, relatively.
 * Costs must not be negative. They are per time unit if the chain has rates, and per visit if it has probabilities.
 */
export class ChainSolver {
  private readonly chain: Chain & Partial<OpenChain>;
  private readonly context: Context;
  private readonly options: SolverOptions;
  private readonly componentOf: Int32Array;
  /** The states, component by component; `starts` tells where each begins, and `places` where each state stands. */
  private readonly members: Int32Array;
  private readonly starts: Int32Array;
  private readonly places: Int32Array;
  private readonly isClosed: Uint8Array;
  private readonly solvers = new Map<number, ComponentSolver>();

  constructor(chain: Chain & Partial<OpenChain>, context: Context, options: SolverOptions = {}) {
    const { size, rowStart, targets, leaks } = chain;
    const { count, componentOf } = stronglyConnectedComponents(chain);
    [this.chain, this.context, this.componentOf] = [chain, context, componentOf];
    [this.members, this.places] = [new Int32Array(size), new Int32Array(size)];
    this.starts = new Int32Array(count + 1);
    this.isClosed = new Uint8Array(count).fill(1);
    const order = count < size && size > SORTED_SIZE ? sweepOrder(chain) : undefined;
    for (let i = 0; i < size; i++) {
      const state = order ? order[i] : i;
      this.places[state] = this.starts[componentOf[state] + 1]++;
    }
    for (let state = 0; state < size; state++) {
      const component = componentOf[state];
      if (leaks && leaks[state] > 0) this.isClosed[component] = 0;
      for (let edge = rowStart[state]; edge < rowStart[state + 1]; edge++) {
        if (componentOf[targets[edge]] !== component) this.isClosed[component] = 0;
      }
    }
    // The errors of the components on a path add up.
    const cycles = this.starts.reduce((sum, members) => sum + +(members > 1), 0);
    const tolerance = options.tolerance && Math.max(FINEST_TOLERANCE, options.tolerance / cycles);
    this.options = { ...options, tolerance };
    for (let component = 0; component < count; component++) this.starts[component + 1] += this.starts[component];
    for (let state = 0; state < size; state++)
      this.members[this.starts[componentOf[state]] + this.places[state]] = state;
  }

  /** One state of each set that is never left. */
  closedRepresentatives(): number[] {
    const states: number[] = [];
    for (let component = 0; component < this.isClosed.length; component++) {
      if (this.isClosed[component]) states.push(this.members[this.starts[component]]);
    }
    return states;
  }

  /** From each state, the expected cost until the chain is left through a leak. Infinite where that is not certain. */
  totalCosts(costs: Float64Array): Float64Array {
    return this.solve(costs, () => Number.POSITIVE_INFINITY);
  }

  /**
   * From each state, the expected long-run cost per time unit. `durations` are the mean times of a visit in a chain of
   * probabilities; leave them out for a chain of rates. The steady-state share of a set has its indicator as the cost.
   */
  longRunAverages(costs: Float64Array, durations?: Float64Array): Float64Array {
    return this.solve(new Float64Array(costs.length), (component, states) => {
      const ownCosts = gather(states, (state) => costs[state]);
      const ownDurations = gather(states, (state) => durations?.[state] ?? 1);
      if (states.length === 1) return ownCosts[0] / ownDurations[0];
      return this.solverOf(component).longRunRatio(ownCosts, ownDurations);
    });
  }

  private solve(costs: Float64Array, closedValue: (component: number, states: Int32Array) => number): Float64Array {
    const x = new Float64Array(costs.length);
    for (let component = 0; component < this.isClosed.length; component++) {
      if (component % 4096 === 0) this.context.checkpoint();
      const start = this.starts[component];
      if (this.isClosed[component]) {
        const states = this.statesOf(component);
        const value = closedValue(component, states);
        for (const state of states) x[state] = value;
      } else if (this.starts[component + 1] === start + 1) {
        const state = this.members[start];
        x[state] = this.costOnLeaving(state, costs, x) / this.outflow(state);
      } else this.solveCycle(component, costs, x);
    }
    return x;
  }

  private solveCycle(component: number, costs: Float64Array, x: Float64Array): void {
    const states = this.statesOf(component);
    const own = gather(states, (state) => this.costOnLeaving(state, costs, x));
    const isCertain = own.every(Number.isFinite);
    const values = isCertain ? this.solverOf(component).totalCosts(own) : own.fill(Number.POSITIVE_INFINITY);
    for (let i = 0; i < states.length; i++) x[states[i]] = values[i];
  }

  /** The state's own cost and that of its edges to solved components. Within its own component `x` is still 0. */
  private costOnLeaving(state: number, costs: Float64Array, x: Float64Array): number {
    const { rowStart, targets, weights } = this.chain;
    let sum = costs[state];
    for (let edge = rowStart[state]; edge < rowStart[state + 1]; edge++) sum += weights[edge] * x[targets[edge]];
    return sum;
  }

  private outflow(state: number): number {
    const { rowStart, targets, weights, leaks } = this.chain;
    let sum = leaks ? leaks[state] : 0;
    for (let edge = rowStart[state]; edge < rowStart[state + 1]; edge++)
      if (targets[edge] !== state) sum += weights[edge];
    return sum;
  }

  private statesOf(component: number): Int32Array {
    return this.members.subarray(this.starts[component], this.starts[component + 1]);
  }

  private solverOf(component: number): ComponentSolver {
    const known = this.solvers.get(component);
    if (known) return known;
    const states = this.statesOf(component);
    const indexOf = (state: number): number => (this.componentOf[state] === component ? this.places[state] : NONE);
    const solver = new ComponentSolver(
      restrictChain(this.chain, states, indexOf, this.context),
      this.context,
      this.options,
    );
    // Only the main components are kept for the next call: a solver for each of a million would fill the heap.
    if (states.length * 8 >= this.chain.size) this.solvers.set(component, solver);
    return solver;
  }
}

/** `Float64Array.from`, which goes through an iterator, takes ten times as long. */
function gather(states: Int32Array, valueIn: (state: number) => number): Float64Array {
  const values = new Float64Array(states.length);
  for (let i = 0; i < states.length; i++) values[i] = valueIn(states[i]);
  return values;
}
