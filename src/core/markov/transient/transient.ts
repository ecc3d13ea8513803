import type { Context } from "../../runtime/context.ts";
import type { Automaton } from "../model/automaton.ts";
import { structureOf } from "../model/structure.ts";
import { Collocation } from "./collocation.ts";
import { JumpChain } from "./jump-chain.ts";
import { Krylov } from "./krylov.ts";
import { type Observer, observed } from "./observer.ts";
import { Squaring } from "./squaring.ts";
import { type SteadyDecay, steadyDecay } from "./steady-decay.ts";
import { Uniformization } from "./uniformization.ts";

/** Up to this many expected jumps, uniformization is the cheapest method. */
const FEW_JUMPS = 400;
/** The Krylov method costs about as much as this many jumps. */
const JUMPS_WORTH_KRYLOV = 4000;
const MOST_DENSE_STATES = 2500;

/**
 * Sums over the distribution of an automaton, at any times, in any order. What one time needed is kept for the next,
 * also after an interruption. Each sum has a relative error near 1e-9 or below. Choices are made uniformly.
 */
export class Transient {
  private readonly automaton: Automaton;
  private readonly observer: Observer;
  private readonly chain: JumpChain;
  private readonly start: Float64Array;
  private readonly uniformization: Uniformization;
  private readonly krylov?: Krylov;
  private stiff?: Collocation | Squaring;
  private decay?: SteadyDecay;
  /** The jumps after which the search for a steady decay stopped. */
  private watched = 0;

  constructor(automaton: Automaton, observer: Observer, initialState = 0, usesKrylov = true) {
    this.automaton = automaton;
    this.observer = observer;
    this.chain = new JumpChain(automaton);
    this.start = this.chain.startAt(initialState);
    this.uniformization = new Uniformization(this.chain, observer, this.start);
    this.krylov = usesKrylov ? new Krylov(automaton, observer, this.start) : undefined;
  }

  /** `time` is finite. Without `keepsTails`, a sum that has all but died away is accurate only beside what it once was. */
  at(time: number, context: Context, keepsTails = true): Float64Array {
    const { automaton, observer, chain, start } = this;
    const jumps = chain.rate * time;
    if (jumps === 0) return observed(observer, start);
    if (jumps <= FEW_JUMPS) return this.uniformization.at(time, context);
    if (!structureOf(automaton).componentOf) this.stiff ??= new Collocation(automaton, observer, start, context);
    if (this.stiff) return this.stiff.at(time, context, keepsTails);
    const affordable = jumpsWorthSquaring(automaton, jumps);
    const isCostly = this.krylov && Math.min(jumps, affordable) > JUMPS_WORTH_KRYLOV;
    const early = isCostly && (this.decayed(jumps, FEW_JUMPS, context) ?? this.krylov?.at(time, context, keepsTails));
    const sums = early || this.decayed(jumps, Math.min(jumps / 2, affordable), context);
    if (sums) return sums;
    if (jumps < affordable) return this.uniformization.at(time, context);
    this.stiff = new Squaring(chain, observer, start);
    return this.stiff.at(time, context);
  }

  private decayed(jumps: number, mostWatched: number, context: Context): Float64Array | undefined {
    this.watchForDecay(mostWatched, context);
    const kept = jumps * (1 - (this.decay?.loss ?? 1));
    // The closed form is wrong for the runs with fewer jumps than it took to settle, so those must be negligible.
    return kept - 37 * Math.sqrt(kept) > this.watched ? this.decay?.at(jumps) : undefined;
  }

  /** From several states, two slow modes could look like one. From one state, the second would be seen to grow. */
  private watchForDecay(mostJumps: number, context: Context): void {
    const { automaton, chain, observer, start, uniformization } = this;
    while (!this.decay && this.watched < mostJumps && start.includes(1)) {
      const reached = uniformization.after(Math.ceil(1.25 * this.watched) + 64, context);
      this.decay = steadyDecay(automaton, chain, observer, reached);
      this.watched = reached.jumps;
    }
  }
}

/** The jumps of uniformization that cost as much as squaring up to this count. */
function jumpsWorthSquaring({ size, targets }: Automaton, jumps: number): number {
  if (size > MOST_DENSE_STATES) return Number.POSITIVE_INFINITY;
  return (size ** 3 * Math.log2(jumps)) / (2 * (targets.length + size + 100));
}
