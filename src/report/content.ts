import type { Picture } from "../core/drawing/shapes.ts";
import { withoutNoise } from "../core/format.ts";
import type { Diagnostic } from "../core/source/diagnostic.ts";

export interface Column {
  readonly title: string;
  readonly isNumeric?: boolean;
}

/** A line break in a cell is kept. */
export interface Table {
  readonly columns: readonly Column[];
  readonly rows: readonly (readonly string[])[];
  /** Of more rows than this, or by default than 300, the middle is left out. */
  readonly mostRows?: number;
}

export type Facts = readonly (readonly [name: string, value: string])[];

/** All texts are plain: only html.ts knows markup. */
export type Block =
  | { readonly text: string }
  /** Why something is missing. */
  | { readonly gap: string }
  | { readonly heading: string }
  | { readonly picture: Picture; readonly caption: string }
  /** A picture that is made to fit the paper, and is listed in the contents. Small ones share a page. */
  | { readonly sheet: Picture; readonly title: string }
  | { readonly items: readonly string[] }
  | Table
  | { readonly facts: Facts };

export interface Section {
  readonly title: string;
  readonly blocks: readonly Block[];
}

export interface Figure {
  readonly label: string;
  readonly value: string;
  /** How good it is. */
  readonly note: string;
}

/** What a kind of model has to say. */
export interface ReportContent {
  /** Makes it a document to sign. Without a title, the file's name serves. */
  readonly titleBlock?: { readonly title?: string; readonly revision?: string; readonly facts: Facts };
  readonly headline: readonly Figure[];
  /** Under the headline. */
  readonly summary?: readonly Block[];
  readonly warnings: readonly Diagnostic[];
  readonly sections: readonly Section[];
  readonly method: readonly Block[];
  /** A limit kept one of the main results from being found in full. */
  readonly limit?: string;
}

/** A `#` before a title marks a column of numbers. */
export function table(titles: readonly string[], rows: readonly (readonly string[])[]): Table {
  return { columns: titles.map((title) => ({ title: title.replace(/^#/, ""), isNumeric: title[0] === "#" })), rows };
}

/** Leaves out the columns that are empty. */
export function tableOfUsed(titles: readonly string[], rows: readonly (readonly string[])[], mostRows?: number): Table {
  const isUsed = titles.map((_, column) => rows.some((row) => row[column] !== ""));
  const used = (cells: readonly string[]): string[] => cells.filter((_, column) => isUsed[column]);
  return { ...table(used(titles), rows.map(used)), mostRows };
}

/** Leaves out those without a value. */
export function facts(entries: Readonly<Record<string, string | false | undefined>>): { readonly facts: Facts } {
  return { facts: Object.entries(entries).flatMap(([name, value]) => (value ? [[name, value] as const] : [])) };
}

export function spellAssignments(values: Readonly<Record<string, unknown>> = {}): string {
  return Object.entries(values)
    .map(([name, value]) => `${name} = ${withoutNoise(String(value))}`)
    .join(", ");
}
