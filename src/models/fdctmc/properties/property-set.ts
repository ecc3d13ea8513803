import type { Context } from "../../../core/runtime/context.ts";
import { InputError, throwIfErrors } from "../../../core/runtime/errors.ts";
import type { Diagnostic } from "../../../core/source/diagnostic.ts";
import type { Range } from "../../../core/source/range.ts";
import type { MarkovQuery } from "../query.ts";
import { type PropertyFileSyntax, type PropertySyntax, parseProperties } from "../syntax/parse-property.ts";

/** A comment, so that the model stays valid for PRISM. */
export const PROPERTY_COMMENT = "//! property";
const PROPERTY_LINE = /^([ \t]*\/\/![ \t]*property\b[ \t]*)(.*)/gm;

export interface Property extends Partial<PropertySyntax> {
  readonly text: string;
  /** Of one that the model holds: its comment line. */
  readonly line?: Range;
  /** Its syntax errors. With any, it has no `value`. */
  readonly faults: readonly Diagnostic[];
}

/**
 * The properties of a model, of a property file and of a query. Their texts are laid end to end after the model's, so a
 * range alone tells where a fault lies, however late it shows.
 */
export class PropertySet {
  readonly definitions: Pick<PropertyFileSyntax, "constants" | "formulas" | "labels">;
  /** Those of the property file, or without one those of the model. */
  readonly stored: readonly Property[];
  readonly asked: readonly Property[];
  readonly warnings: Diagnostic[] = [];
  private readonly texts: { readonly start: number; readonly name: string; readonly text: string }[] = [];
  private readonly context?: Context;
  private end: number;

  constructor(modelText: string, query: Pick<MarkovQuery, "properties"> & { file?: NamedText }, context?: Context) {
    const { file, properties = [] } = query;
    [this.end, this.context] = [modelText.length + 1, context];
    const syntax = file && this.parse(file.text, this.append(file), false);
    throwIfErrors(this.placed(syntax?.diagnostics ?? []));
    this.definitions = syntax ?? { constants: [], formulas: [], labels: [] };
    this.stored =
      syntax?.properties.map((property) => ({ ...property, faults: [] })) ??
      [...modelText.matchAll(PROPERTY_LINE)].map(({ 0: whole, 1: lead, 2: text, index }) => ({
        ...this.parseLone(text, index + lead.length),
        line: { start: index, end: index + whole.length },
      }));
    const given = properties.map(
      (text) =>
        this.stored.find(({ name }) => name?.text === text.trim().normalize("NFC")) ??
        this.parseLone(text, this.append({ name: "--property", text })),
    );
    this.asked = given.length > 0 ? given : this.stored;
  }

  /** The same diagnostics, each with its own text and its place in that. */
  placed(diagnostics: readonly Diagnostic[]): Diagnostic[] {
    return diagnostics.map((diagnostic) => {
      const { range, origin } = diagnostic;
      const home = range && !origin ? this.texts.findLast(({ start }) => start <= range.start) : undefined;
      if (!home) return diagnostic;
      const { start, name, text } = home;
      return { ...diagnostic, range: shifted(range, -start), origin: { name, text }, fix: undefined };
    });
  }

  placing<T>(work: () => T): T {
    try {
      return work();
    } catch (error) {
      throw error instanceof InputError ? new InputError(this.placed(error.diagnostics)) : error;
    }
  }

  private append({ name, text }: NamedText): number {
    const start = this.end;
    this.texts.push({ start, name, text });
    this.end += text.length + 1;
    return start;
  }

  private parse(text: string, start: number, isLone: boolean): PropertyFileSyntax {
    const syntax = shifted(parseProperties(text, isLone, this.context), start);
    this.warnings.push(...syntax.warnings);
    return syntax;
  }

  private parseLone(text: string, start: number): Property {
    const { properties, diagnostics } = this.parse(text, start, true);
    return { ...(properties[0] ?? { text: text.trim() }), faults: diagnostics };
  }
}

export interface NamedText {
  readonly name: string;
  readonly text: string;
}

/** A copy of a syntax tree with all its ranges moved. An operator holds its operands twice, and they are copied once. */
function shifted<Node>(node: Node, by: number, copies = new Map<unknown, unknown>()): Node {
  if (typeof node !== "object" || node === null) return node;
  if ("start" in node && "end" in node) return { start: Number(node.start) + by, end: Number(node.end) + by } as Node;
  if (!copies.has(node)) {
    const copy = Array.isArray(node)
      ? node.map((item) => shifted(item, by, copies))
      : Object.fromEntries(Object.entries(node).map(([key, item]) => [key, shifted(item, by, copies)]));
    copies.set(node, copy);
  }
  return copies.get(node) as Node;
}
