import { InputError, LimitError } from "../../../core/runtime/errors.ts";
import type { Diagnostic } from "../../../core/source/diagnostic.ts";
import type { Positions } from "../../../core/text/layout-comment.ts";
import type { FormatId } from "../formats/format.ts";
import { readTreeDocument, type TreeDocument } from "../formats/read.ts";
import { findSurprises } from "../model/rules/surprises.ts";
import { hasRepair, isKeptInService, isMaintained, isStaticTree, isTimeless } from "../model/traits.ts";
import type { Semantics, TreeDraft } from "../model/tree.ts";

import { type Expansion, expandTree } from "../transform/expand.ts";
import { spellOut } from "../transform/subsystems.ts";
import { Labels } from "./labels.ts";
import { layOutTree } from "./layout.ts";
import { type Folding, outlineOf } from "./outline.ts";
import { breakByHand, type Pages, paginate } from "./pages.ts";
import { PAGE, type TreeLayout } from "./placed.ts";

export interface TreeTraits {
  readonly isStatic: boolean;
  /** No probability depends on time. */
  readonly isTimeless: boolean;
  readonly hasRepair: boolean;
  /** Its repair is more than that of independent events in a static tree. */
  readonly isMaintained: boolean;
  readonly isKeptInService: boolean;
}

/** A tree on one sheet or in pages: it has either `layout` or `pages`. */
export interface TreePicture {
  readonly draft: TreeDraft;
  readonly layout?: TreeLayout;
  readonly pages?: Pages;
  /** It is large enough for pages, or has a break by hand. */
  readonly isLarge: boolean;
}

/** A tree is large once its boxes, side by side, would be so many pages wide. */
const LARGE_PAGES = 5;

export function pictureOf(draft: TreeDraft, positions: Positions, folding: Folding): TreePicture {
  const outline = outlineOf(draft);
  const labels = new Labels(draft);
  let room = LARGE_PAGES * PAGE.width;
  for (const inputs of [outline.roots, ...outline.inputs.values()]) {
    for (const input of inputs) if (room >= 0) room -= labels.block(input).width;
  }
  const hasBreak = draft.elements.some((element) => outline.parents.has(element.name) && breakByHand(element));
  const isLarge = hasBreak || room < 0;
  // What the user has placed or folded belongs to one sheet.
  const isArranged = positions.size + folding.expanded.length + folding.collapsed.length > 0;
  const isPaged = isLarge && !folding.expandsAll && (folding.isPaged || hasBreak || !isArranged);
  return isPaged
    ? { draft, isLarge, pages: paginate(draft, "screen", outline) }
    : { draft, isLarge, layout: layOutTree(draft, positions, folding) };
}

/** What the IDE shows of a text before any analysis. It is plain data, so that a worker can make it for a large tree. */
export interface TreeView {
  readonly format: FormatId;
  readonly diagnostics: readonly Diagnostic[];
  /** Absent while the text has a syntax error. */
  readonly picture?: TreePicture;
  /** Absent unless the tree is well formed. */
  readonly traits?: TreeTraits;
}

/** What a pass refuses is one more thing to show. */
function expandForView(
  source: TreeDocument,
  semantics: Semantics,
): Partial<Expansion> & Pick<Expansion, "diagnostics"> {
  try {
    return expandTree(source, { semantics });
  } catch (error) {
    if (error instanceof InputError) return { draft: spellOut(source.draft).draft, diagnostics: error.diagnostics };
    if (!(error instanceof LimitError)) throw error;
    return { diagnostics: [{ severity: "error", message: error.message, range: { start: 0, end: 0 } }] };
  }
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
  const { format } = source;
  const { draft, tree, diagnostics } = expandForView(source, semantics);
  const picture = source.hasSyntaxErrors || !draft ? undefined : pictureOf(draft, source.positions, folding);
  if (!tree) return { format, picture, diagnostics: text.trim() === "" ? [] : diagnostics };
  const traits = {
    isStatic: isStaticTree(tree),
    isTimeless: isTimeless(tree),
    hasRepair: hasRepair(tree),
    isMaintained: isMaintained(tree),
    isKeptInService: isKeptInService(tree),
  };
  return { format, picture, traits, diagnostics: [...diagnostics, ...findSurprises(tree, semantics)] };
}
