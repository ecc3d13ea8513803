import { parseRational, type Rational } from "../../../core/algebra/rational.ts";
import { type GivenConstants, givenTexts } from "../../../core/given-constants.ts";
import { InputError } from "../../../core/runtime/errors.ts";
import { type Declaration, declarationsOf } from "../syntax/tree.ts";

export function givenValues(declarations: readonly Declaration[], given: GivenConstants): Map<string, Rational> {
  const declared = declarationsOf(declarations, "const").map(({ name }) => name.text);
  return new Map([...givenTexts(given, declared)].map(([name, text]) => [name, exactValue(name, text)]));
}

function exactValue(name: string, text: string): Rational {
  const value = parseRational(text);
  if (value) return value;
  const cause = /\/\s*0+$/.test(text) ? "a division by zero" : "not an integer, a decimal or p/q";
  throw new InputError(`the value "${text}" for the constant "${name}" is ${cause}`);
}
