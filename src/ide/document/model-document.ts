import { createStore, type StoreApi } from "zustand/vanilla";
import { applyEdits, editsBetween, invertEdits, type TextEdit } from "../../core/source/edits.ts";
import type { KindId } from "../../models/kinds.ts";

/** All that is kept of an open model. `view` is JSON: the query, the selection, the step of a trace. */
export interface DocumentContent {
  readonly name: string;
  readonly text: string;
  readonly view: Readonly<Record<string, unknown>>;
}

export interface DocumentState extends DocumentContent {
  readonly canUndo: boolean;
  readonly canRedo: boolean;
}

export interface EditOptions {
  /** Edits of one group that follow each other closely are one undo step: typing, or the drag of a slider. */
  readonly group?: string;
}

/** Each entry undoes one edit; they are applied last to first. */
type Step = (readonly TextEdit[])[];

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
  private open?: { group: string; until: number };

  constructor(id: string, kind: KindId, content: DocumentContent) {
    this.id = id;
    this.kind = kind;
    this.store = createStore<DocumentState>(() => ({ ...content, canUndo: false, canRedo: false }));
  }

  get text(): string {
    return this.store.getState().text;
  }

  get name(): string {
    return this.store.getState().name;
  }

  /** The edits must have been made for the present text. */
  edit(edits: readonly TextEdit[], { group }: EditOptions = {}): void {
    const changes = edits.filter(({ range, text }) => this.text.slice(range.start, range.end) !== text);
    if (changes.length === 0) return;
    const text = applyEdits(this.text, changes);
    const now = Date.now();
    const continues = group !== undefined && this.open?.group === group && now < this.open.until;
    if (!continues) this.undoSteps.push([]);
    if (this.undoSteps.length > MAX_STEPS) this.undoSteps.shift();
    this.undoSteps.at(-1)?.push(invertEdits(this.text, changes));
    this.redoSteps.length = 0;
    this.open = group === undefined ? undefined : { group, until: now + GROUP_MILLISECONDS };
    this.publish(text, [changes]);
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
    this.store.setState(({ view }) => ({ view: { ...view, [key]: value } }));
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
    for (const edits of batches) {
      back.push(invertEdits(text, edits));
      text = applyEdits(text, edits);
    }
    to.push(back);
    this.open = undefined;
    this.publish(text, batches);
  }

  private publish(text: string, batches: Step): void {
    for (const edits of batches) for (const listener of this.editListeners) listener(edits);
    this.store.setState({ text, canUndo: this.undoSteps.length > 0, canRedo: this.redoSteps.length > 0 });
  }
}
