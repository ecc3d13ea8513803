import { InputError } from "../../../core/runtime/errors.ts";
import type { TextEdit } from "../../../core/source/edits.ts";
import type { Point } from "../../../core/text/layout-comment.ts";
import { readTreeDocument } from "../formats/read.ts";
import { rewriteTree } from "../formats/rewrite.ts";
import type { Semantics, TreeDraft } from "../model/tree.ts";
import type { TreeChange } from "./gestures.ts";
import { refusalOf } from "./refusal.ts";

export interface PlacedChange extends TreeChange {
  /** Centres to store beside those there are, or "none" to forget them all. */
  readonly positions?: ReadonlyMap<string, Point> | "none";
}

export type TreeGesture = (draft: TreeDraft) => PlacedChange;

/** The text edits of a gesture. It is an InputError if the result would be a broken tree, or not fit the format. */
export function applyGesture(
  text: string,
  gesture: TreeGesture,
  semantics: Semantics,
): PlacedChange & { edits: TextEdit[] } {
  const source = readTreeDocument(text);
  if (source.hasSyntaxErrors) throw new InputError("the text has a syntax error; mend that first");
  const change = gesture(source.draft);
  const refusal = change.draft === source.draft ? undefined : refusalOf(source.draft, change.draft, semantics);
  if (refusal) throw new InputError(refusal);
  const positions =
    change.positions && new Map(change.positions === "none" ? [] : [...source.positions, ...change.positions]);
  return { ...change, edits: rewriteTree(source, change.draft, { renamed: change.renamed, positions }) };
}
