// What a file says about its model as a whole. Every format holds it as a list of keys with texts.

import { isDecimal } from "../../../core/format.ts";
import { InputError } from "../../../core/runtime/errors.ts";
import type { Diagnostic } from "../../../core/source/diagnostic.ts";
import type { Range } from "../../../core/source/range.ts";
import type { About, Attribute, TimeUnit } from "../model/tree.ts";
import { TIME_UNITS } from "../model/units.ts";
import { PRICE_KEYS } from "../model/upkeep.ts";
import { parseRequirement } from "../query/requirement.ts";
import { oneLine } from "./notes.ts";

export interface AboutEntry extends Attribute {
  readonly range: Range;
}

export interface AboutReading<Entry> {
  /** To spread into a draft. */
  readonly fields: { readonly about?: About };
  /** The entries that count, each with the text that `aboutEntries` gives for it. */
  readonly accepted: readonly Entry[];
  readonly warnings: Diagnostic[];
}

const SINGLE_KEYS = ["title", "revision", "unit", "mission"] as const;

/** An entry whose text does not fit its key is passed over, with a warning. */
export function readAbout<Entry extends AboutEntry>(entries: readonly Entry[]): AboutReading<Entry> {
  const accepted: Entry[] = [];
  const warnings: Diagnostic[] = [];
  const singles = new Map<string, string>();
  for (const entry of entries) {
    const lower = entry.key.toLowerCase();
    const isSingle = (SINGLE_KEYS as readonly string[]).includes(lower);
    const key = isSingle || lower === "require" ? lower : entry.key;
    try {
      if (singles.has(key)) throw new InputError(`the model already has the ${key} "${singles.get(key)}"`);
      const text = checkedText(key, oneLine(entry.text));
      if (isSingle) singles.set(key, text);
      accepted.push({ ...entry, key, text });
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      warnings.push({ severity: "warning", message: `this note is ignored: ${error.message}`, range: entry.range });
    }
  }
  const requirements = accepted.filter(({ key }) => key === "require").map(({ text }) => text);
  const others = accepted.filter(({ key }) => key !== "require" && !singles.has(key));
  const about: About = {
    ...Object.fromEntries(singles),
    ...(singles.has("mission") && { mission: Number(singles.get("mission")) }),
    ...(requirements.length > 0 && { requirements }),
    ...(others.length > 0 && { others: others.map(({ key, text }) => ({ key, text })) }),
  };
  return { fields: accepted.length > 0 ? { about } : {}, accepted, warnings };
}

function checkedText(key: string, text: string): string {
  if (
    Object.values<string>(PRICE_KEYS).includes(key) &&
    !(isDecimal(text) && Number(text) >= 0 && Number(text) < Infinity)
  )
    throw new InputError(`the ${key} must be a number, 0 or more, but is "${text}"`);
  switch (key) {
    case "title":
    case "revision":
      if (text === "") throw new InputError(`the ${key} is empty`);
      return text;
    case "unit":
      if (TIME_UNITS.includes(text.toLowerCase() as TimeUnit)) return text.toLowerCase();
      throw new InputError(`the unit is one of ${TIME_UNITS.join(", ")}, not "${text}"`);
    case "mission":
      if (isDecimal(text) && Number(text) >= 0) return String(Number(text));
      throw new InputError(`the mission is a plain number, 0 or more, in the model's unit, not "${text}"`);
    case "require":
      parseRequirement(text);
      return text;
    default:
      return text;
  }
}

export function aboutEntries(about: About = {}): Attribute[] {
  return [
    ...SINGLE_KEYS.map((key) => ({ key, text: oneLine(String(about[key] ?? "")) })).filter(({ text }) => text !== ""),
    ...(about.requirements ?? []).map((text) => ({ key: "require", text: oneLine(text) })),
    ...(about.others ?? []),
  ];
}

export interface AboutChanges<Entry> {
  readonly removed: readonly Entry[];
  readonly replaced: readonly (readonly [Entry, Attribute])[];
  readonly added: readonly Attribute[];
}

/** The least changes to the entries of a file that make it say `wanted`. */
export function aboutChanges<Entry extends Attribute>(present: readonly Entry[], wanted?: About): AboutChanges<Entry> {
  const added = aboutEntries(wanted);
  const take = (fits: (entry: Attribute) => boolean): Attribute | undefined => {
    const index = added.findIndex(fits);
    return index < 0 ? undefined : added.splice(index, 1)[0];
  };
  const outdated = present.filter((old) => !take(({ key, text }) => key === old.key && text === old.text));
  const successors = outdated.map((old) => take(({ key }) => key === old.key));
  return {
    removed: outdated.filter((_, i) => !successors[i]),
    replaced: outdated.flatMap((old, i) => (successors[i] ? [[old, successors[i]] as const] : [])),
    added,
  };
}
