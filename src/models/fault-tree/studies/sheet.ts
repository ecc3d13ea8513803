// Text from a spreadsheet or a CSV file: its cells, and what its columns mean.
import { InputError } from "../../../core/runtime/errors.ts";
import type { TreeDraft } from "../model/tree.ts";
import { type ColumnId, columnsOf, eventColumn, isValueColumn, valueKeys } from "./event-columns.ts";
import type { ValueKey } from "./event-values.ts";

/** The two mean times give the failure rate and the repair rate. */
export type Meaning = ColumnId | "name" | "mttf" | "mttr" | "ignored";

export interface SheetColumn {
  readonly heading: string;
  readonly meaning: Meaning;
  /** As the heading has it, such as "1/h". */
  readonly unit?: string;
}

export interface SheetRow {
  /** From 1, as the spreadsheet counts. */
  readonly number: number;
  readonly cells: readonly string[];
}

export interface Sheet {
  readonly columns: readonly SheetColumn[];
  readonly rows: readonly SheetRow[];
}

/** The cell that is pasted into: the events from it downwards, and the columns from it to the right. */
export interface SheetTarget {
  readonly names: readonly string[];
  readonly columns: readonly ColumnId[];
}

const WORDS: Partial<Record<Meaning, string>> = {
  name: "name|event|basic event|event name|event id|id",
  description: "description|label|event description",
  rate: "lambda|λ|failure rate|failure rate λ|failures",
  probability: "failure probability|probability of failure|pfd",
  repair: "μ|mu",
  mttf: "mttf|mtbf|mean time to failure|mean time between failures",
  mttr: "mttr|mean time to repair|repair time",
  "@source": "data source|reference",
};
const UNIT_AFTER_WORD =
  /^(.*?)\s*(?:[([](.*)[)\]]|(?:\sin\s|,)(.*)|((?:\s1)?\/.*|\sper\s.*|%|\s(?:fit|fpmh|h|hours|years)))$/;
const UNIT_CELL =
  /^[([].*[)\]]$|^(?:%|fits?|fpmh|h|hours?|y|years?|d|days?)$|^per\s|^(?:1|10\S+|1e-\d+)?\/\s*\p{L}+$|⁻¹$/iu;
const MOST_TITLE_ROWS = 30;
const SEPARATORS = ["\t", ";", ",", "|"];
const NUMBER_CELL = /^[+−-]?(?:\d[\d.,]*|[.,]\d+)(?:e[+-]?\d+)?\s*(?:%|\/?\s*[a-z]+)?$/i;

function vocabularyOf(draft: TreeDraft): Map<string, Meaning> {
  const events = draft.elements.filter((element) => element.role === "event");
  const keys = Object.entries(valueKeys()) as [ValueKey, { galileo: string }][];
  return new Map([
    ...keys.map(([id, { galileo }]) => [galileo, id]),
    ...columnsOf(events, []).map(({ id, title }) => [title.toLowerCase(), id]),
    ...keys.flatMap(([id]) => [id, eventColumn(id).title].map((word) => [word.toLowerCase(), id])),
    ...Object.entries(WORDS).flatMap(([meaning, words = ""]) => words.split("|").map((word) => [word, meaning])),
  ] as [string, Meaning][]);
}

function columnUnder(heading: string, vocabulary: ReadonlyMap<string, Meaning>): SheetColumn {
  const text = heading
    .normalize("NFKC")
    .toLowerCase()
    .replace(/[\s_]+/g, " ")
    .replace(/[:*]$/, "")
    .trim();
  const known = (word: string): Meaning | undefined =>
    vocabulary.get(word) ?? vocabulary.get(word.replaceAll("-", " "));
  const whole = known(text) ?? vocabulary.get(heading.toLowerCase());
  if (whole) return { heading, meaning: whole };
  if (/^(fits?|fpmh)$/.test(text)) return { heading, meaning: "rate", unit: text };
  const [, word = "", ...units] = UNIT_AFTER_WORD.exec(text) ?? [];
  const unit = units.find(Boolean)?.trim();
  // "Failure rate (λ)" says the same twice, and "(-)" that there is no unit.
  const isUnit = unit && unit !== "-" && !known(unit);
  return { heading, meaning: known(word) ?? "ignored", ...(isUnit && { unit }) };
}

function headedSheet(rows: readonly SheetRow[], draft: TreeDraft, words: Map<string, Meaning>): Sheet | undefined {
  const names = new Set(draft.elements.map(({ name }) => name));
  let best: Sheet | undefined;
  let most = 0;
  for (const [index, { cells }] of rows.slice(0, MOST_TITLE_ROWS).entries()) {
    const columns = cells.map((cell) => columnUnder(cell, words));
    const known = columns.filter(
      ({ meaning, heading }) => meaning !== "ignored" && !draft.parameters.includes(heading),
    );
    const isData = cells.some((cell, i) => names.has(cell) && columns[i].meaning === "ignored");
    if (isData && best) break;
    if (isData || known.length <= most || cells.some((cell) => NUMBER_CELL.test(cell) && known.length < 2)) continue;
    [best, most] = [{ columns, rows: rows.slice(index + 1) }, known.length];
  }
  return best && withUnitsRow(best, names);
}

