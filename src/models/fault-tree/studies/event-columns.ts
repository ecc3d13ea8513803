// The basic events as a table: its columns, and a cell as text in both directions.
import { isDecimal } from "../../../core/format.ts";
import { InputError } from "../../../core/runtime/errors.ts";
import { oneLine } from "../formats/notes.ts";
import { EVENT_KEYS, type Key, LIFETIMES } from "../model/keys.ts";
import type { BasicEvent, TreeDraft, Value } from "../model/tree.ts";
import { hasRateUnit, parseRate, parseTime, spellRate, spellTime } from "../model/units.ts";
import { parametersOf, parseValue } from "../model/values/index.ts";
import { checkRanges } from "../model/values/ranges.ts";
import { type ValueKey, valuesOfEvent, withValues } from "./event-values.ts";

/** An attribute's column is its key after "@". */
export type ColumnId = ValueKey | "description" | `@${string}`;

export interface EventColumn {
  readonly id: ColumnId;
  readonly title: string;
  /** Absent in a column of text. */
  readonly key?: Key;
  readonly dimension?: "rate" | "time";
}

export type Setting = Pick<TreeDraft, "about" | "parameters">;

/** Where the key's own title is a keyword, which says little above a column. */
const TITLES: Partial<Record<ColumnId, string>> = {
  dormancy: "dormancy",
  scale: "scale",
  stddev: "deviation",
  noticedAfter: "noticed after",
  restoration: "restoration",
};
const DIMENSIONS: Partial<Record<ColumnId, "rate" | "time">> = { rate: "rate", repair: "rate", scale: "time" };
/** The drawing shows these. */
const DRAWN_ATTRIBUTES = ["undeveloped", "page"];

export function valueKeys(): Readonly<Record<ValueKey, Key>> {
  const lifetimes = Object.values(LIFETIMES).map(({ keys }) => keys);
  return Object.assign({}, LIFETIMES.exponential.keys, LIFETIMES.probability.keys, ...lifetimes, EVENT_KEYS);
}

export function isValueColumn(id: ColumnId): id is ValueKey {
  return id !== "description" && !id.startsWith("@");
}

export function eventColumn(id: ColumnId): EventColumn {
  const key = isValueColumn(id) ? valueKeys()[id] : undefined;
  const title = TITLES[id] ?? key?.title ?? id.replace(/^@/, "");
  return { id, title: title.charAt(0).toUpperCase() + title.slice(1), key, dimension: DIMENSIONS[id] };
}

/** Those that an event uses, and those that are `offered`. */
export function columnsOf(events: readonly BasicEvent[], offered: readonly ColumnId[]): EventColumn[] {
  const used = new Set<string>(offered);
  for (const event of events) {
    for (const [key, value] of Object.entries(valuesOfEvent(event))) if (value) used.add(key);
    for (const { key } of event.attributes ?? []) if (!DRAWN_ATTRIBUTES.includes(key)) used.add(`@${key}`);
  }
  const numbers = Object.keys(valueKeys()).filter((key) => used.has(key));
  const attributes = new Set(["@source", ...[...used].filter((id) => id.startsWith("@"))]);
  return (["description", ...numbers, ...attributes] as ColumnId[]).map(eventColumn);
}

/** Whether the event can take a value there. A rate and a probability may replace each other. */
export function hasCell(event: BasicEvent, id: ColumnId): boolean {
  if (!isValueColumn(id)) return true;
  if (event.house) return false;
  const { kind } = event.lifetime;
  if (id === "rate" || id === "probability") return kind === "probability" || "rate" in event.lifetime;
  if (id === "dormancy") return kind !== "probability" && kind !== "formula";
  return id in EVENT_KEYS ? LIFETIMES[kind].hasPhases : (id === "phases" ? "rate" : id) in event.lifetime;
}

/** As the file has it: a number is in the model's unit. */
export function plainCellOf(event: BasicEvent, id: ColumnId): string {
  if (isValueColumn(id)) return valuesOfEvent(event)[id]?.text ?? "";
  if (id === "description") return event.description ?? "";
  return event.attributes?.find(({ key }) => key === id.slice(1))?.text ?? "";
}

/** With its unit. `withCell` reads it back as the same number. */
export function cellOf(event: BasicEvent, id: ColumnId, { about, parameters }: Setting): string {
  const [plain, dimension] = [plainCellOf(event, id), DIMENSIONS[id]];
  if (!dimension || !about?.unit || !isDecimal(plain)) return plain;
  const spelt = (dimension === "rate" ? spellRate : spellTime)(Number(plain), about.unit);
  return spelt && hasRateUnit(spelt, parameters) ? spelt : plain;
}

