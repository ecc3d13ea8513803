import type { Picture } from "../core/drawing/shapes.ts";
import { withoutNoise } from "../core/format.ts";
import type { Diagnostic } from "../core/source/diagnostic.ts";

export interface Column {
  readonly title: string;
  readonly isNumeric?: boolean;
}

/** All texts are plain: only html.ts knows markup. */
export type Block =
  | { readonly text: string }
  /** Why something is missing. */
  | { readonly gap: string }
  | { readonly heading: string }
  | { readonly picture: Picture; readonly caption: string }
  | { readonly columns: readonly Column[]; readonly rows: readonly (readonly string[])[] }
  | { readonly facts: readonly (readonly [name: string, value: string])[] };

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
  readonly headline: readonly Figure[];
  readonly warnings: readonly Diagnostic[];
  readonly sections: readonly Section[];
  readonly method: readonly Block[];
  /** A limit kept one of the main results from being found in full. */
  readonly limit?: string;
}

/** A `#` before a title marks a column of numbers. */
export function table(titles: readonly string[], rows: readonly (readonly string[])[]): Block {
  return { columns: titles.map((title) => ({ title: title.replace(/^#/, ""), isNumeric: title[0] === "#" })), rows };
}

/** Leaves out those without a value. */
export function facts(entries: Readonly<Record<string, string | false | undefined>>): Block {
  return { facts: Object.entries(entries).flatMap(([name, value]) => (value ? [[name, value] as const] : [])) };
}

export function spellAssignments(values: Readonly<Record<string, unknown>> = {}): string {
  return Object.entries(values)
    .map(([name, value]) => `${name} = ${withoutNoise(String(value))}`)
    .join(", ");
}
