import type { Context } from "../../runtime/context.ts";
import type { JumpChain } from "./jump-chain.ts";
import { type Observer, observed } from "./observer.ts";
import { Uniformization } from "./uniformization.ts";

/**
 * The distribution over time of a small stiff chain with cycles. It keeps the transition matrices for 1, 2, 4, ... units
 * of time. All entries are positive, and each row is scaled back to a sum of 1, so that errors do not double as well.
 */
export class Squaring {
  private readonly chain: JumpChain;
  private readonly observer: Observer;
  private readonly start: Float64Array;
  /** Each matrix as its rows. */
  private readonly powers: Float64Array[][] = [];

  constructor(chain: JumpChain, observer: Observer, start: Float64Array) {
    this.chain = chain;
    this.observer = observer;
    this.start = start;
  }

  at(time: number, context: Context): Float64Array {
    let units = Math.floor(Math.min(time * this.chain.rate, Number.MAX_VALUE));
    const rest = units < 2 ** 53 ? time - units / this.chain.rate : 0;
    let mass = this.after(this.start, Math.max(0, rest), context);
    for (let power = 0; units > 0; power++, units = Math.floor(units / 2)) {
      this.powers[power] ??= this.matrix(power, context);
      if (units % 2 === 1) mass = product(mass, this.powers[power]);
    }
    return observed(this.observer, mass);
  }

  private matrix(power: number, context: Context): Float64Array[] {
    const size = this.start.length;
    context.ensureMemory(8 * size * size * (power + 1), "the solution over time");
    return Array.from({ length: size }, (_, state) => {
      context.progress({ phase: "Solving over time", done: power });
      if (power === 0) return this.after(this.chain.startAt(state), 1 / this.chain.rate, context);
      return product(this.powers[power - 1][state], this.powers[power - 1]);
    });
  }

  private after(mass: Float64Array, time: number, context: Context): Float64Array {
    const everyState: Observer = { count: mass.length, observe: (from, into) => into.set(from) };
    return new Uniformization(this.chain, everyState, mass).at(time, context);
  }
}

function product(mass: Float64Array, rows: readonly Float64Array[]): Float64Array {
  const next = new Float64Array(mass.length);
  for (let state = 0; state < mass.length; state++) {
    const share = mass[state];
    const row = rows[state];
    if (share > 1e-300) for (let target = 0; target < row.length; target++) next[target] += share * row[target];
  }
  const total = next.reduce((sum, share) => sum + share);
  return next.map((share) => share / total);
}
