import type { Range } from "../source/range.ts";

/** A declared name and its uses. Hover, completion, go to definition and rename all derive from these. */
export interface SymbolInfo {
  readonly name: string;
  /** For people: "basic event", "high variable". */
  readonly kind: string;
  /** One plain sentence for the hover. */
  readonly detail?: string;
  /** The name as written in its declaration, with its quotes if it has any. */
  readonly definition: Range;
  /** Every other mention. */
  readonly references: readonly Range[];
}
