import { type Components, stronglyConnectedComponents } from "../../../core/graph/components.ts";
import { ChainSolver } from "../../../core/markov/long-run/chain-solver.ts";
import { ChainBuilder, NONE, outflows } from "../../../core/markov/model/chain.ts";
import type { Context } from "../../../core/runtime/context.ts";
import type { PeriodSeries } from "./period-series.ts";

const MAX_STOPPING_ROUNDS = 50;
/** Waiting must beat ringing by this share, or rounding could make it a trap. */
const WAITING_GAIN = 1e-14;

/** For each place in a region, given the values of the outcomes. */
export interface PlaceValues {
  /** The cost to the target if the clock rings here. */
  readonly ringing: Float64Array;
  /** The cost rate, and the value that flows out of the region per time unit. */
  readonly running: Float64Array;
}

/** Costs to the target from within a region, if the clock never rings or rings at the luckiest moment. */
export class RegionValues {
  private readonly series: PeriodSeries;
  private readonly context: Context;
  private readonly components: Components;
  /** The places, each after all that it reaches in other components. */
  private readonly order: Int32Array;
  /** Absent where the process can stay in the region for ever. */
  private readonly solver?: ChainSolver;

  constructor(series: PeriodSeries, context: Context) {
    [this.series, this.context] = [series, context];
    this.components = stronglyConnectedComponents(series.chain);
    const { componentOf } = this.components;
    this.order = componentOf.map((_, place) => place).sort((a, b) => componentOf[a] - componentOf[b]);
    // The first component is a bottom one. Most often it alone shows a trap, and no solver need be set up.
    const isTrap = this.order.every((place) => componentOf[place] > 0 || series.chain.leaks[place] === 0);
    const solver = isTrap ? undefined : new ChainSolver(series.chain, context);
    this.solver = solver?.closedRepresentatives().length === 0 ? solver : undefined;
  }

  /** From the setting state, which reaches the whole region. */
  neverRinging({ running }: PlaceValues): number {
    return this.solver?.totalCosts(running)[this.series.place] ?? Number.POSITIVE_INFINITY;
  }

  /** A lower bound for any rule of when to ring: the cheapest end of a period that each place can reach. */
  cheapestEnds({ ringing, running }: PlaceValues): Float64Array {
    const { rowStart, targets, leaks } = this.series.chain;
    const { count, componentOf } = this.components;
    const least = new Float64Array(count).fill(Number.POSITIVE_INFINITY);
    for (let i = 0; i < this.order.length; i++) {
      const place = this.order[i];
      let value = Math.min(least[componentOf[place]], ringing[place]);
      if (leaks[place] > 0) value = Math.min(value, running[place] / leaks[place]);
      for (let edge = rowStart[place]; edge < rowStart[place + 1]; edge++) {
        value = Math.min(value, least[componentOf[targets[edge]]]);
      }
      least[componentOf[place]] = value;
    }
    return ringing.map((_, place) => least[componentOf[place]]);
  }

  /** A tighter and dearer bound: the value of the best rule that sees the state, if policy iteration soon finds it. */
  bestStopping({ ringing, running }: PlaceValues): Float64Array | undefined {
    const { size, rowStart, targets, weights } = this.series.chain;
    const totals = outflows(this.series.chain);
    const waits = new Uint8Array(size);
    let values = ringing;
    for (let round = 0; round < MAX_STOPPING_ROUNDS; round++) {
      let hasChanged = false;
      for (const place of this.order) {
        let onward = running[place];
        for (let edge = rowStart[place]; edge < rowStart[place + 1]; edge++)
          onward += weights[edge] * values[targets[edge]];
        if (waits[place] || onward >= totals[place] * ringing[place] * (1 - WAITING_GAIN)) continue;
        waits[place] = 1;
        hasChanged = true;
      }
      if (!hasChanged) return values.every(Number.isFinite) ? values : undefined;
      values = this.ruleValues(waits, { ringing, running });
    }
    return undefined;
  }

  private ruleValues(waits: Uint8Array, { ringing, running }: PlaceValues): Float64Array {
    const { size, rowStart, targets, weights, leaks } = this.series.chain;
    const builder = new ChainBuilder(this.context);
    for (let place = 0; place < size; place++) {
      builder.addState();
      for (let edge = rowStart[place]; waits[place] && edge < rowStart[place + 1]; edge++)
        builder.addEdge(targets[edge], weights[edge]);
      builder.addEdge(NONE, waits[place] ? leaks[place] : 1);
    }
    const costs = ringing.map((value, place) => (waits[place] ? running[place] : value));
    return new ChainSolver(builder.build(), this.context).totalCosts(costs);
  }
}
