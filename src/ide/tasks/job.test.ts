import { expect, test } from "vitest";
import { LimitError } from "../../core/runtime/errors.ts";
import { stopAll, useActivity } from "./activity.ts";
import { startJob } from "./job.ts";

/** A job that takes no notice of its signal, and does what the test tells it to. */
function manualJob() {
  const heard = [];
  const hear = (what) => (value?) => heard.push([what, value]);
  const handle = {};
  const cancel = startJob(
    (options) => new Promise((resolve, reject) => Object.assign(handle, options, { resolve, reject })),
    {},
    { onAnswer: hear("answer"), onPartial: hear("partial"), onError: hear("error"), onStop: hear("stop") },
  );
  return { ...handle, heard, cancel };
}

const settled = () => new Promise(setImmediate);
const phases = () => [...useActivity.getState().running.values()].map(({ progress }) => progress?.phase);

test("nothing is heard of a job once a newer one has replaced it", async () => {
  const [older, failing, newer] = [manualJob(), manualJob(), manualJob()];
  older.onPartial(1);
  older.cancel();
  failing.cancel();
  expect([older.signal.aborted, newer.signal.aborted]).toEqual([true, false]);
  newer.onProgress({ phase: "new" });
  newer.resolve("new");
  older.onProgress({ phase: "old" });
  older.onPartial(2);
  older.resolve("old");
  failing.reject(new Error("late"));
  await settled();
  expect([older.heard, failing.heard, newer.heard]).toEqual([[["partial", 1]], [], [["answer", "new"]]]);
  expect(phases()).toEqual(["new"]);
  newer.cancel();
  expect(phases()).toEqual([]);
});

test("Stop reaches each job under way, and none that was cancelled", () => {
  const jobs = [manualJob(), manualJob(), manualJob()];
  jobs[1].cancel();
  stopAll();
  expect(jobs.map(({ heard }) => heard.length)).toEqual([1, 0, 1]);
  for (const { cancel } of jobs) cancel();
});

test("a job that reaches a limit hands over what it has, and then the error", async () => {
  const job = manualJob();
  const error = new LimitError("states", "too many", [0.1, 0.2]);
  job.reject(error);
  await settled();
  expect(job.heard).toEqual([
    ["partial", [0.1, 0.2]],
    ["error", error],
  ]);
  job.cancel();
});
