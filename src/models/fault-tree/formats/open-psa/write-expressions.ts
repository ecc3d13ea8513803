import { InputError } from "../../../../core/runtime/errors.ts";
import { isMissing, unmarked } from "../../model/formula.ts";
import type { Expression, ProbabilityFormula, Value } from "../../model/tree.ts";
import { evaluate, partsOf } from "../../model/values/evaluate.ts";
import { PAIR_TAGS } from "./expressions.ts";
import { enclose, escapeXml } from "./xml.ts";

const ARITHMETIC = { "+": "add", "-": "sub", "*": "mul", "/": "div" };

function isNumeric(expression: Expression): boolean {
  return expression.kind !== "call" && expression.kind !== "parameter" && partsOf(expression).every(isNumeric);
}

/** Undefined unless it is arithmetic over numbers that has a result. */
export function decimalOf({ expression }: Pick<Value, "expression">): string | undefined {
  if (expression.kind === "number") return expression.decimal;
  try {
    return isNumeric(expression) ? evaluate({ text: "", expression })?.toString() : undefined;
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

function callLines(operator: string, operands: readonly string[][], name = ""): string[] {
  if (operator.startsWith("test-")) {
    const [subject, state] = name.split("\n").map(escapeXml);
    return enclose(operator, ` name="${subject}"${state === undefined ? "" : ` state="${state}"`}`, []);
  }
  const pair = PAIR_TAGS[operator];
  if (!pair) return enclose(operator, "", operands.flat());
  const [lone, paired] =
    pair === "case" ? [operands[operands.length - 1], operands.slice(0, -1)] : [operands[0], operands.slice(1)];
  const pairs = paired.flatMap((lines, place) =>
    place % 2 === 0 ? enclose(pair, "", [...lines, ...paired[place + 1]]) : [],
  );
  return enclose(operator, "", pair === "case" ? [...pairs, ...lone] : [...lone, ...pairs]);
}

function arithmeticLines(expression: Expression): string[] {
  const decimal = decimalOf({ expression });
  if (decimal !== undefined || expression.kind === "number") return [`<float value="${decimal}"/>`];
  const operands = partsOf(expression).map(arithmeticLines);
  switch (expression.kind) {
    case "parameter":
      return [`<parameter name="${escapeXml(expression.name)}"/>`];
    case "negate":
      return callLines("neg", operands);
    case "power":
      return callLines("pow", [...operands, [`<int value="${expression.exponent}"/>`]]);
    case "call":
      return callLines(expression.operator, operands);
    default:
      return callLines(ARITHMETIC[expression.kind], operands);
  }
}

export function expressionLines(marked: ProbabilityFormula<Value>): string[] {
  const formula = unmarked(marked);
  if (formula.kind === "time") return ["<system-mission-time/>"];
  if (formula.kind === "value") return arithmeticLines(formula.value.expression);
  return isMissing(formula) ? [] : callLines(formula.operator, formula.operands.map(expressionLines), formula.name);
}
