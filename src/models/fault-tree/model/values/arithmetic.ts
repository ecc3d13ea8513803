// Values that are made of others, for what a tree implies. They stay exact, and keep their parameters.
import { DEVIATES, USUAL_LEVEL } from "../deviates.ts";
import type { Value } from "../tree.ts";

export function whole(number: number | bigint): Value {
  return { text: String(number), expression: { kind: "number", decimal: String(number) } };
}

function combined(kind: "+" | "-" | "*" | "/", left: Value, right: Value): Value {
  const [first, second] = [left, right].map(({ text }) => (/^[\w.]+$/.test(text) ? text : `(${text})`));
  return { text: first + kind + second, expression: { kind, left: left.expression, right: right.expression } };
}

export function sum(left: Value, right: Value): Value {
  return combined("+", left, right);
}

export function complement(share: Value): Value {
  return combined("-", whole(1), share);
}

export function product(left: Value, right: Value): Value {
  if (left.text === "1") return right;
  return right.text === "1" ? left : combined("*", left, right);
}

export function quotient(left: Value, right: Value): Value {
  return right.text === "1" ? left : combined("/", left, right);
}

const ARITHMETIC: ReadonlyMap<string, "+" | "-" | "*" | "/"> = new Map([
  ["add", "+"],
  ["sub", "-"],
  ["mul", "*"],
  ["div", "/"],
]);
/** A longer sum stays one call, so that nothing recurses along it. */
const MOST_CHAINED = 16;

/** One of Open-PSA's operators on values. Arithmetic stays exact. `name` is that of a deviate. */
export function called(operator: string, operands: readonly Value[], name?: string): Value {
  const sign = ARITHMETIC.get(operator);
  if (sign && operands.length <= MOST_CHAINED) return operands.reduce((left, right) => combined(sign, left, right));
  const [first, second, third] = operands;
  if (operator === "neg")
    return { text: `-(${first.text})`, expression: { kind: "negate", operand: first.expression } };
  if (operator === "pow" && /^\d$/.test(second.text)) {
    const expression = { kind: "power", base: first.expression, exponent: Number(second.text) } as const;
    return { text: `${/^[\w.]+$/.test(first.text) ? first.text : `(${first.text})`}^${second.text}`, expression };
  }
  const isUsual = operator !== "lognormal-deviate" || Number(third?.text) === USUAL_LEVEL;
  const short = isUsual ? DEVIATES.get(operator)?.galileo : undefined;
  return {
    text: `${short ?? operator}(${(short ? [first, second] : operands).map(({ text }) => text)})`,
    expression: {
      kind: "call",
      operator,
      operands: operands.map(({ expression }) => expression),
      ...(name && { name }),
    },
  };
}

export function parameterValue(name: string): Value {
  return { text: name, expression: { kind: "parameter", name } };
}
