// Values that are made of others, for what a tree implies. They stay exact, and keep their parameters.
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
