import { InputError, LimitError } from "../../../core/runtime/errors.ts";
import type { TextEdit } from "../../../core/source/edits.ts";
import type { SideEffects } from "../formats/format.ts";
import { readTreeDocument } from "../formats/read.ts";
import { newNames } from "../formats/renaming.ts";
import { rewriteTree } from "../formats/rewrite.ts";
import type { Semantics, TreeDraft } from "../model/tree.ts";
import { spellOut } from "../transform/subsystems.ts";
import { MODEL } from "./bodies.ts";
import { consequencesOf } from "./consequences.ts";
import { foldCopies } from "./fold.ts";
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

/** What gestures act on. */
export function draftWithCopies(written: TreeDraft): TreeDraft {
  try {
    const { draft, errors } = spellOut(written);
    if (errors.length > 0) throw new InputError(`${errors[0].message}; mend that in the text first`);
    return draft;
  } catch (error) {
    throw error instanceof LimitError ? new InputError(error.message) : error;
  }
}

/** The text edits of a gesture. It is an InputError if the result would be a broken tree, or not fit the format. */
export function applyGesture(text: string, gesture: TreeGesture, semantics: Semantics): AppliedGesture {
  const source = readTreeDocument(text);
  if (source.hasSyntaxErrors) throw new InputError("the text has a syntax error; mend that first");
  const before = draftWithCopies(source.draft);
  const made = gesture(before);
  const change = before.written && !made.rewriting && made.draft !== before ? foldCopies(before, made) : made;
  const { draft, renamed = new Map(), copied, selection, notes = [] } = change;
  const isSame = draft === before;
  if (isSame && !change.positions) return { draft, edits: [], selection, notes, fates: new Map() };
  const refusal = isSame ? undefined : refusalOf(before, draft, semantics);
  if (refusal) throw new InputError(refusal);
  const [newName, names] = [newNames(renamed), new Set(draft.elements.map(({ name }) => name))];
  const positions =
    change.positions && new Map(change.positions === "none" ? [] : [...source.positions, ...change.positions]);
  const effects: SideEffects = { notes: [], renamed: new Map() };
  const { written = draft.written ?? draft, renamings = new Map(), renamedSubsystems } = change.rewriting ?? {};
  // Copies have positions under their own names, of which the text knows nothing.
  const followed = [...source.positions].flatMap(([old, point]) => {
    const name = newName(old);
    return name !== undefined && names.has(name) ? [[name, point] as const] : [];
  });
  const own = change.rewriting
    ? {
        renamed: renamings.get(MODEL),
        renamedWithin: renamings,
        renamedSubsystems,
        positions: positions ?? new Map(followed),
      }
    : { renamed, positions };
  const edits = rewriteTree(source, written, { ...own, copied, effects });

  const asRead = (name: string): string => effects.renamed.get(name) ?? name;
  const fates = before.elements.flatMap(({ name: old }) => {
    const name = newName(old);
    const fate = name !== undefined && names.has(name) ? asRead(name) : undefined;
    return fate === old ? [] : [[old, fate] as const];
  });
  return {
    draft,
    edits,
    selection: selection?.map(asRead),
    // Open-PSA tells of parameters itself, since it may change one in the place of detaching an event from it.
    notes: [...notes, ...consequencesOf(before, change, source.format !== "open-psa"), ...effects.notes],
    fates: new Map(fates),
  };
}