/** Units may have a row of their own, under the headings. To pass over it would misread every number. */
function withUnitsRow(sheet: Sheet, names: ReadonlySet<string>): Sheet {
  const cells = sheet.rows[0]?.cells ?? [];
  const isNumeric = ({ meaning }: SheetColumn): boolean => /^mtt/.test(meaning) || meaning in valueKeys();
  const given = sheet.columns.flatMap((column, i) => (isNumeric(column) && cells[i] ? cells[i] : []));
  if (!given.some((cell) => UNIT_CELL.test(cell)) || cells.some((cell) => names.has(cell))) return sheet;
  const columns = sheet.columns.map((column, i) => {
    const unit = cells[i]?.replace(/^[([]|[)\]]$/g, "").toLowerCase();
    if (!isNumeric(column) || !unit || unit === "-" || column.unit) return column;
    return { ...column, heading: `${column.heading} (${unit})`, unit };
  });
  return { columns, rows: sheet.rows.slice(1) };
}

/** The column in which most names of the model stand, else the first that is headed so. */
function withNameColumn({ columns, rows }: Sheet, draft: TreeDraft): SheetColumn[] {
  const names = new Set(draft.elements.map(({ name }) => name));
  const scores = columns.map(({ meaning }, i) =>
    meaning === "name" || meaning === "ignored"
      ? rows.filter(({ cells }) => names.has(cells[i])).length + (meaning === "name" ? 0.5 : 0)
      : 0,
  );
  const most = scores.reduce((a, b) => Math.max(a, b), 0);
  const at = most > 0 ? scores.indexOf(most) : -1;
  return columns.map((column, i) => ({
    ...column,
    meaning: i === at ? "name" : column.meaning === "name" ? "ignored" : column.meaning,
  }));
}

const widthOf = (rows: readonly SheetRow[]): number =>
  rows.reduce((most, { cells }) => Math.max(most, cells.length), 0);
const isFilled = ({ cells }: SheetRow): boolean => cells.some((cell) => cell !== "");

async function tablesIn(written: string, isOneColumn: boolean): Promise<SheetRow[][]> {
  const { default: Papa } = await import("papaparse");
  const whole = written
    .replace(/^\ufeff/, "")
    .replace(/\r\n?/g, "\n")
    .replace(/\n$/, "");
  const [declaration = "", declared] = /^"?sep=(.)"?(?=\n)/i.exec(whole) ?? [];
  const text = whole.slice(declaration.length);
  const isNumbers = text
    .split("\n")
    .slice(1)
    .every((line) => line.trim() === "" || NUMBER_CELL.test(line.trim()));
  const isUnsplit = isOneColumn || (isNumbers && (text.includes("\n") || NUMBER_CELL.test(text.trim())));
  const parsed = (declared ? [declared] : isUnsplit ? ["\t"] : SEPARATORS).map((delimiter) => {
    const { data, errors } = Papa.parse<string[]>(text, { delimiter, newline: "\n" });
    // The apostrophe is how a saved table keeps text from running as a formula.
    const clean = (cell: string): string =>
      cell
        .trim()
        .replace(/^'(?=[=+@-])/, "")
        .normalize("NFC");
    return { errors, rows: data.map((cells, i) => ({ number: i + 1, cells: cells.map(clean) })) };
  });
  const split = ({ rows }: (typeof parsed)[number]): number => rows.filter(({ cells }) => cells.length > 1).length;
  const ranked = parsed.toSorted((a, b) => split(b) - split(a));
  const [error] = ranked[0].errors;
  if (error && !ranked.some((one) => one.errors.length === 0 && split(one) > 0))
    throw new InputError(`in row ${(error.row ?? 0) + 1}, a quotation mark is not closed where its cell ends`);
  return ranked.filter(({ errors }) => errors.length === 0).map(({ rows }) => rows);
}

/**
 * Headings say what the columns are. Without them, cells fill the table from the `target`; where there is none, the
 * columns mean nothing until the user says what they are.
 */
export async function readSheet(text: string, draft: TreeDraft, target?: SheetTarget): Promise<Sheet> {
  const words = vocabularyOf(draft);
  const isProse = target?.columns[0] !== undefined && !isValueColumn(target.columns[0]);
  const tables = await tablesIn(text, false);
  const known = (sheet?: Sheet): number => sheet?.columns.filter(({ meaning }) => meaning !== "ignored").length ?? 0;
  const [headed] = tables.map((rows) => headedSheet(rows, draft, words)).toSorted((a, b) => known(b) - known(a));
  const bare = (rows: SheetRow[]): Sheet => ({
    columns: Array.from({ length: widthOf(rows) }, () => ({ heading: "", meaning: "ignored" })),
    rows,
  });
  const found = headed ?? bare(tables[0]);
  if (!found.rows.some(isFilled)) throw new InputError("there are no rows with values");
  const columns = withNameColumn(found, draft);
  const nameAt = columns.findIndex(({ meaning }) => meaning === "name");
  const fromTarget = (column: SheetColumn, i: number): SheetColumn =>
    headed || i < 0 ? column : { ...column, meaning: target?.columns[i] ?? "ignored" };
  if (nameAt >= 0 || !target) {
    // Named numbers that are pasted on a description do not say which numbers they are.
    const meant = isProse ? columns : columns.map((column, i) => fromTarget(column, i - nameAt - 1));
    return { columns: meant, rows: found.rows.filter(isFilled) };
  }
  // Here a blank row keeps its place, and a comma in a sentence splits nothing.
  const block = isProse && !headed ? bare((await tablesIn(text, true))[0]) : found;
  return {
    columns: [{ heading: "Row of the table", meaning: "name" }, ...block.columns.map(fromTarget)],
    rows: block.rows.flatMap((row, i) =>
      isFilled(row) ? { ...row, cells: [target.names[i] ?? "", ...row.cells] } : [],
    ),
  };
}
