import { runCount } from "../../../core/testing/fuzzing.ts";
import "fake-indexeddb/auto";
import { readFileSync } from "node:fs";
import { openDB } from "idb";
import { afterEach, beforeEach, expect, test, vi } from "vitest";
import { Random } from "../../../core/numeric/random.ts";
import type { Notes } from "../../services/notes.ts";
import { exportArchive, importArchive, isArchive } from "./archive.ts";
import { readLessonRecords, updateLessonRecord } from "./lesson-records.ts";
import { Workspace } from "./workspace.ts";

const PUMP = {
  version: 1,
  id: "pump",
  kind: "fault-tree",
  name: "Pump.dft",
  text: "first",
  view: {},
  modified: 1,
} as const;
const fixture = (name: string) => readFileSync(new URL(`fixtures/${name}`, import.meta.url), "utf8");

let profile = 0;
const noted = new Map<string, string>();
const notes: Notes = {
  read: (prefix) => [...noted].filter(([key]) => key.startsWith(prefix)),
  write: (key, value) => noted.set(key, value).has(key),
  remove: (key) => void noted.delete(key),
};

// With no timers and no channel, a tab writes only when told to, and hears nothing of the others.
beforeEach(() => {
  profile++;
  noted.clear();
  vi.useFakeTimers({ toFake: ["setTimeout", "clearTimeout", "Date"] });
  vi.stubGlobal("BroadcastChannel", undefined);
});
afterEach(() => {
  vi.useRealTimers();
  vi.unstubAllGlobals();
});

async function visit() {
  const workspace = new Workspace(`profile-${profile}`, notes);
  await workspace.load();
  return workspace;
}

async function visitWithPump() {
  const workspace = await visit();
  workspace.add(PUMP);
  await workspace.flush();
  return workspace;
}

const earlierTexts = async (workspace: Workspace, id = "pump") =>
  (await workspace.database.versions(id)).map(({ text }) => text);

test("what version 1 stored still opens", async () => {
  const { models, versions, note } = JSON.parse(fixture("database-1.json"));
  const old = await openDB(`profile-${profile}`, 1, {
    upgrade(database) {
      database.createObjectStore("models", { keyPath: "id" }).put(models[0]);
      database.createObjectStore("versions").put(versions[0].value, versions[0].key);
    },
  });
  old.close();
  noted.set(`profile-${profile}-draft:tab:${note.record.id}`, JSON.stringify(note));
  const workspace = await visit();
  expect(workspace.all()).toEqual([models[0], note.record]);
  expect(await workspace.database.versions(models[0].id)).toEqual([versions[0].value]);
});

test("an export of version 1 imports once, and exports as it was", async () => {
  const json = fixture("export-1.json");
  const workspace = await visit();
  expect(isArchive(json.slice(0, 200))).toBe(true);
  expect(await importArchive(workspace, json)).toEqual({ added: 1, known: 0, lessons: 0 });
  expect(await importArchive(workspace, json)).toEqual({ added: 0, known: 1, lessons: 0 });
  expect(JSON.parse(await exportArchive(workspace))).toMatchObject(JSON.parse(json));
});

test("an import replaces nothing, and a bad one adds nothing", async () => {
  const json = fixture("export-1.json");
  const workspace = await visitWithPump();
  await expect(importArchive(workspace, json.slice(0, -9))).rejects.toThrow("cut off");
  await expect(importArchive(workspace, json.replace('"version": 1', '"version": 2'))).rejects.toThrow("newer");
  await importArchive(workspace, json);
  expect(workspace.all().map(({ name }) => name)).toEqual(["Pump.dft", "Pump 2.dft"]);
});

test("importing twice makes no copies, though the first was renumbered and then edited", async () => {
  const json = fixture("export-1.json");
  const workspace = await visitWithPump();
  await importArchive(workspace, json);
  expect(await importArchive(workspace, json)).toMatchObject({ added: 0, known: 1 });
  workspace.update(workspace.all()[1].id, { name: "Renamed.dft", text: "edited" });
  expect(await importArchive(workspace, json)).toMatchObject({ added: 0, known: 1 });
});

test("an export carries ticks, imported lessons, line ends, and which exercise an attempt belongs to", async () => {
  const style = { encoding: "windows-1252", lineEnd: "\r\n", hasByteOrderMark: false } as const;
  const own = { title: "Mine", text: "# Mine" };
  const home = await visit();
  home.add({ ...PUMP, id: "lesson-abc-pump.dft", style });
  updateLessonRecord(notes, "own:Mine", (record) => ({ ...record, exercises: ["a", "b"], solved: ["a"], own }));
  const json = await exportArchive(home);

  profile++;
  noted.clear();
  const away = await visit();
  away.add({ ...PUMP, id: "lesson-abc-pump.dft", text: "as the lesson gives it", isUntouched: true });
  updateLessonRecord(notes, "own:Mine", (record) => ({ ...record, solved: ["b"] }));
  expect(await importArchive(away, json)).toEqual({ added: 1, known: 0, lessons: 1 });
  expect(away.all()).toMatchObject([{ id: "lesson-abc-pump.dft", text: "first", style, isUntouched: undefined }]);
  expect(readLessonRecords(notes).get("own:Mine")).toMatchObject({ exercises: ["a", "b"], solved: ["b", "a"], own });
});

