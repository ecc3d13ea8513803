import { formatCount } from "../../../core/format.ts";
import { type Context, sparseCheckpoint } from "../../../core/runtime/context.ts";
import { InputError, LimitError } from "../../../core/runtime/errors.ts";
import type { Diagnostic } from "../../../core/source/diagnostic.ts";
import { replaceWith } from "../../../core/source/diagnostic.ts";
import type { Range } from "../../../core/source/range.ts";
import { rangeOf } from "../../../core/source/range.ts";
import type { Token } from "../../../core/text/scanner.ts";
import { closestName } from "../../../core/text/suggest.ts";
import type { SymbolInfo } from "../../../core/text/symbols.ts";
import { MAX_DIAGNOSTICS } from "../../../core/text/token-cursor.ts";
import type { Turn, Variable } from "../model.ts";

/** The sizes of a model once its arrays and its `par` statements are expanded. */
const SIZE_LIMITS = { variables: 10_000, threads: 10_000, "statements and operands": 1_000_000 } as const;

export type Meaning =
  | { readonly kind: "constant"; readonly value: number }
  | { readonly kind: "variable"; readonly cells: readonly Variable[]; readonly isArray: boolean }
  | { readonly kind: "scheduler" }
  | { readonly kind: "state"; readonly index: number }
  /** Its declaration has an error, which is reported there and not again at each use. */
  | { readonly kind: "broken" };

interface SymbolRecord extends Omit<SymbolInfo, "references"> {
  readonly references: Map<number, Range>;
}

/** What the compiler finds out. The body of a `par` is compiled many times, so all is keyed by its place. */
export class Findings {
  private readonly errors = new Map<number | undefined, Diagnostic>();
  private readonly records = new Map<number, SymbolRecord>();
  private readonly sizes = { variables: 0, threads: 0, "statements and operands": 0 };

  private readonly checkpoint: () => void;

  constructor(context?: Context) {
    this.checkpoint = sparseCheckpoint(context);
  }

  get diagnostics(): Diagnostic[] {
    return [...this.errors.values()].sort((a, b) => (a.range?.start ?? 0) - (b.range?.start ?? 0));
  }

  get symbols(): SymbolInfo[] {
    return [...this.records.values()].map((record) => ({ ...record, references: [...record.references.values()] }));
  }

  get isFull(): boolean {
    return this.errors.size >= MAX_DIAGNOSTICS;
  }

  /** Runs one piece of the compiler, and keeps its error if it has one. */
  attempt<Result>(work: () => Result): Result | undefined {
    this.checkpoint();
    try {
      return work();
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      for (const diagnostic of error.diagnostics) this.report(diagnostic);
      return undefined;
    }
  }

  report(diagnostic: Diagnostic): void {
    if (!this.isFull) this.errors.set(diagnostic.range?.start, diagnostic);
  }

  count(what: keyof typeof SIZE_LIMITS, added = 1): void {
    this.checkpoint();
    this.sizes[what] += added;
    if (this.sizes[what] <= SIZE_LIMITS[what]) return;
    const message = `size limit: the model has more than ${formatCount(SIZE_LIMITS[what])} ${what}; try a smaller one`;
    throw new LimitError("size", message);
  }

  recordOf(name: Token, kind: string, detail: string): SymbolRecord {
    this.checkpoint();
    const fresh = { name: name.text, kind, detail, definition: rangeOf(name), references: new Map() };
    const record = this.records.get(name.start) ?? fresh;
    this.records.set(name.start, record);
    return record;
  }
}

export class Scope {
  readonly findings: Findings;
  /** Set inside a scheduler. */
  readonly turn?: Turn;
  private readonly parent?: Scope;
  private readonly names = new Map<string, { meaning: Meaning; record: SymbolRecord }>();

  constructor(findings: Findings, parent?: Scope, turn?: Turn) {
    this.findings = findings;
    this.parent = parent;
    this.turn = turn;
  }

  child(turn?: Turn): Scope {
    return new Scope(this.findings, this, turn);
  }

  declare(name: Token, meaning: Meaning, kind: string, detail: string): void {
    const earlier = this.find(name.text);
    if (earlier) {
      const message = `"${name.text}" is already declared, as a ${earlier.record.kind}`;
      this.findings.report({ severity: "error", message, range: rangeOf(name) });
    } else {
      this.names.set(name.text, { meaning, record: this.findings.recordOf(name, kind, detail) });
    }
  }

  has(name: string): boolean {
    return this.find(name) !== undefined;
  }

  /** Also records the use. It throws an error without diagnostics for a broken name. */
  resolve(name: Token): Exclude<Meaning, { kind: "broken" }> {
    const entry = this.find(name.text);
    if (!entry) throw new InputError(this.findings.isFull ? [] : [this.notDeclared(name)]);
    entry.record.references.set(name.start, rangeOf(name));
    if (entry.meaning.kind === "broken") throw new InputError([]);
    return entry.meaning;
  }

  private find(name: string): { meaning: Meaning; record: SymbolRecord } | undefined {
    return this.names.get(name) ?? this.parent?.find(name);
  }

  private visibleNames(): string[] {
    return [...this.names.keys(), ...(this.parent?.visibleNames() ?? [])];
  }

  private notDeclared(name: Token): Diagnostic {
    const range = rangeOf(name);
    const message = `"${name.text}" is not declared`;
    const truth = ["true", "false"].find((word) => word === name.text.toLowerCase());
    const closest = truth ?? closestName(name.text, this.visibleNames());
    if (closest === undefined) return { severity: "error", message, range };
    const fix = replaceWith(range, closest);
    return { severity: "error", message: `${message}; did you mean "${closest}"?`, range, fix };
  }
}
