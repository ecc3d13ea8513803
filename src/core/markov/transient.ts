import type { Context } from "../context.ts";
import type { Automaton } from "./automaton.ts";
import { Collocation } from "./collocation.ts";
import { type Observer, observed } from "./observer.ts";
import { Squaring } from "./squaring.ts";
import { structureOf } from "./structure.ts";
import { JumpChain, Uniformization } from "./uniformization.ts";

/** Up to this many expected jumps, uniformization is the cheapest method. */
const FEW_JUMPS = 400;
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
  private uniformization?: Uniformization;
  private stiff?: Collocation | Squaring;

  constructor(automaton: Automaton, observer: Observer, initialState = 0) {
    this.automaton = automaton;
    this.observer = observer;
    this.chain = new JumpChain(automaton);
    this.start = this.chain.startAt(initialState);
  }

  /** `time` is finite. */
  at(time: number, context: Context): Float64Array {
    const { automaton, observer, chain, start } = this;
    const jumps = chain.rate * time;
    if (jumps === 0) return observed(observer, start);
    if (jumps > FEW_JUMPS) {
      if (!structureOf(automaton).componentOf) this.stiff ??= new Collocation(automaton, observer, start, context);
      else if (squaringPays(automaton, jumps)) this.stiff ??= new Squaring(chain, observer, start);
      if (this.stiff) return this.stiff.at(time, context);
    }
    this.uniformization ??= new Uniformization(chain, observer, start);
    return this.uniformization.at(time, context);
  }
}

function squaringPays({ size, targets }: Automaton, jumps: number): boolean {
  return size <= MOST_DENSE_STATES && size ** 3 * Math.log2(jumps) < 2 * jumps * (targets.length + size + 100);
}
