import { createStore, type StoreApi } from "zustand/vanilla";
import { applyEdits, editsBetween, invertEdits, type TextEdit } from "../../core/source/edits.ts";
import type { StoredView } from "../../core/view-state.ts";
import type { KindId } from "../../models/kinds.ts";

/** All that is kept of an open model. */
export interface DocumentContent {
  readonly name: string;
  readonly text: string;
  readonly view: StoredView;
}

export interface DocumentState extends DocumentContent {
  readonly canUndo: boolean;
  readonly canRedo: boolean;
  /** Whether the last edit was typed in the editor, so that more is likely to follow at once. */
  readonly isTyped: boolean;
  /** What a field's draft would make of the text, and the view entries it would set. Neither is saved or undone. */
  readonly preview?: Preview;
}

type Preview = Pick<DocumentContent, "text" | "view">;

export type View = DocumentContent["view"];

/** What an edit does to the view, as when a what-if follows a rename. Undo and redo do it with the text. */
export interface ViewChange {
  readonly forward: (view: View) => View;
  readonly back: (view: View) => View;
}

export interface EditOptions {
  /** Edits of one group that follow each other closely are one undo step: typing, or the drag of a slider. */
  readonly group?: string;
  readonly view?: ViewChange;
}

interface Batch {
  readonly edits: readonly TextEdit[];
  readonly view?: ViewChange;
}

/** Each entry undoes one edit; they are applied last to first. */
type Step = Batch[];

function inverseOf(text: string, { edits, view }: Batch): Batch {
  return { edits: invertEdits(text, edits), view: view && { forward: view.back, back: view.forward } };
}

const GROUP_MILLISECONDS = 900;
const MAX_STEPS = 1000;

/** The text that the canvas and the editor both show, with their one undo history. */
export class ModelDocument {
  readonly id: string;
  readonly kind: KindId;
  readonly store: StoreApi<DocumentState>;
  private readonly undoSteps: Step[] = [];
  private readonly redoSteps: Step[] = [];
  private readonly editListeners = new Set<(edits: readonly TextEdit[]) => void>();
  private trial?: Preview;
  private open?: { group: string; until: number };

  constructor(id: string, kind: KindId, content: DocumentContent) {
    this.id = id;
    this.kind = kind;
    this.store = createStore<DocumentState>(() => ({ ...content, canUndo: false, canRedo: false, isTyped: false }));
  }

  get text(): string {
    return (this.trial ?? this.store.getState()).text;
  }

  get name(): string {
    return this.store.getState().name;
  }

  /** The edits must have been made for the present text. */
  edit(edits: readonly TextEdit[], { group, view }: EditOptions = {}): void {
    const changes = edits.filter(({ range, text }) => this.text.slice(range.start, range.end) !== text);
    if (changes.length === 0) return;
    const text = applyEdits(this.text, changes);
    if (this.trial) {
      this.trial = { ...this.trial, text };
      return;
    }
    const now = Date.now();
    const continues = group !== undefined && this.open?.group === group && now < this.open.until;
    if (!continues) this.undoSteps.push([]);
    if (this.undoSteps.length > MAX_STEPS) this.undoSteps.shift();
    this.undoSteps.at(-1)?.push(inverseOf(this.text, { edits: changes, view }));
    this.redoSteps.length = 0;
    this.open = group === undefined ? undefined : { group, until: now + GROUP_MILLISECONDS };
    this.publish(text, [{ edits: changes, view }], group === "typing");
  }

  setText(text: string): void {
    this.edit(editsBetween(this.text, text));
  }

  undo(): void {
    this.travel(this.undoSteps, this.redoSteps);
  }

  redo(): void {
    this.travel(this.redoSteps, this.undoSteps);
  }

  setView(key: string, value: unknown): void {
    if (!this.trial) this.store.setState(({ view }) => ({ view: { ...view, [key]: value } }));
    else if (key !== "selection") this.trial = { ...this.trial, view: { ...this.trial.view, [key]: value } };
  }

  /** The entry as it is now, which may be later than the last render. */
  getView(key: string): unknown {
    return { ...this.store.getState().view, ...this.trial?.view }[key];
  }

  /** Tries a change out: what it does to the text and the view goes into the preview, and nowhere else. */
  preview(change: () => void): void {
    this.trial = { text: this.text, view: {} };
    let preview: Preview;
    try {
      change();
      preview = this.trial;
    } finally {
      this.trial = undefined;
    }
    this.store.setState({ preview });
  }

  endPreview(): void {
    if (this.store.getState().preview) this.store.setState({ preview: undefined });
  }

  /** Hears each batch of edits, undo and redo included, before the store has the new text. */
  onEdit(listener: (edits: readonly TextEdit[]) => void): () => void {
    this.editListeners.add(listener);
    return () => this.editListeners.delete(listener);
  }

  private travel(from: Step[], to: Step[]): void {
    const batches = from.pop()?.toReversed();
    if (!batches) return;
    let { text } = this;
    const back: Step = [];
    for (const batch of batches) {
      back.push(inverseOf(text, batch));
      text = applyEdits(text, batch.edits);
    }
    to.push(back);
    this.open = undefined;
    this.publish(text, batches);
  }

  private publish(text: string, batches: Step, isTyped = false): void {
    for (const { edits } of batches) for (const listener of this.editListeners) listener(edits);
    const [canUndo, canRedo] = [this.undoSteps.length > 0, this.redoSteps.length > 0];
    const view = batches.reduce((kept, batch) => batch.view?.forward(kept) ?? kept, this.store.getState().view);
    this.store.setState({ text, view, canUndo, canRedo, isTyped, preview: undefined });
  }
}
