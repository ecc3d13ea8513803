import { createStore } from "zustand/vanilla";
import { newId } from "../../document/open-document.ts";
import { attempt, type Notes } from "../../services/notes.ts";
import { Database } from "./database.ts";
import { DRAFT, type Draft, type ModelRecord } from "./record.ts";

export interface WorkspaceState {
  readonly models: ReadonlyMap<string, ModelRecord>;
  /** Why the database does not take the changes. They stay in memory, and in the notes if those have room. */
  readonly problem?: "full" | "forbidden";
  /** The last text that was set aside because two tabs changed a model at once. */
  readonly clash?: { readonly id: string };
}

const SAVE_MILLISECONDS = 200;
// Noting a longer text on each keystroke would slow typing. It is noted only when the page closes.
const MAX_NOTED_TEXT = 250_000;

/**
 * The user's models. A change goes to memory and to a note at once, and to the database a moment later, which
 * removes the note. The next visit finishes what any note holds. Tabs tell each other what they have written.
 */
export class Workspace {
  readonly store = createStore<WorkspaceState>(() => ({ models: new Map() }));
  readonly database: Database;
  readonly notes: Notes;
  private readonly notePrefix: string;
  private readonly tab = newId();
  private readonly channel?: BroadcastChannel;
  private readonly drafts = new Map<string, Draft>();
  private saving = Promise.resolve();
  private timer?: ReturnType<typeof setTimeout>;

  constructor(name: string, notes: Notes) {
    this.database = new Database(name);
    this.notes = notes;
    this.notePrefix = `${name}-draft:`;
    this.channel = attempt(() => new BroadcastChannel(name));
  }

  async load(): Promise<void> {
    this.channel?.addEventListener("message", ({ data: id }) => void this.reread(id));
    try {
      const stored = (await this.database.models()).map((record) => [record.id, record] as const);
      this.store.setState(({ models }) => ({ models: new Map([...stored, ...models]) }));
    } catch (error) {
      this.fail(error);
    }
    for (const [key, note] of this.notes.read(this.notePrefix)) await this.recover(key, note);
  }

  get(id: string): ModelRecord | undefined {
    return this.store.getState().models.get(id);
  }

  all(): ModelRecord[] {
    return [...this.store.getState().models.values()];
  }

  add(record: ModelRecord): void {
    this.stage({ record });
  }

  update(id: string, change: Partial<ModelRecord>): void {
    const old = this.get(id);
    if (!old) return;
    const isEdited = change.text !== undefined && change.text !== old.text;
    const modified = isEdited ? Math.max(Date.now(), old.modified + 1) : old.modified;
    const { base } = this.drafts.get(id) ?? { base: old.modified };
    this.stage({ record: { ...old, ...change, modified }, base });
  }

  /** For good, with its earlier versions. */
  async erase(id: string): Promise<void> {
    this.dropDraft(id);
    this.show(id, undefined);
    await this.saving;
    await this.database.erase(id).catch((error) => this.fail(error));
    this.channel?.postMessage(id);
    await this.flush();
  }

  /** Resolves when every change so far is in the database, or has failed to get there. */
  flush(): Promise<void> {
    clearTimeout(this.timer);
    this.timer = undefined;
    this.saving = this.saving.then(async () => {
      const failures: unknown[] = [];
      if (this.drafts.size === 0) return;
      for (const id of [...this.drafts.keys()]) await this.save(id).catch((error) => failures.push(error));
      if (failures.length > 0) this.fail(failures[0]);
      else if (this.store.getState().problem) this.store.setState({ problem: undefined });
    });
    return this.saving;
  }

  /** Notes all that the database lacks, as the page is about to close. False if some of the user's work would go. */
  secure(): boolean {
    return [...this.drafts.values()].filter((draft) => !this.note(draft) && !draft.record.isUntouched).length === 0;
  }

  private stage(draft: Draft): void {
    this.drafts.set(draft.record.id, draft);
    if (draft.record.text.length <= MAX_NOTED_TEXT) this.note(draft);
    this.timer ??= setTimeout(() => void this.flush(), SAVE_MILLISECONDS);
    this.show(draft.record.id, draft.record);
  }

  private async save(id: string): Promise<void> {
    const draft = this.drafts.get(id);
    if (!draft) return;
    const { record, setAside } = await this.database.save(draft);
    const latest = this.drafts.get(id);
    if (latest === draft) {
      this.dropDraft(id);
      this.show(id, record);
    } else if (latest && record.text === draft.record.text) {
      this.drafts.set(id, { ...latest, base: record.modified });
    }
    if (setAside?.reason === "other-tab") this.store.setState({ clash: { id } });
    this.channel?.postMessage(id);
  }

  private async recover(key: string, note: string): Promise<void> {
    const draft = attempt(() => DRAFT.parse(JSON.parse(note)));
    if (!draft) return;
    // Two tabs left notes on one model, and the database took neither: both must stay.
    const rival = this.drafts.get(draft.record.id)?.record;
    const isSecond = rival !== undefined && rival.text !== draft.record.text;
    const recovered = isSecond ? { record: { ...draft.record, id: newId(), file: undefined } } : draft;
    this.notes.remove(key);
    this.note(recovered);
    this.stage(recovered);
    await this.flush();
    // A note may be a keystroke ahead of its own tab's last save, which is no clash to tell of.
    this.store.setState({ clash: undefined });
  }

  private async reread(id: string): Promise<void> {
    try {
      const record = await this.database.model(id);
      if (!this.drafts.has(id)) this.show(id, record);
    } catch (error) {
      this.fail(error);
    }
  }

  private note(draft: Draft): boolean {
    return this.notes.write(this.noteKey(draft.record.id), JSON.stringify(draft));
  }

  private noteKey(id: string): string {
    return `${this.notePrefix}${this.tab}:${id}`;
  }

  private dropDraft(id: string): void {
    this.drafts.delete(id);
    this.notes.remove(this.noteKey(id));
  }

  private show(id: string, record: ModelRecord | undefined): void {
    const models = new Map(this.store.getState().models);
    if (record) models.set(id, record);
    else models.delete(id);
    this.store.setState({ models });
  }

  private fail(error: unknown): void {
    const isFull = (error as Error | undefined)?.name === "QuotaExceededError";
    this.store.setState({ problem: isFull ? "full" : "forbidden" });
  }
}
