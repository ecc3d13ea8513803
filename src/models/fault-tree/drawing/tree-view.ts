import type { Diagnostic } from "../../../core/source/diagnostic.ts";
import type { FormatId } from "../formats/format.ts";
import { readTreeDocument } from "../formats/read.ts";
import { findSurprises } from "../model/rules/surprises.ts";
import { isStaticTree, isTimeless } from "../model/traits.ts";
import type { Semantics, TreeDraft } from "../model/tree.ts";
import { expandTree } from "../transform/expand.ts";
import { layOutTree, type TreeLayout } from "./layout.ts";
import type { Folding } from "./outline.ts";

export interface TreeTraits {
  readonly isStatic: boolean;
  /** No probability depends on time. */
  readonly isTimeless: boolean;
  readonly hasRepair: boolean;
}

/** What the IDE shows of a text before any analysis. It is plain data, so that a worker can make it for a large tree. */
export interface TreeView {
  readonly format: FormatId;
  readonly diagnostics: readonly Diagnostic[];
  /** Absent while the text has a syntax error. */
  readonly picture?: { readonly draft: TreeDraft; readonly layout: TreeLayout };
  /** Absent unless the tree is well formed. */
  readonly traits?: TreeTraits;
}

export function viewTree({
  text,
  semantics,
  folding,
}: {
  text: string;
  semantics: Semantics;
  folding: Folding;
}): TreeView {
  const source = readTreeDocument(text);
  const { format, draft } = source;
  const { tree, diagnostics } = expandTree(source, { semantics });
  const picture = source.hasSyntaxErrors ? undefined : { draft, layout: layOutTree(draft, source.positions, folding) };
  if (!tree) return { format, picture, diagnostics: text.trim() === "" ? [] : diagnostics };
  const hasRepair = tree.elements.some((element) => element.role === "event" && element.repair !== undefined);
  const traits = { isStatic: isStaticTree(tree), isTimeless: isTimeless(tree), hasRepair };
  return { format, picture, traits, diagnostics: [...diagnostics, ...findSurprises(tree, semantics)] };
}
