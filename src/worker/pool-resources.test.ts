import { expose, wrap } from "comlink";
import { expect, test, vi } from "vitest";
import { MEBIBYTE } from "../core/runtime/context.ts";
import { CancelledError } from "../core/runtime/errors.ts";
import { WorkerPool } from "./pool.ts";
import { taskHost } from "./task-host.ts";

/** A pool with 100 bytes for all, whose workers claim and answer when the test tells them to. */
function sharingPool() {
  const workers = [];
  const spawn = () => {
    const worker = {
      isEnded: false,
      terminate: () => Object.assign(worker, { isEnded: true }),
      host: {
        run: (request, tell) => new Promise((reply) => Object.assign(worker, { input: request.input, tell, reply })),
      },
    };
    workers.push(worker);
    return worker;
  };
  const pool = new WorkerPool(spawn, 12, { sharesMemory: true });
  const workerOf = (input) => workers.find((worker) => worker.input === input && !worker.isEnded);
  return {
    workers,
    workerOf,
    run: (input, signal?) => pool.run("layout/graph", input, { signal, limits: { memoryBytes: 100 } }),
    claim: (input, bytes) => workerOf(input).tell({ claim: bytes }),
    finish: async (input) => {
      workerOf(input).reply({ status: "done", output: input });
      await new Promise(setImmediate);
    },
  };
}

test("tasks that do not fit in the budget together run one after the other", async () => {
  const { run, claim, finish, workerOf, workers } = sharingPool();
  const answers = Promise.all(["a", "b", "small"].map((input) => run(input)));
  claim("a", 40);
  claim("b", 60);
  expect(workers.some(({ isEnded }) => isEnded)).toBe(false);
  claim("a", 90);
  expect(workerOf("b")).toBeUndefined();
  await finish("small");
  expect(workerOf("b")).toBeUndefined();
  await finish("a");
  // It may have the whole budget, for which the caches of any other worker go.
  claim("b", 100);
  expect(workerOf("a")).toBeUndefined();
  await finish("b");
  expect(await answers).toEqual(["a", "b", "small"]);
});

test("a subtask never waits for the task that waits for it", async () => {
  const { run, claim, finish, workerOf } = sharingPool();
  void run("whole");
  claim("whole", 10);
  const parts = ["x", "y"].map((input, lane) =>
    workerOf("whole").tell({ subtask: { name: "layout/graph", input, lane } }),
  );
  claim("x", 60);
  claim("y", 60);
  expect(workerOf("y")).toBeUndefined();
  await finish("x");
  await finish("y");
  expect((await Promise.all(parts)).map(({ output }) => output)).toEqual(["x", "y"]);
});

test("a cancelled task that gives way does not start again", async () => {
  const { run, claim, finish, workerOf } = sharingPool();
  const controller = new AbortController();
  const [, second] = [run("a"), run("b", controller.signal)];
  claim("b", 60);
  controller.abort();
  await expect(second).rejects.toThrow(CancelledError);
  claim("a", 60);
  await finish("a");
  expect(workerOf("b")).toBeUndefined();
});

test("an engine's tables are claimed from the pool", async () => {
  const names = Array.from({ length: 17 }, (_, index) => `E${index}`);
  const text = `toplevel T; T and ${names.join(" ")}; ${names.map((name, index) => `${name} lambda=${index + 1};`).join("")}`;
  const scenario = { text, semantics: "storm", constants: {}, whatIf: { failed: [], perfect: [] } };
  const query = { measures: ["mttf"], engine: "state-space", reductions: false };
  const claims = [];
  const reply = await taskHost.run({ name: "fault-tree/analyze", input: { scenario, query } }, (event) => {
    if ("claim" in event) claims.push(event.claim);
  });
  expect(reply.status).toBe("done");
  expect(claims.at(-1)).toBeGreaterThanOrEqual(8 * MEBIBYTE);
});

test("each task's channel is closed once it has answered", async () => {
  const { port1, port2 } = new MessageChannel();
  expose(taskHost, port2);
  const pool = new WorkerPool(() => ({ host: wrap(port1), terminate: () => port1.close() }), 1);
  const close = vi.spyOn(MessagePort.prototype, "close");
  try {
    for (let count = 0; count < 3; count++) await expect(pool.run("no/such task", {})).rejects.toThrow();
    await vi.waitFor(() => expect(close.mock.calls.length).toBeGreaterThanOrEqual(3), 10_000);
  } finally {
    close.mockRestore();
    pool.close();
  }
});
