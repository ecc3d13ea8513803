// An error factor turns a number into a log-normal law with that mean.
import { InputError } from "../../../core/runtime/errors.ts";
import { DEVIATES, USUAL_LEVEL } from "../model/deviates.ts";
import { signatureOf, unmarked } from "../model/formula.ts";
import type { BasicEvent, DraftElement, TreeDraft, Value } from "../model/tree.ts";
import { called, parameterValue } from "../model/values/arithmetic.ts";
import { defaultOf } from "../model/values/defaults.ts";
import { parametersOf, parseValue, valuesOf } from "../model/values/index.ts";
import { mapElementValues } from "../model/values/map-values.ts";
import { listNames, requireElement } from "./elements.ts";
import { editEvent } from "./equal-events.ts";
import { editInitiator } from "./event-trees.ts";
import type { TreeChange } from "./gestures.ts";
import { parameterNameFor } from "./make-parameter.ts";

type Role = "rate" | "probability" | "repair";

/** A number with or without an error factor; else, in `other`, what the value is. */
export type Spread =
  | { readonly mean: string; readonly factor?: number; readonly parameter?: string; readonly other?: undefined }
  | { readonly other: string; readonly isLaw: boolean };

/** The values of an event that may be given an error factor. */
export function uncertainValues(element: DraftElement): Partial<Record<Role, Value>> {
  if (element.role !== "event" || element.house) return {};
  const { lifetime, repair } = element;
  if (lifetime.kind === "probability") return { probability: lifetime.probability };
  if (lifetime.kind !== "formula") return { rate: "rate" in lifetime ? lifetime.rate : undefined, repair };
  const formula = unmarked(lifetime.formula);
  if (formula.kind !== "call") return {};
  const rate = formula.operands[signatureOf(formula.operator, formula.operands.length).indexOf("rate")];
  return rate?.kind === "value" ? { rate: rate.value } : {};
}

export function spreadOf(draft: TreeDraft, value: Value): Spread {
  const parameter = value.expression.kind === "parameter" ? value.expression.name : undefined;
  const { expression, text } = (parameter === undefined ? undefined : defaultOf(draft, parameter)) ?? value;
  if (expression.kind === "number") return { mean: expression.decimal, parameter };
  if (expression.kind === "call" && expression.operator === "lognormal-deviate") {
    const [mean, factor, level] = expression.operands.map((one) => (one.kind === "number" ? one.decimal : undefined));
    if (mean && factor && Number(level) === USUAL_LEVEL) return { mean, factor: Number(factor), parameter };
  }
  return { other: text, isLaw: expression.kind === "call" && DEVIATES.has(expression.operator) };
}

/** The law goes to the value's parameter, or to a new one. Without a factor, the number is certain again. */
function spreadOut(
  draft: TreeDraft,
  value: Value | undefined,
  [owner, role]: readonly [string, Role],
  factor: number | undefined,
): { draft: TreeDraft; value: Value; notes: string[] } {
  const spread = value && spreadOf(draft, value);
  if (!value || !spread || spread.other !== undefined)
    throw new InputError("only a plain number takes an error factor");
  if (factor !== undefined && !(Number(spread.mean) > 0))
    throw new InputError("only a number above 0 takes an error factor");
  const mean = parseValue(spread.mean);
  if (factor === undefined && spread.parameter === undefined) return { draft, value: mean, notes: [] };
  const name = spread.parameter ?? parameterNameFor(draft, owner, role);
  const rest = [factor, USUAL_LEVEL].map((number) => parseValue(String(number ?? 1)));
  const law = factor === undefined ? mean : called("lognormal-deviate", [mean, ...rest], name);
  const others = draft.elements.filter(
    (one) => one.name !== owner && valuesOf(one).some(({ expression }) => parametersOf(expression).includes(name)),
  );
  const parameters = spread.parameter === undefined ? [...draft.parameters, name] : draft.parameters;
  return {
    draft: { ...draft, parameters, defaults: { ...draft.defaults, [name]: law } },
    value: spread.parameter === undefined ? parameterValue(name) : value,
    notes: others.length > 0 ? [`this holds for ${listNames(others.map((one) => one.name))} too, through ${name}`] : [],
  };
}

export function setErrorFactor(draft: TreeDraft, name: string, role: Role, factor: number | undefined): TreeChange {
  const element = requireElement(draft, name);
  const old = uncertainValues(element)[role];
  const { draft: declared, value, notes } = spreadOut(draft, old, [name, role], factor);
  if (value === old) return { draft: declared, notes };
  const change = editEvent(declared, name, (event) => {
    const own = uncertainValues(event)[role];
    return mapElementValues(event, (one) => (one === own ? value : one)) as BasicEvent;
  });
  return { ...change, notes: [...notes, ...(change.notes ?? [])] };
}

export function setFrequencyFactor(draft: TreeDraft, initiator: string, factor: number | undefined): TreeChange {
  const old = draft.risk?.initiators.find(({ name }) => name === initiator)?.frequency;
  const { draft: declared, value, notes } = spreadOut(draft, old, [initiator, "rate"], factor);
  return { ...editInitiator(declared, initiator, { frequency: value }), notes };
}
