import { PriorityQueue } from "../collections/priority-queue.ts";
import type { Context } from "../runtime/context.ts";
import type { Box } from "./bernstein.ts";
import { Encloser, type Enclosure, halves } from "./enclosure.ts";
import { exactly, type Quotient, valueAt } from "./quotient.ts";

export interface Maximum {
  /** The greatest value found, and where. NaN if the function was defined at no point tried. */
  readonly value: number;
  readonly point: readonly number[];
  /** It is proved that the function is nowhere greater. */
  readonly bound: number;
  /** Whether `bound` and `value` agree to the accuracy below. */
  readonly isSettled: boolean;
}

/** The relative gap that is enough. A far smaller one is sought for the first boxes, as it sharpens the point. */
const OPTIMUM_ACCURACY = 5e-7;
const FINE_ACCURACY = 1e-11;
const FINE_BOXES = 400;

/** The global maximum of a rational function over a box, by branch and bound. */
export function maximise(quotient: Quotient, domain: Box, maxBoxes: number, context: Context): Maximum {
  const encloser = new Encloser(quotient, domain, context);
  const open = new PriorityQueue<Enclosure & { box: Box }>(
    (a, b) => Number(a.upper < b.upper) - Number(a.upper > b.upper),
  );
  let best = { value: Number.NaN, point: domain.map(([low]) => low) as readonly number[] };

  function visit(box: Box): void {
    const enclosure = encloser.enclose(box);
    if (enclosure.upper <= best.value) return;
    const value = valueAt(quotient, enclosure.peak.map(exactly));
    if (value > best.value || Number.isNaN(best.value)) best = { value, point: enclosure.peak };
    if (enclosure.axis >= 0) open.push({ ...enclosure, box });
  }

  visit(domain);
  for (let boxes = 1; ; boxes += 2) {
    const next = open.pop();
    const bound = Math.max(next?.upper ?? best.value, best.value);
    const accuracy = boxes < Math.min(FINE_BOXES, maxBoxes) ? FINE_ACCURACY : OPTIMUM_ACCURACY;
    const isSettled = bound === best.value || bound - best.value <= accuracy * Math.abs(best.value);
    if (!next || isSettled || boxes >= maxBoxes) return { ...best, bound, isSettled };
    context.progress({ phase: "Bounding the optimum", done: boxes });
    for (const half of halves(next.box, next.axis)) visit(half);
  }
}
