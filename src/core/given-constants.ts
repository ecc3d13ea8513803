import { InputError } from "./runtime/errors.ts";
import { didYouMean } from "./text/suggest.ts";

/** Values that replace those of a file's constants. A text is read as `--const` reads it. */
export type GivenConstants = Readonly<Record<string, number | boolean | string>>;

/** Each value as a text, by the name as the scanner spells it. A name that the file does not declare is an error. */
export function givenTexts(given: GivenConstants, declared: readonly string[]): Map<string, string> {
  return new Map(
    Object.entries(given).map(([written, value]) => {
      const name = written.normalize("NFC");
      if (!declared.includes(name)) throw new InputError(`unknown constant ${name}${didYouMean(name, declared)}`);
      return [name, String(value)];
    }),
  );
}
