import type { Rational } from "../../../core/algebra/rational.ts";
import { InputError } from "../../../core/runtime/errors.ts";
import { replaceWith } from "../../../core/source/diagnostic.ts";
import type { Range } from "../../../core/source/range.ts";
import { rangeOf } from "../../../core/source/range.ts";
import type { Token } from "../../../core/text/scanner.ts";
import { closestName } from "../../../core/text/suggest.ts";
import type { SymbolInfo } from "../../../core/text/symbols.ts";
import type { Update } from "../model.ts";
import type { Term } from "../terms.ts";

export type Meaning =
  | { readonly kind: "constant"; readonly value: Rational }
  | { readonly kind: "attribute" | "parameter" | "location" | "state"; readonly index: number }
  | { readonly kind: "def" | "property"; readonly body: Term; readonly arity: number; readonly isTemporal: boolean }
  | { readonly kind: "action"; readonly updates: readonly Update[] }
  /** Its declaration has an error. */
  | { readonly kind: "broken name" };

interface Entry {
  readonly meaning: Meaning;
  readonly symbol: SymbolInfo & { readonly references: Range[] };
}

export function errorAt(place: Range, message: string): InputError {
  return new InputError(message, rangeOf(place));
}

export function describeKind({ kind }: Meaning): string {
  return `${kind.startsWith("a") ? "an" : "a"} ${kind}`;
}

/** The one namespace of a file, and the parameters of the def that is being read. */
export class Scope {
  readonly symbols: SymbolInfo[] = [];
  private readonly names = new Map<string, Entry>();
  private readonly parameters = new Map<string, Entry>();
  private readonly allNames: ReadonlySet<string>;

  /** `allNames` are those that the file declares anywhere. */
  constructor(allNames: ReadonlySet<string>) {
    this.allNames = allNames;
  }

  has(name: string): boolean {
    return this.names.has(name);
  }

  declare(name: Token, meaning: Meaning, detail?: string): void {
    const table = meaning.kind === "parameter" ? this.parameters : this.names;
    const earlier = table.get(name.text);
    if (earlier)
      throw errorAt(name, `"${name.text}" is declared twice: it is already ${describeKind(earlier.meaning)}`);
    const symbol = { name: name.text, kind: meaning.kind, detail, definition: rangeOf(name), references: [] };
    table.set(name.text, { meaning, symbol });
    this.symbols.push(symbol);
  }

  withParameters<Result>(parameters: readonly Token[], read: () => Result): Result {
    try {
      for (const [index, name] of parameters.entries()) this.declare(name, { kind: "parameter", index });
      return read();
    } finally {
      this.parameters.clear();
    }
  }

  /** Also records the use. A name whose declaration failed throws an error with no message of its own. */
  resolve(name: Token, wanted = "name"): Meaning {
    const entry = this.parameters.get(name.text) ?? this.names.get(name.text);
    if (!entry) throw this.unknown(name, wanted);
    entry.symbol.references.push(rangeOf(name));
    if (entry.meaning.kind === "broken name") throw new InputError([]);
    return entry.meaning;
  }

  /** The number of an attribute, or of a location or state. */
  indexOf(name: Token, wanted: "attribute" | "location"): number {
    const meaning = this.resolve(name, wanted);
    if ("index" in meaning && (meaning.kind === "state" ? "location" : meaning.kind) === wanted) return meaning.index;
    throw errorAt(name, `"${name.text}" is ${describeKind(meaning)}, not ${describeKind({ kind: wanted, index: 0 })}`);
  }

  private unknown(name: Token, wanted: string): InputError {
    if (this.allNames.has(name.text)) {
      return errorAt(name, `unknown ${wanted} "${name.text}": a name can be used only after its declaration`);
    }
    const meant = closestName(name.text, [...this.parameters.keys(), ...this.names.keys()]);
    const range = rangeOf(name);
    const message = `unknown ${wanted} "${name.text}"${meant ? `; did you mean "${meant}"?` : ""}`;
    const fix = meant ? replaceWith(range, meant) : undefined;
    return new InputError([{ severity: "error", message, range, fix }]);
  }
}
