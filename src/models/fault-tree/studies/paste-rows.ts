// What a sheet would do to the basic events.
import { groupBy } from "../../../core/collections/group-by.ts";
import { isDecimal } from "../../../core/format.ts";
import { InputError } from "../../../core/runtime/errors.ts";
import { plainly } from "../../../core/source/problem.ts";
import { foldCopies } from "../editing/fold.ts";
import type { BasicEvent, DraftElement, TreeDraft, Value } from "../model/tree.ts";
import { parseRate, parseTime } from "../model/units.ts";
import {
  type ColumnId,
  cellOf,
  checkedEvent,
  eventColumn,
  isValueColumn,
  numberValue,
  plainCellOf,
  readValue,
  splitNumeral,
  withText,
} from "./event-columns.ts";
import { type EventValues, lifetimeFrom, type ValueKey, valuesOfEvent, withValues } from "./event-values.ts";
import type { Meaning, Sheet, SheetColumn } from "./sheet.ts";

export interface CellChange {
  readonly name: string;
  readonly column: ColumnId;
  readonly before: string;
  readonly after: string;
}

export interface Pasted {
  readonly draft: TreeDraft;
  readonly changes: readonly CellChange[];
  /** The names with values that the model lacks. */
  readonly unknown: readonly string[];
  /** Each names a row that is left out whole, and why. */
  readonly problems: readonly string[];
  /** The events that change with another copy of theirs, though the sheet does not ask for it. */
  readonly unnamed?: readonly string[];
  /** Why nothing can be changed. */
  readonly refusal?: string;
}

const MEAN_TIMES: Partial<Record<Meaning, ValueKey>> = { mttf: "rate", mttr: "repair" };
const POWERS: Readonly<Record<string, number>> = { thousand: 1e3, million: 1e6, billion: 1e9 };
const RATE_UNIT =
  /^(?:[x×]\s*)?(1e-\d+|1|failures?|f)?\s*(?:\/|per\s)\s*(1e\d+|\d+|thousand|million|billion)?\s*(\p{L}+)$/u;

/** An amount in a heading's unit of rate, such as "1/h", "per million hours" or "10⁻⁶/h", in the model's unit. */
function rateIn(amount: number, written: string, { about }: TreeDraft): number {
  const unit = written
    .replace(/10([⁻⁰¹²³⁴-⁹]+)/, (_, power: string) => `1e${power.normalize("NFKC")}`)
    .replaceAll("−", "-")
    .replace(/10\^|10(?=-)/, "1e")
    .replace(/^(\p{L}+)(?:⁻¹|\^?-1)$/u, "/$1")
    .replace("fpmh", "/1e6 h");
  if (/^fits?$/.test(unit)) return parseRate(`${amount} FIT`, about?.unit);
  const [, above, below = "1", span] = RATE_UNIT.exec(unit) ?? [];
  if (!span) throw new InputError(`"${written}" is no unit of a rate; use 1/h, 1/y or FIT`);
  return parseRate(`${(amount * (Number(above) || 1)) / (POWERS[below] ?? Number(below))}/${span}`, about?.unit);
}

function valueUnder({ meaning, unit }: SheetColumn, key: ValueKey, cell: string, draft: TreeDraft): Value {
  const [numeral = "", rest] = splitNumeral(cell) ?? [];
  const isBare = isDecimal(numeral) && rest === "";
  if (MEAN_TIMES[meaning]) {
    const time = parseTime(numeral ? `${numeral} ${rest || (unit ?? "")}` : cell, draft.about?.unit);
    if (!(time > 0)) throw new InputError(`a mean time must be above 0, and ${cell} is not`);
    return numberValue(1 / time);
  }
  if (!unit || key === "cost") return readValue(cell, key, draft);
  if (eventColumn(key).dimension === "rate") {
    const factor = rateIn(1, unit, draft);
    if (isBare) return factor === 1 ? readValue(cell, key, draft) : numberValue(rateIn(Number(numeral), unit, draft));
    const value = readValue(cell, key, draft);
    if (factor === 1 || value.expression.kind === "number") return value;
    throw new InputError(`the formula ${cell} cannot be converted from ${unit}`);
  }
  if (unit === "%" || key === "scale") return readValue(isBare ? `${numeral} ${unit}` : cell, key, draft);
  throw new InputError(`the heading has the unit "${unit}", and a ${eventColumn(key).title.toLowerCase()} has none`);
}

function eventFrom(name: string, old: DraftElement | undefined, given: Given, draft: TreeDraft): BasicEvent {
  if (old && old.role !== "event") throw new InputError(`this is a ${old.role}, not a basic event`);
  const values: EventValues = {};
  const texts: [ColumnId, string][] = [];
  for (const [column, cell] of given) {
    const id = MEAN_TIMES[column.meaning] ?? (column.meaning as ColumnId);
    if (!isValueColumn(id)) texts.push([id, cell]);
    else if (values[id]) throw new InputError(`two columns give its ${id}; ignore one`);
    else values[id] = valueUnder(column, id, cell, draft);
  }
  const lifetime = old?.lifetime ?? lifetimeFrom(name, values);
  if (!lifetime) throw new InputError("a new event needs a rate or a probability");
  const present: BasicEvent = old ?? { role: "event", name, lifetime };
  // A number that is only spelt otherwise keeps the file's spelling.
  for (const key of Object.keys(values) as ValueKey[]) {
    const before = valuesOfEvent(present)[key];
    if (before && Number(before.text) === Number(values[key]?.text)) values[key] = before;
    else if (present.house) throw new InputError("a house event is a switch, and takes no number");
  }
  const event = checkedEvent(withValues(present, values));
  if (event.lifetime.kind === "erlang" && given.some(([{ meaning }]) => meaning === "mttf"))
    throw new InputError("it has phases, so give the rate of a phase and not a mean time");
  return texts.reduce((noted, [id, text]) => withText(noted, id, text), event);
}

