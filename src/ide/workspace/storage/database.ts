import { type DBSchema, type IDBPDatabase, type IDBPTransaction, openDB } from "idb";
import { attempt } from "../../services/notes.ts";
import { type Reconciled, reconcile, surplusVersion } from "./reconcile.ts";
import { type Draft, type EarlierVersion, MODEL_RECORD, type ModelRecord } from "./record.ts";

interface Schema extends DBSchema {
  models: { key: string; value: ModelRecord };
  versions: { key: [model: string, time: number, reason: string]; value: EarlierVersion };
}

type Writing = IDBPTransaction<Schema, ["models", "versions"], "readwrite">;

function versionsOf(id: string): IDBKeyRange {
  return IDBKeyRange.bound([id], [id, []]);
}

async function setAside(transaction: Writing, id: string, version: EarlierVersion): Promise<void> {
  const versions = transaction.objectStore("versions");
  await versions.put(version, [id, version.time, version.reason]);
  const keys = await versions.getAllKeys(versionsOf(id));
  const surplus = surplusVersion(keys.map(([, time]) => time));
  if (surplus !== undefined) await versions.delete(keys[surplus]);
}

/** The workspace in IndexedDB. Every method rejects where storage is full or forbidden. */
export class Database {
  private readonly name: string;
  private connection?: Promise<IDBPDatabase<Schema>>;
  private readonly writing = new Set<Writing>();
  private isSuspended = false;

  constructor(name: string) {
    this.name = name;
  }

  /** A record that this release cannot read is left out, and left alone. */
  async models(): Promise<ModelRecord[]> {
    const stored = await (await this.connect()).getAll("models");
    return stored.flatMap((record) => MODEL_RECORD.safeParse(record).data ?? []);
  }

  async model(id: string): Promise<ModelRecord | undefined> {
    return MODEL_RECORD.safeParse(await (await this.connect()).get("models", id)).data;
  }

  /** Oldest first. */
  async versions(id: string): Promise<EarlierVersion[]> {
    return (await this.connect()).getAll("versions", versionsOf(id));
  }

  /** Reads and writes in one transaction, so that no other tab comes between. */
  save(draft: Draft): Promise<Reconciled> {
    return this.write(async (transaction) => {
      const models = transaction.objectStore("models");
      const outcome = reconcile(await models.get(draft.record.id), draft);
      await models.put(outcome.record);
      if (outcome.setAside) await setAside(transaction, draft.record.id, outcome.setAside);
      return outcome;
    });
  }

  addVersions(id: string, versions: readonly EarlierVersion[]): Promise<void> {
    return this.write(async (transaction) => {
      for (const version of versions) await setAside(transaction, id, version);
    });
  }

  erase(id: string): Promise<void> {
    return this.write(async (transaction) => {
      await transaction.objectStore("models").delete(id);
      await transaction.objectStore("versions").delete(versionsOf(id));
    });
  }

  /** A page that the browser freezes in mid-write would keep the stores locked against the next page. */
  suspend(): void {
    this.isSuspended = true;
    for (const transaction of this.writing) attempt(() => transaction.abort());
  }

  resume(): void {
    this.isSuspended = false;
  }

  private async write<Result>(work: (transaction: Writing) => Promise<Result>): Promise<Result> {
    const connection = await this.connect();
    if (this.isSuspended) throw new DOMException("the page has been left", "AbortError");
    const transaction = connection.transaction(["models", "versions"], "readwrite");
    this.writing.add(transaction);
    try {
      const [result] = await Promise.all([work(transaction), transaction.done]);
      return result;
    } finally {
      this.writing.delete(transaction);
    }
  }

  private async connect(): Promise<IDBPDatabase<Schema>> {
    const forget = (): void => {
      this.connection = undefined;
    };
    this.connection ??= openDB<Schema>(this.name, 1, {
      upgrade(database): void {
        database.createObjectStore("models", { keyPath: "id" });
        database.createObjectStore("versions");
      },
      // A newer release, in another tab, waits for this connection to close.
      blocking(_current, _wanted, event): void {
        (event.target as IDBDatabase).close();
        forget();
      },
      terminated: forget,
    });
    this.connection.catch(forget);
    return this.connection;
  }
}
