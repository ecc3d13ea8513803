import type { Box } from "../../../../core/algebra/bernstein.ts";
import { Encloser, type Enclosure, halves } from "../../../../core/algebra/enclosure.ts";
import { multiply, subtract } from "../../../../core/algebra/polynomial.ts";
import { parseDecimal } from "../../../../core/algebra/rational.ts";
import type { Context } from "../../../../core/runtime/context.ts";
import { InputError } from "../../../../core/runtime/errors.ts";
import { type Requirement, satisfies } from "../../query/requirement.ts";
import type { Formula } from "./formula.ts";

export type Verdict = "satisfied" | "violated" | "unknown";

export interface Cell {
  readonly box: Box;
  readonly verdict: Verdict;
  /** Of the volume of the whole box. */
  readonly share: number;
}

/** Splits a box, the largest cells first, into cells on which a requirement is proved to hold or to fail. */
export class Partition {
  /** The share that has a verdict. */
  coverage = 0;
  private readonly finished: Cell[] = [];
  /** The cells from `next` on wait to be looked at. */
  private readonly queue: Cell[];
  private next = 0;
  /** Bounds the measure minus the threshold. */
  private readonly enclose: (box: Box) => Pick<Enclosure, "lower" | "upper" | "axis">;
  private readonly aboveZero: Requirement;

  constructor(formula: Formula, box: Box, requirement: Requirement, context: Context) {
    const threshold = parseDecimal(requirement.decimal);
    if (!threshold) throw new InputError(`the threshold ${requirement.decimal} is out of range`);
    this.queue = [{ box, verdict: "unknown", share: 1 }];
    this.aboveZero = { ...requirement, threshold: 0 };
    if (typeof formula === "number") {
      this.enclose = () => ({ lower: formula, upper: formula, axis: -1 });
      return;
    }
    const denominator = multiply(formula.denominator, threshold.denominator);
    const numerator = subtract(
      multiply(formula.numerator, threshold.denominator),
      multiply(formula.denominator, threshold.numerator),
    );
    const encloser = new Encloser({ numerator, denominator }, box, context);
    this.enclose = (cell) => encloser.enclose(cell);
  }

  /** The cells looked at so far. */
  get effort(): number {
    return this.next;
  }

  get cells(): Cell[] {
    return [...this.finished, ...this.queue.slice(this.next)];
  }

  /** Decides or halves one cell. False if none is left that could be. */
  refine(): boolean {
    if (this.next === this.queue.length) return false;
    const { box, share } = this.queue[this.next++];
    const { lower, upper, axis } = this.enclose(box);
    const holds = satisfies(lower, this.aboveZero);
    if (holds === satisfies(upper, this.aboveZero)) {
      this.finished.push({ box, share, verdict: holds ? "satisfied" : "violated" });
      this.coverage += share;
    } else if (axis < 0) this.finished.push({ box, share, verdict: "unknown" });
    else for (const half of halves(box, axis)) this.queue.push({ box: half, share: share / 2, verdict: "unknown" });
    return true;
  }
}
