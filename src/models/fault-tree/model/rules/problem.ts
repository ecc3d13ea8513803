import type { Diagnostic } from "../../../../core/source/diagnostic.ts";
import type { Range } from "../../../../core/source/range.ts";

export interface Culprit {
  readonly name: string;
  readonly range?: Range;
}

/** An error at the definition of `culprit`, which also marks the `others` on the canvas. */
export function errorAt(culprit: Culprit, message: string, others: readonly Culprit[] = []): Diagnostic {
  return { severity: "error", message, range: culprit.range, elements: [culprit, ...others].map(({ name }) => name) };
}

export function warningAt(culprit: Culprit, message: string, others: readonly Culprit[] = []): Diagnostic {
  return { ...errorAt(culprit, message, others), severity: "warning" };
}
