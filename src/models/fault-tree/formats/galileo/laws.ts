import { InputError } from "../../../../core/runtime/errors.ts";
import type { Range } from "../../../../core/source/range.ts";
import { didYouMean } from "../../../../core/text/suggest.ts";
import { DEVIATES, USUAL_LEVEL } from "../../model/deviates.ts";
import type { Value } from "../../model/tree.ts";
import { called } from "../../model/values/arithmetic.ts";
import { checkDefault } from "../../model/values/defaults.ts";
import { parseValue, readValue } from "../../model/values/parse-value.ts";

const LAWS = new Map([...DEVIATES].flatMap(([tag, { galileo }]) => (galileo ? [[galileo, tag]] : [])));

/** The value of an uncertain parameter. `law` is Galileo's word, such as "lognormal". */
export function lawValue(parameter: string, law: string, first: Value, second: Value): Value {
  const tag = LAWS.get(law);
  if (!tag) {
    const hint = didYouMean(law, LAWS.keys()) || `; use ${[...LAWS.keys()].join(", ")}`;
    throw new InputError(`the parameter "${parameter}" has the unknown law "${law}"${hint}`);
  }
  return called(tag, [first, second, ...(law === "lognormal" ? [parseValue(String(USUAL_LEVEL))] : [])], parameter);
}

/** What follows the `~` of `param x ~ lognormal(1e-3, 3);`. */
export function readLaw(text: string, range: Range, parameter: string): Value {
  const parts = /^\s*(\w+)\s*\(([^,]*),([^,]*)\)\s*$/d.exec(text.slice(range.start, range.end));
  if (!parts?.indices) {
    const example = "lognormal(1e-3, 3)";
    throw new InputError(`the parameter "${parameter}" needs a law with two arguments, such as ${example}`, range);
  }
  const [first, second] = parts.indices.slice(2).map(([start, end] = [0, 0]) => {
    const place = { start: range.start + start, end: range.start + end };
    return checkDefault(parameter, readValue(text, place), place);
  });
  return checkDefault(parameter, lawValue(parameter, parts[1].toLowerCase(), first, second), range);
}

export function isLaw({ expression }: Value): boolean {
  return expression.kind === "call" && DEVIATES.has(expression.operator);
}
