import type { Diagnostic } from "../../../core/source/diagnostic.ts";
import type { Range } from "../../../core/source/range.ts";
import type { Positions } from "../../../core/text/layout-comment.ts";
import type { TreeDraft } from "./tree.ts";

/** One place where the text spells a name. The editor's symbols, and the places of messages, come from these. */
export interface NameUse {
  readonly name: string;
  /** With its quotes, if it has any. */
  readonly range: Range;
  readonly isDefinition?: boolean;
  /** Parameters and elements may share a name. */
  readonly isParameter?: boolean;
  /** The element in whose definition this mention stands. */
  readonly owner?: string;
}

/** What a text says. Whether that is a well-formed tree (undefined names, cycles, ranges) is checked later. */
export interface TreeReading {
  readonly draft: TreeDraft;
  readonly positions: Positions;
  readonly names: readonly NameUse[];
  readonly diagnostics: readonly Diagnostic[];
  /** The draft leaves out a part of the text, so it is neither checked nor rewritten. */
  readonly hasSyntaxErrors: boolean;
}
