import { isDecimal } from "../core/format.ts";
import { InputError } from "../core/runtime/errors.ts";
import { didYouMean } from "../core/text/suggest.ts";

export interface Flag {
  /** As written, without the dashes: "no-reduction". */
  readonly name: string;
  /** Empty for a switch. */
  readonly value: string;
}

export function parseNumber(text: string, what: string): number {
  if (isDecimal(text.trim())) return Number(text);
  const hint = /^\d+,\d+$/.test(text) ? " (write a decimal point, not a comma)" : "";
  throw new InputError(`${what} needs a number, not "${text}"${hint}`);
}

/** The flags of one call, in the order given. Where a flag takes one value, the last one counts. */
export class Flags {
  readonly given: readonly Flag[];

  constructor(given: readonly Flag[]) {
    this.given = given;
  }

  has(name: string): boolean {
    return this.given.some((flag) => flag.name === name);
  }

  texts(name: string): string[] {
    return this.given.filter((flag) => flag.name === name).map((flag) => flag.value);
  }

  text(name: string): string | undefined {
    return this.texts(name).at(-1);
  }

  numbers(name: string): number[] {
    return this.texts(name).map((text) => parseNumber(text, `--${name}`));
  }

  number(name: string): number | undefined {
    return this.numbers(name).at(-1);
  }

  positive(name: string): number | undefined {
    const value = this.number(name);
    if (value !== undefined && value <= 0) throw new InputError(`--${name} must be above 0, not ${value}`);
    return value;
  }

  choice<Choice extends string>(name: string, choices: readonly Choice[]): Choice | undefined {
    const text = this.text(name);
    if (text === undefined || choices.includes(text as Choice)) return text as Choice | undefined;
    throw new InputError(
      `unknown ${name} "${text}": --${name} takes ${choices.join(", ")}${didYouMean(text, choices)}`,
    );
  }

  /** The repeatable `--name KEY=VALUE`. The record has no prototype, so any key is safe. */
  assignments(name: string): Record<string, string> {
    const values: Record<string, string> = Object.create(null);
    for (const text of this.texts(name)) {
      const split = text.indexOf("=");
      if (split < 1) throw new InputError(`--${name} takes NAME=VALUE, not "${text}"`);
      values[text.slice(0, split).trim().normalize("NFC")] = text.slice(split + 1).trim();
    }
    return values;
  }
}
