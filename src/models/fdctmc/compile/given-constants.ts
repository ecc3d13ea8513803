import { type GivenConstants, givenTexts } from "../../../core/given-constants.ts";
import { InputError } from "../../../core/runtime/errors.ts";
import { parseLoneExpression } from "../syntax/parse-expression.ts";
import type { ConstantSyntax, Expression } from "../syntax/tree.ts";
import { OpenConstantError, Scope } from "../terms/scope.ts";

/** Runs `work` on a text other than the model's, and marks its errors as lying there. */
export function inOwnText<T>(name: string, text: string, work: () => T): T {
  try {
    return work();
  } catch (error) {
    if (!(error instanceof InputError) || error instanceof OpenConstantError) throw error;
    const origin = { name, text };
    throw new InputError(error.diagnostics.map((diagnostic) => ({ ...diagnostic, origin, fix: undefined })));
  }
}

/** The literal that each given constant stands for. Its text is an expression without names, such as "1/3". */
export function givenValues(declared: readonly ConstantSyntax[], given: GivenConstants): Map<string, Expression> {
  const byName = new Map(declared.map((constant) => [constant.name.text, constant]));
  const values = new Map<string, Expression>();
  for (const [name, text] of givenTexts(given, [...byName.keys()])) {
    const { type, range } = byName.get(name) as ConstantSyntax;
    const value = inOwnText(`--const ${name}`, text, () =>
      new Scope().constantValue(parseLoneExpression(text), type, `constant ${name}`),
    );
    values.set(name, { kind: "literal", type, value, range });
  }
  return values;
}
