import { InputError } from "../../../core/errors.ts";
import { parseLoneExpression } from "./parse-expression.ts";
import { Scope, unknownName } from "./scope.ts";
import type { ConstantSyntax, Expression } from "./syntax.ts";

/** Values that replace those in the file. A text is an expression without names, such as "1/3". */
export type GivenConstants = Readonly<Record<string, number | boolean | string>>;

/** Runs `work` on a text other than the model's, and marks its errors as lying there. */
export function inOwnText<T>(name: string, text: string, work: () => T): T {
  try {
    return work();
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const origin = { name, text };
    throw new InputError(error.diagnostics.map((diagnostic) => ({ ...diagnostic, origin, fix: undefined })));
  }
}

/** The literal that each given constant stands for. */
export function givenValues(declared: readonly ConstantSyntax[], given: GivenConstants): Map<string, Expression> {
  const byName = new Map(declared.map((constant) => [constant.name.text, constant]));
  const values = new Map<string, Expression>();
  for (const [written, raw] of Object.entries(given)) {
    const name = written.normalize("NFC");
    const constant = byName.get(name);
    if (!constant) throw unknownName("constant", name, byName.keys());
    const { type, range } = constant;
    const text = String(raw);
    const value = inOwnText(`--const ${name}`, text, () =>
      new Scope().constantValue(parseLoneExpression(text), type, `constant ${name}`),
    );
    values.set(name, { kind: "literal", type, value, range });
  }
  return values;
}
