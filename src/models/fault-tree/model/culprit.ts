import { plural } from "../../../core/format.ts";
import type { Diagnostic } from "../../../core/source/diagnostic.ts";
import type { Range } from "../../../core/source/range.ts";

const MAX_OF_A_SORT = 5;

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

/** A generated file can have one surprise a thousand times, so the last warning stands for the rest. */
export function warnAbout<One extends Culprit>(
  culprits: readonly One[],
  message: (name: string, culprit: One) => string,
): Diagnostic[] {
  return culprits.slice(0, MAX_OF_A_SORT).map((culprit, rank) => {
    const rest = rank === MAX_OF_A_SORT - 1 ? culprits.slice(MAX_OF_A_SORT) : [];
    const likewise = rest.length > 0 ? ` (likewise ${plural(rest.length, "other element")})` : "";
    return warningAt(culprit, message(culprit.name, culprit) + likewise, rest);
  });
}
