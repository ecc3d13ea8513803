import { InputError } from "../../../core/runtime/errors.ts";
import { didYouMean } from "../../../core/text/suggest.ts";
import type { BasicEvent, DraftElement, TreeDraft, Value } from "../model/tree.ts";
import { parametersOf, parseValue } from "../model/values/index.ts";
import { checkRanges } from "../model/values/ranges.ts";
import { type EventValues, lifetimeFrom, VALUE_KEYS, type ValueKey, withValues } from "./event-values.ts";

type Heading = ValueKey | "name" | "ignored";

const HEADINGS: ReadonlyMap<string, Heading> = new Map<string, Heading>([
  ...VALUE_KEYS.map((key) => [key, key] as const),
  ...["name", "event", "basic event", "id"].map((word) => [word, "name"] as const),
  ...["lifetime", "label", "description", "comment", ""].map((word) => [word, "ignored"] as const),
  ["lambda", "rate"],
  ["λ", "rate"],
  ["failure rate", "rate"],
  ["prob", "probability"],
  ["deviation", "stddev"],
  ["dorm", "dormancy"],
  ["repair rate", "repair"],
]);

export interface Pasted {
  readonly draft: TreeDraft;
  readonly changed: readonly string[];
  readonly added: readonly string[];
}

/** The cells of text from a spreadsheet or a CSV file. Blank rows are dropped. */
export function splitRows(text: string): string[][] {
  const isOneNumberEach = /^[\d\s,.eE+-]*$/.test(text);
  const separator = ["\t", ";", ","].find((mark) => text.includes(mark) && (mark !== "," || !isOneNumberEach)) ?? "\t";
  const cell = new RegExp(`(?:^|${separator})(?:"((?:[^"]|"")*)"(?=${separator}|$)|([^${separator}]*))`, "g");
  const cellsOf = (line: string): string[] =>
    [...` ${line}`.replace(/^ (?=")/, "").matchAll(cell)].map(([, quoted, bare]) =>
      (quoted?.replaceAll('""', '"') ?? bare).trim().normalize("NFC"),
    );
  return text
    .split(/\r\n?|\n/)
    .map(cellsOf)
    .filter((cells) => cells.some((content) => content !== ""));
}

/**
 * Puts rows of values into the events that they name, and adds the events that are new. A first row of headings says
 * what the columns are; without one they are the name and then `columns`. An empty cell changes nothing. One bad cell
 * refuses it all.
 */
export function pasteRows(
  draft: TreeDraft,
  rows: readonly (readonly string[])[],
  columns: readonly ValueKey[],
): Pasted {
  const elements = new Map<string, DraftElement>(draft.elements.map((element) => [element.name, element]));
  const headings = rows.length > 0 ? headingsOf(rows[0], draft.parameters) : undefined;
  const layout: readonly Heading[] = headings ?? ["name", ...columns];
  const [changed, added] = [new Set<string>(), new Set<string>()];
  for (const [index, cells] of rows.entries()) {
    if (headings && index === 0) continue;
    try {
      const name = cells[layout.indexOf("name")];
      if (!name) throw new InputError("the event has no name");
      if (changed.has(name) || added.has(name)) throw new InputError(`"${name}" is listed twice`);
      const event = eventFrom(name, elements.get(name), valuesIn(cells, layout, draft.parameters));
      (elements.has(name) ? changed : added).add(name);
      elements.set(name, event);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      throw new InputError(`nothing was pasted: in row ${index + 1}, ${error.message}`);
    }
  }
  return { draft: { ...draft, elements: [...elements.values()] }, changed: [...changed], added: [...added] };
}

function headingsOf(cells: readonly string[], parameters: readonly string[]): Heading[] | undefined {
  const headings = cells.map((cell) => HEADINGS.get(cell.toLowerCase()));
  const isKey = (heading: Heading | undefined, i: number): boolean =>
    VALUE_KEYS.some((key) => key === heading) && !parameters.includes(cells[i]);
  if (!headings.some(isKey)) return undefined;
  if (!headings.includes("name"))
    headings[0] = headings[0] === undefined || headings[0] === "ignored" ? "name" : headings[0];
  const unknown = cells.find((_, i) => headings[i] === undefined);
  if (unknown === undefined) return headings as Heading[];
  const advice = didYouMean(unknown, HEADINGS.keys()) || `; use name, ${VALUE_KEYS.join(", ")}`;
  throw new InputError(`nothing was pasted: there is no column "${unknown}"${advice}`);
}

function valuesIn(cells: readonly string[], layout: readonly Heading[], parameters: readonly string[]): EventValues {
  const values: EventValues = {};
  for (const [i, cell] of cells.entries()) {
    const heading = layout[i];
    if (cell === "" || heading === "name" || heading === "ignored") continue;
    if (heading === undefined) throw new InputError(`"${cell}" is in no column`);
    values[heading] = valueIn(cell, parameters);
  }
  return values;
}

function valueIn(cell: string, parameters: readonly string[]): Value {
  if (/^[1-9]\d{0,2},\d{3}$/.test(cell)) throw new InputError(`the comma in ${cell} may mark decimals or thousands`);
  const value = parseValue(cell.replace(/^(-?\d+),(\d+(?:e[+-]?\d+)?)$/i, "$1.$2"));
  if (parametersOf(value.expression).every((name) => parameters.includes(name))) return value;
  throw new InputError(`"${cell}" is not a number`);
}

function eventFrom(name: string, old: DraftElement | undefined, values: EventValues): BasicEvent {
  if (old && old.role !== "event") throw new InputError(`"${name}" is a ${old.role}, not a basic event`);
  const lifetime = old?.lifetime ?? lifetimeFrom(name, values);
  if (!lifetime) throw new InputError(`the new event "${name}" needs a rate or a probability`);
  const event = withValues(old ?? { role: "event", name, lifetime }, values);
  const problem = checkRanges(event).find(({ severity }) => severity === "error");
  if (problem) throw new InputError(problem.message);
  return event;
}
