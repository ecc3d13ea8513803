import type { Diagnostic } from "../../../core/source/diagnostic.ts";
import { DEVIATES, logDeviation, USUAL_LEVEL } from "../model/deviates.ts";
import { mapRisk } from "../model/risk.ts";
import type { Expression, TreeDraft, Value } from "../model/tree.ts";
import { called, parameterValue } from "../model/values/arithmetic.ts";
import { declare, defaultOf } from "../model/values/defaults.ts";
import { defaultBindings, evaluate, partsOf } from "../model/values/evaluate.ts";
import { mapElementValues } from "../model/values/map-values.ts";
import { isParameterName, parseValue } from "../model/values/parse-value.ts";
import { lawValue } from "./galileo/laws.ts";

const TAGS = { "+": "add", "-": "sub", "*": "mul", "/": "div" };
/** A longer value is of no use to a reader, and definitions that are put into each other can double at each step. */
const LONGEST = 400;

/**
 * The draft with values that Galileo can spell: arithmetic over parameters, each of which is a number or, with
 * `keepsLaws`, a law. Anything else becomes its point value.
 */
export function withPlainValues(draft: TreeDraft, keepsLaws: boolean): { draft: TreeDraft; warnings: Diagnostic[] } {
  const bindings = defaultBindings(draft.defaults);
  const declared = new Map<string, Value | undefined>();
  const taken = new Set(draft.parameters);
  const meanings = new Map<string, Value>();
  const lost = new Set<string>();
  const pointOf = (expression: Expression): number => evaluate({ text: "", expression }, bindings) as number;
  const decimal = (number: number): Value => parseValue(String(number));

  function declareAs(wanted: string, isOwn: boolean, valueFor: (name: string) => Value | undefined): Value {
    const stem = wanted.replace(/[^\p{L}\p{M}0-9_]+/gu, "_").replace(/^[^\p{L}_]/u, "_$&");
    let name = isOwn && isParameterName(wanted) ? wanted : stem;
    for (let count = 2; name !== (isOwn ? wanted : "") && taken.has(name); count++) name = `${stem}_${count}`;
    taken.add(name);
    declared.set(name, valueFor(name));
    return parameterValue(name);
  }

  function parameter(name: string): Value {
    const value = defaultOf(draft, name);
    const isOwnLaw = value?.expression.kind === "call" && value.expression.name === name;
    const definition = value && plain(value.expression, isOwnLaw);
    const isDerived = definition && evaluate(definition) === undefined;
    return isDerived ? definition : declareAs(name, true, () => (value && isSpelt(value) ? value : definition));
  }

  function deviate(expression: Expression & { kind: "call" }, isParameter: boolean): Value {
    const { operator, name = "x" } = expression;
    const { galileo, mean } = DEVIATES.get(operator) ?? {};
    const operands = expression.operands.map(pointOf);
    if (!keepsLaws || !galileo || !mean || expression.operands.some(isUncertain)) {
      lost.add(name);
      return decimal(pointOf(expression));
    }
    const isUsual = galileo !== "lognormal" || operands[2] === USUAL_LEVEL;
    const errorFactor = (): number =>
      Math.exp(Math.abs(logDeviation(operands)) / logDeviation([1, Math.E, USUAL_LEVEL]));
    const [first, second] = (isUsual ? operands : [mean(operands), errorFactor()]).map(decimal);
    return declareAs(name, isParameter, (own) => lawValue(own, galileo, first, second));
  }

  const uncertain = new Map<string, boolean>();
  function isUncertain(expression: Expression): boolean {
    if (expression.kind !== "parameter")
      return (expression.kind === "call" && DEVIATES.has(expression.operator)) || partsOf(expression).some(isUncertain);
    const definition = defaultOf(draft, expression.name)?.expression;
    if (!uncertain.has(expression.name))
      uncertain.set(expression.name, definition !== undefined && isUncertain(definition));
    return uncertain.get(expression.name) as boolean;
  }

  function plain(expression: Expression, isParameter = false): Value {
    const remembered = (key: string, make: () => Value): Value =>
      meanings.get(key) ?? (meanings.set(key, make()).get(key) as Value);
    if (expression.kind === "number") return { text: expression.decimal, expression };
    if (expression.kind === "parameter")
      return remembered(`parameter ${expression.name}`, () => parameter(expression.name));
    if (expression.kind === "call" && DEVIATES.has(expression.operator))
      return remembered(`deviate ${expression.name}`, () => deviate(expression, isParameter));
    if (expression.kind !== "call") {
      const [first, second = decimal("exponent" in expression ? expression.exponent : 0)] = partsOf(expression).map(
        (part) => plain(part),
      );
      const { kind } = expression;
      const value =
        kind === "negate" ? called("neg", [first]) : called(kind === "power" ? "pow" : TAGS[kind], [first, second]);
      if (value.expression.kind !== "call" && value.text.length <= LONGEST) return value;
    }
    if (isUncertain(expression)) lost.add(expression.kind === "call" ? `<${expression.operator}>` : "a long formula");
    return decimal(pointOf(expression));
  }

  const kept = (name: string): boolean => {
    const { expression } = plain({ kind: "parameter", name });
    return expression.kind === "parameter" && expression.name === name;
  };
  const isSpelt = ({ expression }: Value): boolean => isSpeltPart(expression);
  const isSpeltPart = (part: Expression): boolean =>
    part.kind === "parameter" ? kept(part.name) : part.kind !== "call" && partsOf(part).every(isSpeltPart);
  const convert = (value: Value): Value => (isSpelt(value) ? value : plain(value.expression));
  for (const name of draft.parameters) kept(name);
  const elements = draft.elements.map((element) => mapElementValues(element, convert));
  const risk = draft.risk && mapRisk(draft.risk, { value: convert });
  const { defaults, inlined, ...rest } = draft;
  const message = `the uncertainty of ${[...lost].slice(0, 5).join(", ")}${lost.size > 5 ? " and others" : ""} is not carried over: point values are written`;
  return {
    draft: { ...rest, elements, ...declare(declared), ...(risk && { risk }) },
    warnings: lost.size > 0 ? [{ severity: "warning", message }] : [],
  };
}
