import { type LawName, meanDelay } from "../../../core/markov/fixed-delay/delay-law.ts";
import { InputError } from "../../../core/runtime/errors.ts";
import { insertAt, type TextEdit } from "../../../core/source/edits.ts";
import type { Range } from "../../../core/source/range.ts";
import { insertAfter } from "../../../core/text/statements.ts";
import type { Model, ModelEvent } from "../model.ts";
import { type EventSyntax, expressionsOf, namesIn } from "../syntax/tree.ts";
import type { Draft } from "./draft.ts";
import { checkOwnBody } from "./guards.ts";
import { formulasOf } from "./property-gestures.ts";
import { freshName } from "./statements.ts";

const DIGITS = 7;

/** A computed delay, to the digits that are worth writing. */
export function roundDelay(delay: number): number {
  return Number(delay.toPrecision(DIGITS));
}

/** The language has no word for infinity, but `/` gives it. */
function spellDelay(delay: number): string {
  return Number.isFinite(delay) ? String(delay) : "1/0";
}

/** Like `writeDelays`, and notes each delay that had followed a constant and no longer does. */
export function setDelays(draft: Draft, delays: ReadonlyMap<string, number>): void {
  const { text, model } = draft.drawing;
  const { events } = draft.apply(writeDelays(text, model, delays)).drawing.model;
  const sourcesOf = ({ syntax: { value } }: ModelEvent): string =>
    value
      ? namesIn(value)
          .map((name) => name.text)
          .join(", ")
      : "";
  for (const [i, event] of model.events.entries()) {
    const before = sourcesOf(event);
    if (before && before !== sourcesOf(events[i])) draft.notes.add(`${event.name} no longer follows ${before}`);
  }
}

/** Writes delays, by event, into the model. No other event, rate or cost changes. */
export function writeDelays(text: string, model: Model, delays: ReadonlyMap<string, number>): TextEdit[] {
  for (const [name, delay] of delays) if (!(delay > 0)) throw new InputError(`delay of ${name} must be positive`);
  const declarations = new Set(model.events.filter(({ name }) => delays.has(name)).map(({ syntax }) => syntax));
  const taken = new Set(model.scope.meanings.keys());
  return [...declarations].flatMap((syntax) => {
    const events = model.events.filter((event) => event.syntax === syntax);
    const spell = ({ name, value = 1 }: ModelEvent): string => spellDelay(delays.get(name) ?? value);
    const constants = events.map((event) => ownConstant(text, model, event));
    if (!constants.includes(undefined) && new Set(constants).size === events.length) {
      return events.flatMap((event, i) =>
        delays.has(event.name) ? { range: constants[i] as Range, text: spell(event) } : [],
      );
    }
    return events.length === 1
      ? [writeValue(syntax, spell(events[0]))]
      : giveConstants(text, model, events, spell, taken);
  });
}

/** The parameters with which each law has a given mean. */
const WITH_MEAN: Readonly<Record<LawName, (mean: number) => number[]>> = {
  uniform: (mean) => [mean / 2, 1.5 * mean],
  erlang: (mean) => [2 / mean, 2],
  weibull: (mean) => [(2 * mean) / Math.sqrt(Math.PI), 2],
};

/** Gives a clock another law, or with none a fixed delay. Unless `parameters` are typed, it keeps its mean. */
export function setLaw(draft: Draft, name: string, law: LawName | undefined, parameters?: string): void {
  const { model } = draft.drawing;
  const event = model.events.find((candidate) => candidate.name === name);
  if (!event) throw new InputError(`there is no event ${name}`);
  checkOwnBody({ module: model.modules[event.module] });
  const { range } = event.syntax;
  if (model.events.some((other) => other !== event && other.syntax.range.start === range.start))
    throw new InputError(`${name} shares its declaration with another event; edit that in the text`);
  if (/[;"]|\/[/*]/.test(parameters ?? "")) throw new InputError("enter two values, with a comma between them");
  const mean = event.law ? meanDelay(event.law) : (event.value ?? 1);
  const text = law
    ? `event ${name} = ${law}(${parameters ?? WITH_MEAN[law](mean).map(roundDelay).join(", ")});`
    : `fdelay ${name} = ${spellDelay(roundDelay(mean))};`;
  const { value, law: written } = event.syntax;
  const [constant] = (value ? [value] : (written?.parameters ?? [])).flatMap(namesIn);
  draft.apply([{ range, text }]);
  if (constant && parameters === undefined) draft.notes.add(`${name} no longer follows ${constant.text}`);
}

function writeValue({ name, value }: EventSyntax, text: string): TextEdit {
  return value ? { range: value.range, text } : insertAt(name.range.end, ` = ${text}`);
}

/** Where the value stands of a constant that is this event's delay and nothing else. */
function ownConstant(
  text: string,
  { syntax: file, scope, modules }: Model,
  { syntax: { value }, module }: ModelEvent,
): Range | undefined {
  if (value?.kind !== "name") return undefined;
  const written = value.name;
  const name = modules[module].renaming.get(written.text) ?? written.text;
  const meaning = scope.meanings.get(name);
  if (meaning?.kind !== "constant" || meaning.syntax.type !== "double") return undefined;
  const aliases = modules.flatMap(({ renaming }) => [...renaming].flatMap(([from, to]) => (to === name ? from : [])));
  const names = new Set([name, ...aliases]);
  const isMentioned = [...expressionsOf(file), ...formulasOf(text)]
    .flatMap(namesIn)
    .some((mention) => mention !== written && names.has(mention.text));
  return isMentioned ? undefined : meaning.syntax.value?.range;
}

/** Copies of a module share one declaration. Each gets a constant for its delay, and renames it. */
function giveConstants(
  text: string,
  { modules, syntax: file }: Model,
  events: readonly ModelEvent[],
  spell: (event: ModelEvent) => string,
  taken: Set<string>,
): TextEdit[] {
  const constantOf = new Map<string, string>();
  for (const { name, module } of events) {
    const constant = freshName(`${name}_delay`, taken);
    taken.add(constant);
    constantOf.set(modules[module].name, constant);
  }
  return events.flatMap((event) => {
    const { name, syntax } = modules[event.module];
    const constant = constantOf.get(name) as string;
    const after = (file.constants.at(-1) ?? file.types[0]).range;
    const declaration = insertAfter(text, after, `const double ${constant} = ${spell(event)};`);
    if (!syntax.copy) return [declaration, writeValue(event.syntax, constant)];
    const { base, renames } = syntax.copy;
    return [
      declaration,
      insertAt(renames[renames.length - 1][1].range.end, `, ${constantOf.get(base.text)}=${constant}`),
    ];
  });
}
