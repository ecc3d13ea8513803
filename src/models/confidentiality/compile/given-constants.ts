import { parseDecimal, toNumber } from "../../../core/algebra/rational.ts";
import { type GivenConstants, givenTexts } from "../../../core/given-constants.ts";
import { InputError } from "../../../core/runtime/errors.ts";
import type { Declaration } from "../syntax/tree.ts";

export function givenValues(declarations: readonly Declaration[], given: GivenConstants): Map<string, number> {
  const declared = declarations.flatMap((declaration) => (declaration.kind === "const" ? [declaration.name.text] : []));
  return new Map([...givenTexts(given, declared)].map(([name, text]) => [name, wholeNumber(name, text)]));
}

function wholeNumber(name: string, text: string): number {
  if (text === "true" || text === "false") return Number(text === "true");
  const exact = parseDecimal(text);
  if (exact?.denominator === 1n && Number.isSafeInteger(toNumber(exact))) return toNumber(exact);
  throw new InputError(`the constant "${name}" needs a whole number within ±(2^53 - 1), true or false, not ${text}`);
}
