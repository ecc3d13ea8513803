import type { Diagnostic } from "../../../core/source/diagnostic.ts";
import type { TextEdit } from "../../../core/source/edits.ts";
import type { Positions } from "../../../core/text/layout-comment.ts";
import type { TreeReading } from "../model/reading.ts";
import type { OperatorKind, TreeDraft } from "../model/tree.ts";

export type FormatId = "galileo" | "json" | "open-psa";

/** What a format had to do beyond the draft. Rewriting adds to it. */
export interface SideEffects {
  /** For the user, as of a parameter that an event no longer follows. */
  readonly notes: string[];
  /** From names in the draft to those that the text will give. */
  readonly renamed: Map<string, string>;
}

export interface RewriteOptions {
  /** From old names to new ones, so that a renamed element keeps its place and its comments. */
  readonly renamed?: ReadonlyMap<string, string>;
  readonly renamedSubsystems?: ReadonlyMap<string, string>;
  /** Likewise for the elements of each subsystem, by its new name. Those of a new one come from the model. */
  readonly renamedWithin?: ReadonlyMap<string, ReadonlyMap<string, string>>;
  /** All positions, by the new names. Left out, the elements keep theirs. */
  readonly positions?: Positions;
  /** From new elements to those that they are copies of, for what the text holds and a draft does not. */
  readonly copied?: ReadonlyMap<string, string>;
  readonly effects?: SideEffects;
}

export interface Conversion {
  text: string;
  warnings: Diagnostic[];
}

export interface TreeFormat extends FormatCode {
  readonly id: FormatId;
  /** For people: "Galileo". */
  readonly title: string;
  /** With its dot. */
  readonly extension: string;
  /** The kinds of gate and link that it can hold. */
  readonly kinds: readonly OperatorKind[];
}

/** What the site loads only when a text needs it. */
export interface FormatCode {
  /** Bad syntax gives diagnostics. It throws only a LimitError, for a text that is too large. */
  read(text: string): TreeReading;
  /** An error, with `elements` and `range`, for each thing in the draft that this format cannot hold. */
  obstacles(draft: TreeDraft): Diagnostic[];
  /** A whole file, for a draft with no obstacles. */
  write(draft: TreeDraft, positions: Positions): string;
  /**
   * A well-formed tree as the tool behind this format reads it, with a warning for what had to change and for what
   * that tool will not understand. It is an InputError if the format cannot hold the tree.
   */
  export(draft: TreeDraft, positions: Positions): Conversion;
  /**
   * The least edits that make `text`, which has no syntax errors, say `wanted`, which has no obstacles.
   * `positions` is complete. The order of the elements need not be kept.
   */
  rewrite(text: string, wanted: TreeDraft, options: Required<RewriteOptions>): TextEdit[];
}
