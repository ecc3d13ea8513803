import type { Cut } from "./cut.ts";
import type { Likelihood } from "./likelihood.ts";
import { ROUNDING } from "./listing.ts";

/** The likeliest of the cuts that it is offered, or all that reach a least probability. */
export class Ranking {
  readonly ranked: { cut: Cut; probability: number }[] = [];
  private readonly likelihood: Likelihood;
  private readonly isOrdered: boolean;
  private readonly wanted: number;
  private readonly least: number;

  constructor(likelihood: Likelihood, isOrdered: boolean, wanted: number, least: number) {
    this.likelihood = likelihood;
    this.isOrdered = isOrdered;
    this.wanted = wanted;
    this.least = least;
  }

  /** A cut whose probability is below this cannot get in. */
  get bar(): number {
    if (this.least > 0) return this.least * ROUNDING;
    return this.wanted === 0 ? Number.POSITIVE_INFINITY : (this.ranked[this.wanted - 1]?.probability ?? 0) / ROUNDING;
  }

  offer(cut: Cut): void {
    const { ranked } = this;
    const probability = this.likelihood.of(cut, this.isOrdered);
    if (probability < this.least * ROUNDING) return;
    ranked.splice(ranked.findLastIndex((other) => other.probability >= probability) + 1, 0, { cut, probability });
    if (this.least === 0 && ranked.length > this.wanted) ranked.pop();
  }
}
