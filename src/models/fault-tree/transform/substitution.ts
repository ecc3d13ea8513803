import { mentionsIn } from "../model/risk.ts";
import type { Substitution } from "../model/tree.ts";
import type { GateBuilder } from "./gate-builder.ts";

export function rewritesCuts({ sources }: Substitution): boolean {
  return sources.length > 0;
}

/** The goal, and that each hypothesis without a source implies its target. */
export function constrained(goal: number, substitutions: readonly Substitution[], gates: GateBuilder): number {
  const implications = substitutions
    .filter((substitution) => !rewritesCuts(substitution))
    .map(({ hypothesis, target }) => {
      const unmet = gates.gate("not", [gates.proposition(hypothesis)]);
      return typeof target === "string" ? gates.gate("or", [unmet, gates.element(target)]) : unmet;
    });
  return gates.gate("and", [goal, ...implications]);
}

/** All hypotheses are tested on the set as it was. */
export function rewritten(set: readonly string[], substitutions: readonly Substitution[]): string[] {
  const isMet = ({ hypothesis }: Substitution): boolean =>
    mentionsIn(hypothesis)[hypothesis.kind === "or" ? "some" : "every"](({ name }) => set.includes(name));
  const met = substitutions.filter((substitution) => rewritesCuts(substitution) && isMet(substitution));
  const kept = set.filter((name) => !met.some(({ sources }) => sources.includes(name)));
  return [...new Set([...kept, ...met.flatMap(({ target }) => (typeof target === "string" ? target : []))])];
}