const NUMERAL = /^([+-]?[\d.,](?:[\d.,'’]|\s(?=\d{3}))*)(e[+-]?\d+)?\s*(.*)$/is;

/** The number that a cell starts with, with a decimal point and no marks of thousands, and the rest of the cell. */
export function splitNumeral(cell: string): [numeral: string, rest: string] | undefined {
  const [, digits, exponent = "", rest] = NUMERAL.exec(cell.replaceAll("−", "-")) ?? [];
  if (digits === undefined) return undefined;
  if (!exponent && /^[+-]?[1-9]\d{0,2},\d{3}$/.test(digits)) {
    const [decimal, whole] = [digits.replace(",", "."), digits.replace(",", "")];
    throw new InputError(`the comma in ${digits} may mark decimals or thousands; write ${decimal} or ${whole}`);
  }
  if (/^[+-]?\d*[.,]?\d*$/.test(digits)) return [digits.replace(",", ".") + exponent, rest];
  const [, whole, mark, fraction] = /^([+-]?[1-9]\d{0,2}(\D)\d{3}(?:\2\d{3})*)(?:(?!\2)[.,](\d+))?$/.exec(digits) ?? [];
  if (whole === undefined) throw new InputError(`"${cell}" is not a number`);
  return [`${whole.replaceAll(mark, "")}${fraction ? `.${fraction}` : ""}${exponent}`, rest];
}

export function numberValue(exact: number): Value {
  const number = Number(exact.toPrecision(12));
  if (!Number.isFinite(number)) throw new InputError("the number is too large to compute with");
  return parseValue(number !== 0 && Math.abs(number) < 1e-3 ? number.toExponential() : String(number));
}

/** A number as people write it, with a unit or `%` where that makes sense, or a formula in the parameters. */
export function readValue(cell: string, id: ValueKey, { about, parameters }: Setting): Value {
  const [numeral, rest = ""] = splitNumeral(cell) ?? [];
  const text = numeral === undefined ? cell : `${numeral} ${rest}`.trim();
  const dimension = DIMENSIONS[id];
  if (rest === "%" && isDecimal(numeral ?? "")) {
    if (valueKeys()[id].domain === "between 0 and 1" || id === "dormancy") return numberValue(Number(numeral) / 100);
    throw new InputError(`${cell} is a probability or a share, and not a ${dimension ?? "value for this column"}`);
  }
  if (dimension && hasRateUnit(text, parameters))
    return numberValue((dimension === "rate" ? parseRate : parseTime)(text, about?.unit));
  // A date such as 1/2/2024 or 2024-01-02 would pass for arithmetic.
  const value = /^\d+([-/])\d+\1\d+$/.test(cell) ? undefined : formulaIn(text);
  if (value && parametersOf(value.expression).every((name) => parameters.includes(name))) return value;
  throw new InputError(`"${cell}" is not a number`);
}

function formulaIn(text: string): Value | undefined {
  try {
    return parseValue(text.replace(/\s*([-+*/^()])\s*/g, "$1"));
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

export function withText(event: BasicEvent, id: ColumnId, written: string): BasicEvent {
  const text = oneLine(written);
  if (id === "description") return { ...event, description: text || undefined };
  const [key, old] = [id.slice(1), event.attributes ?? []];
  const at = old.findIndex((attribute) => attribute.key === key);
  const attributes = old.toSpliced(at < 0 ? old.length : at, 1, ...(text ? [{ key, text }] : []));
  return { ...event, attributes: attributes.length > 0 ? attributes : undefined };
}

export function checkedEvent(event: BasicEvent): BasicEvent {
  const problem = checkRanges(event).find(({ severity }) => severity === "error");
  if (problem) throw new InputError(problem.message);
  const { lifetime } = event;
  if (lifetime.kind === "erlang" && !(Number.isInteger(lifetime.phases) && lifetime.phases > 0))
    throw new InputError("the number of phases is a whole number above 0");
  return event;
}

/** The event after typing this into its cell. An empty text takes away what is optional. */
export function withCell(event: BasicEvent, id: ColumnId, text: string, setting: Setting): BasicEvent {
  if (!isValueColumn(id)) return withText(event, id, text);
  if (text !== "") return checkedEvent(withValues(event, { [id]: readValue(text, id, setting) }));
  if (plainCellOf(event, id) === "") return event;
  if (id === "phases") return withValues(event, { phases: parseValue("1") });
  if (id in EVENT_KEYS) return withValues(event, { [id]: undefined });
  throw new InputError(`"${event.name}" needs its ${eventColumn(id).title.toLowerCase()}`);
}