test("a text that is replaced soon after it was typed becomes a version, and typing does not", async () => {
  const workspace = await visit();
  workspace.add({ ...PUMP, text: "" });
  const typed = "toplevel Pump; Pump lambda=1;";
  const prefixes = [...typed].map((_, index) => typed.slice(0, index + 1));
  for (const text of [...prefixes, "toplevel Valve;\nValve or Stem Seat Spring;"]) {
    vi.setSystemTime(Date.now() + 300);
    workspace.update("pump", { text });
    await workspace.flush();
  }
  expect(await earlierTexts(workspace)).toEqual(["t", typed]);
});

test("a change that never reached the database is there on the next visit", async () => {
  (await visitWithPump()).update("pump", { text: "typed" });
  expect((await visit()).get("pump")?.text).toBe("typed");
  expect(noted.size).toBe(0);
});

test("a page that has been left writes nothing, and its change is there on the next visit", async () => {
  const left = await visitWithPump();
  left.update("pump", { text: "typed" });
  left.database.suspend();
  await left.flush();
  expect((await left.database.model("pump"))?.text).toBe("first");
  expect((await visit()).get("pump")?.text).toBe("typed");
});

test("a selection in a tab that is behind does not bring back its old text", async () => {
  const [first, second] = [await visitWithPump(), await visit()];
  first.update("pump", { text: "edited" });
  await first.flush();
  second.update("pump", { view: { selection: ["A"] } });
  await second.flush();
  expect(second.get("pump")).toMatchObject({ text: "edited", view: { selection: ["A"] } });
});

test.each(["earlier", "later"])("of two tabs' texts the later stands, if the %s is saved first", async (order) => {
  const tabs = [await visitWithPump(), await visit()];
  tabs[0].update("pump", { text: "earlier" });
  vi.setSystemTime(Date.now() + 50);
  tabs[1].update("pump", { text: "later" });
  for (const tab of order === "earlier" ? tabs : tabs.toReversed()) await tab.flush();
  const next = await visit();
  expect(next.get("pump")?.text).toBe("later");
  expect(await earlierTexts(next)).toContain("earlier");
});

test("however two tabs type, save and crash, each word typed is in the text or in a version", async () => {
  for (let seed = 0; seed < runCount(40); seed++) {
    profile++;
    const random = new Random(seed);
    const tabs = [await visitWithPump(), await visit()];
    const words: string[] = [];
    const saves: Promise<void>[] = [];
    for (let step = 0; step < 30; step++) {
      const index = random.below(2);
      vi.setSystemTime(Date.now() + 40);
      if (random.chance(0.5)) {
        words.push(`<${step}>`);
        tabs[index].update("pump", { text: `${tabs[index].get("pump")?.text}<${step}>` });
      } else if (random.chance(0.8)) saves.push(tabs[index].flush());
      else tabs[index] = await visit();
      if (random.chance(0.5)) await new Promise(setImmediate);
    }
    await Promise.all(saves);
    const last = await visit();
    const kept = [last.get("pump")?.text, ...(await earlierTexts(last))].join();
    expect(
      words.filter((word) => !kept.includes(word)),
      `seed ${seed}`,
    ).toEqual([]);
  }
});

test("a full database is told of, and gets the change once it has room", async () => {
  const workspace = await visitWithPump();
  vi.spyOn(workspace.database, "save").mockRejectedValueOnce(new DOMException("", "QuotaExceededError"));
  workspace.update("pump", { text: "typed" });
  await workspace.flush();
  expect(workspace.store.getState().problem).toBe("full");
  await workspace.flush();
  expect(workspace.store.getState().problem).toBeUndefined();
  expect((await workspace.database.model("pump"))?.text).toBe("typed");
});

test("versions are set aside now and then, thin out into the past, and go with their model", async () => {
  const workspace = await visitWithPump();
  for (let minute = 100; minute < 700; minute += 2) {
    vi.setSystemTime(minute * 60_000);
    workspace.update("pump", { text: `minute ${minute}` });
    await workspace.flush();
  }
  const texts = await earlierTexts(workspace);
  expect([texts.length, texts[0], ...texts.slice(-2)]).toEqual([40, "first", "minute 686", "minute 692"]);
  await workspace.erase("pump");
  expect([(await visit()).all(), await earlierTexts(workspace)]).toEqual([[], []]);
});
