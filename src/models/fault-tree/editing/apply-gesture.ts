import { InputError } from "../../../core/runtime/errors.ts";
import type { TextEdit } from "../../../core/source/edits.ts";
import type { SideEffects } from "../formats/format.ts";
import { readTreeDocument } from "../formats/read.ts";
import { newNames } from "../formats/renaming.ts";
import { rewriteTree } from "../formats/rewrite.ts";
import type { Semantics, TreeDraft } from "../model/tree.ts";
import { consequencesOf } from "./consequences.ts";
import type { TreeChange } from "./gestures.ts";
import { refusalOf } from "./refusal.ts";

export type TreeGesture = (draft: TreeDraft) => TreeChange;

export interface AppliedGesture {
  readonly draft: TreeDraft;
  readonly edits: readonly TextEdit[];
  readonly selection?: readonly string[];
  /** All that it did beyond what it was asked, for the user. */
  readonly notes: readonly string[];
  /** The elements that have another name now or, being gone, none. */
  readonly fates: ReadonlyMap<string, string | undefined>;
}

/** The text edits of a gesture. It is an InputError if the result would be a broken tree, or not fit the format. */
export function applyGesture(text: string, gesture: TreeGesture, semantics: Semantics): AppliedGesture {
  const source = readTreeDocument(text);
  if (source.hasSyntaxErrors) throw new InputError("the text has a syntax error; mend that first");
  const change = gesture(source.draft);
  const { draft, renamed = new Map(), copied, selection, notes = [] } = change;
  const isSame = draft === source.draft;
  if (isSame && !change.positions) return { draft, edits: [], selection, notes, fates: new Map() };
  const refusal = isSame ? undefined : refusalOf(source.draft, draft, semantics);
  if (refusal) throw new InputError(refusal);
  const positions =
    change.positions && new Map(change.positions === "none" ? [] : [...source.positions, ...change.positions]);
  const effects: SideEffects = { notes: [], renamed: new Map() };
  const edits = rewriteTree(source, draft, { renamed, positions, copied, effects });

  const [newName, names] = [newNames(renamed), new Set(draft.elements.map(({ name }) => name))];
  const asRead = (name: string): string => effects.renamed.get(name) ?? name;
  const fates = source.draft.elements.flatMap(({ name: old }) => {
    const name = newName(old);
    const fate = name !== undefined && names.has(name) ? asRead(name) : undefined;
    return fate === old ? [] : [[old, fate] as const];
  });
  return {
    draft,
    edits,
    selection: selection?.map(asRead),
    notes: [...notes, ...consequencesOf(source.draft, change), ...effects.notes],
    fates: new Map(fates),
  };
}
