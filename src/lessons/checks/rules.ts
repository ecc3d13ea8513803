import { InputError } from "../../core/runtime/errors.ts";
import { didYouMean } from "../../core/text/suggest.ts";
import type { Rule } from "../exercise.ts";

export function refuse(rule: Rule, cause: string): never {
  throw new InputError(`in the rule "${rule.key}", ${cause}`, rule.range);
}

/** Words between blanks or commas. Quotes hold a name with a blank together. */
export function wordsOf(text: string): string[] {
  return Array.from(text.matchAll(/"([^"]*)"|[^\s,"]+/g), (match) => match[1] ?? match[0]);
}

export function checkKnown<Name extends string>(rule: Rule, name: string, known: readonly Name[]): Name {
  const found = known.find((candidate) => candidate === name);
  return found ?? refuse(rule, `"${name}" is unknown${didYouMean(name, known) || `; there are ${known.join(", ")}`}`);
}

/** The rules of one exercise. It remembers which were asked for, so that a misspelt one is never ignored. */
export class Rules {
  private readonly rules: readonly Rule[];
  private readonly asked = new Set<string>(["hint"]);

  constructor(rules: readonly Rule[]) {
    this.rules = rules;
  }

  all(key: string): Rule[] {
    this.asked.add(key);
    return this.rules.filter((rule) => rule.key === key);
  }

  one(key: string): Rule | undefined {
    const [first, second] = this.all(key);
    return second ? refuse(second, "there is one such rule already") : first;
  }

  /** The words of all rules with this key, each of which must be known. */
  names<Name extends string>(key: string, known: readonly Name[]): Name[] {
    return this.all(key).flatMap((rule) => wordsOf(rule.value).map((word) => checkKnown(rule, word, known)));
  }

  positive(key: string): number | undefined {
    const rule = this.one(key);
    if (!rule) return undefined;
    return Number(rule.value) > 0 ? Number(rule.value) : refuse(rule, `"${rule.value}" is no positive number`);
  }

  refuseUnknown(): void {
    const unknown = this.rules.find(({ key }) => !this.asked.has(key));
    if (unknown) checkKnown(unknown, unknown.key, [...this.asked]);
  }
}
