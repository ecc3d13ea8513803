import type { Value } from "../tree.ts";
import { parseValue } from "./parse-value.ts";

/** Numbers are matched too, so that the `e` of `1e-5` is taken for no name. */
const NUMBER_OR_NAME = /(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?|([\p{L}_][\p{L}\p{M}0-9_]*)/giu;

/** The parameters that the text of a value names, whether it is well formed or not. */
export function namesInValue(text: string): string[] {
  return [...text.matchAll(NUMBER_OR_NAME)].flatMap(([, name]) => name ?? []);
}

/** The value with others in the place of some parameters. It is an InputError if that makes it too long. */
export function substitute(value: Value, valueFor: (parameter: string) => Value | undefined): Value {
  if (value.expression.kind === "parameter") return valueFor(value.expression.name) ?? value;
  const text = value.text.replace(NUMBER_OR_NAME, (word, name?: string) => {
    const given = name === undefined ? undefined : valueFor(name);
    if (!given) return word;
    return given.expression.kind === "number" || given.expression.kind === "parameter" ? given.text : `(${given.text})`;
  });
  return text === value.text ? value : parseValue(text);
}
