import { DEFINED, lifetimeOf, replaceCalls } from "../model/formula.ts";
import { mapRisk } from "../model/risk.ts";
import type { ProbabilityFormula, TreeDraft, Value } from "../model/tree.ts";
import { parameterValue } from "../model/values/arithmetic.ts";
import type { Constants } from "../model/values/bind.ts";

/** A parameter that depends on time becomes an ordinary one once a constant replaces it. */
export function setInlined(draft: TreeDraft, { constants = {} }: { readonly constants?: Constants }): TreeDraft {
  const { inlined, risk } = draft;
  const given = inlined?.parameters.filter((name) => Object.hasOwn(constants, name)) ?? [];
  if (given.length === 0) return draft;
  const replaced = (formula: ProbabilityFormula<Value>): ProbabilityFormula<Value> =>
    replaceCalls(formula, ({ operator, name = "" }) =>
      operator === DEFINED && given.includes(name) ? { kind: "value", value: parameterValue(name) } : undefined,
    );
  const formulas = new Map(inlined?.formulas);
  const members = new Set(
    draft.elements.flatMap((one) => (one.role === "link" && one.kind === "ccf" ? one.inputs : [])),
  );
  const elements = draft.elements.map((element) => {
    const formula = formulas.get(element.name);
    return formula ? { ...element, lifetime: lifetimeOf(replaced(formula), members.has(element.name)) } : element;
  });
  const parameters = [...draft.parameters, ...given];
  return { ...draft, elements, parameters, ...(risk && { risk: mapRisk(risk, { formula: replaced }) }) };
}