type Given = readonly (readonly [SheetColumn, string])[];

function keysOf(event: BasicEvent): ColumnId[] {
  const numbers = Object.entries(valuesOfEvent(event)).flatMap(([key, value]) => (value?.text ? key : []));
  return ["description", ...numbers, ...(event.attributes ?? []).map(({ key }) => `@${key}`)] as ColumnId[];
}

/** The cells in which two states of an event differ. */
export function cellChanges(old: BasicEvent | undefined, event: BasicEvent, from: TreeDraft, to = from): CellChange[] {
  return [...new Set([...(old ? keysOf(old) : []), ...keysOf(event)])]
    .filter((column) => (old ? plainCellOf(old, column) : "") !== plainCellOf(event, column))
    .map((column) => ({
      name: event.name,
      column,
      before: old ? cellOf(old, column, from) : "",
      after: cellOf(event, column, to),
    }));
}

/** An empty cell changes nothing. A name that differs only in letter case, from one element alone, means that one. */
export function pasteRows(draft: TreeDraft, { columns, rows }: Sheet, addsUnknown = false): Pasted {
  const elements = new Map(draft.elements.map((element) => [element.name, element]));
  const alike = groupBy(draft.elements, ({ name }) => name.toLowerCase());
  const nameAt = columns.findIndex(({ meaning }) => meaning === "name");
  if (nameAt < 0) return { draft, changes: [], unknown: [], problems: ["No column holds the events' names."] };
  const filled = rows.flatMap(({ number, cells }) => {
    const given: Given = columns.flatMap((column, i) =>
      cells[i] && column.meaning !== "name" && column.meaning !== "ignored" ? [[column, cells[i]] as const] : [],
    );
    const written = cells[nameAt] ?? "";
    const others = alike.get(written.toLowerCase());
    const name = others?.length === 1 ? others[0].name : written;
    const isHeadingAgain = written !== "" && given.every(([{ heading }, cell]) => heading === cell);
    return given.length > 0 && !isHeadingAgain ? { number, name, given, stray: cells.slice(columns.length) } : [];
  });
  const numbersIn = (given: Given): string[] =>
    given.flatMap(([{ meaning }, cell]) => (isValueColumn(meaning as ColumnId) ? cell : []));
  const hasDecimalCommas = filled.some(({ given }) =>
    numbersIn(given).some((cell) => /^(?:0,\d|[\d.]+,(?!\d{3}\b)\d)/.test(cell)),
  );
  const byName = groupBy(filled, ({ name }) => name);
  const [changes, unknown, problems]: [CellChange[], string[], string[]] = [[], [], []];
  for (const { number, name, given, stray } of filled) {
    try {
      if (!name) throw new InputError("there is no event for it");
      const twin = byName.get(name)?.find((other) => other.number !== number);
      if (twin) throw new InputError(`it is also in row ${twin.number}`);
      if (stray.some(Boolean)) throw new InputError(`"${stray.find(Boolean)}" is in no column`);
      const grouped =
        hasDecimalCommas && numbersIn(given).find((cell) => /^[1-9]\d{0,2}\.\d{3}(?![\d.,e])/i.test(cell));
      if (grouped)
        throw new InputError(`the point in ${grouped} may mark thousands, as other cells have decimal commas`);
      const old = elements.get(name);
      if (!old) unknown.push(name);
      if (!old && !addsUnknown) continue;
      const event = eventFrom(name, old, given, draft);
      const own = cellChanges(old as BasicEvent | undefined, event, draft);
      if (own.length > 0) elements.set(name, event);
      changes.push(...own);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      problems.push(`Row ${number}${name && `, ${name}`}: ${plainly(error)}`);
    }
  }
  const pasted = { draft: { ...draft, elements: [...elements.values()] }, changes, unknown, problems };
  return draft.written && changes.length > 0 ? withOtherCopies(draft, pasted) : pasted;
}

/** Only numbers can differ between the copies of a subsystem's event. All else reaches every copy. */
function withOtherCopies(before: TreeDraft, pasted: Pasted): Pasted {
  try {
    const old = new Map(before.elements.map((element) => [element.name, element]));
    const changes = foldCopies(before, { draft: pasted.draft }).draft.elements.flatMap((event) =>
      event.role === "event" ? cellChanges(old.get(event.name) as BasicEvent | undefined, event, before) : [],
    );
    const named = new Set(pasted.changes.map(({ name }) => name));
    return {
      ...pasted,
      changes,
      unnamed: [...new Set(changes.map(({ name }) => name).filter((name) => !named.has(name)))],
    };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return { ...pasted, draft: before, changes: [], refusal: plainly(error) };
  }
}
