// Published models leave their size open. Such a text cannot be read as a model, so this gesture needs none.
import { InputError } from "../../../core/runtime/errors.ts";
import { applyEdits, insertAt, type TextEdit } from "../../../core/source/edits.ts";
import type { Range } from "../../../core/source/range.ts";
import { readModel } from "../compile/compile.ts";

/** Writes a value after the declared name. It is refused if it is at fault itself; other constants may stay open. */
export function giveValue(text: string, name: Range, typed: string): TextEdit[] {
  const value = typed.trim();
  if (value === "" || /;|\/\//.test(value)) throw new InputError("write one value, such as 4");
  const edit = insertAt(name.end, ` = ${value}`);
  try {
    readModel(applyEdits(text, [edit]));
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const own = error.diagnostics.find(
      ({ range }) => range && range.start >= name.end && range.start <= name.end + edit.text.length,
    );
    if (own) throw new InputError(own.message);
  }
  return [edit];
}
