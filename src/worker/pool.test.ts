import { expect, test, vi } from "vitest";
import { CancelledError, InputError } from "../core/runtime/errors.ts";
import { WorkerPool } from "./pool.ts";

/** A pool whose workers answer only when the test tells them to. */
function manualPool(size: number) {
  const workers = [];
  const pool = new WorkerPool((crash) => {
    const worker = {
      crash,
      terminate: vi.fn(),
      host: { run: (request, onEvent) => new Promise((reply) => Object.assign(worker, { request, onEvent, reply })) },
    };
    workers.push(worker);
    return worker;
  }, size);
  return { pool, workers, run: (input, signal?) => pool.run("layout/graph", input, { signal }) };
}

test("tasks queue for a worker, and errors keep their class", async () => {
  const { workers, run } = manualPool(1);
  const [first, second] = [run(1), run(2)];
  workers[0].reply({ status: "done", output: "one" });
  expect(await first).toBe("one");
  await vi.waitFor(() => expect(workers[0].request.input).toBe(2));
  workers[0].reply({ status: "input", diagnostics: [{ severity: "error", message: "no" }] });
  await expect(second).rejects.toThrow(InputError);
  expect(workers).toHaveLength(1);
});

test("a cancelled task is told so, and a worker that does not listen is replaced", async () => {
  const { workers, run } = manualPool(1);
  const controller = new AbortController();
  const [stuck, next] = [run(1, controller.signal), run(2)];
  controller.abort();
  await expect(stuck).rejects.toThrow(CancelledError);
  expect(workers[0].request.cancelled[0]).toBe(1);
  await vi.waitFor(() => expect(workers).toHaveLength(2), 30_000);
  expect(workers[0].terminate).toHaveBeenCalled();
  workers[1].reply({ status: "done", output: "two" });
  expect(await next).toBe("two");
});

test("a crash fails its own task only", async () => {
  const { workers, run } = manualPool(1);
  const [lost, next] = [run(1), run(2)];
  workers[0].crash(new Error("gone"));
  await expect(lost).rejects.toThrow("gone");
  workers[1].reply({ status: "done", output: "two" });
  expect(await next).toBe("two");
});

test("the subtasks of a lane keep to one worker, and are cancelled with their task", async () => {
  const { workers, run } = manualPool(4);
  const controller = new AbortController();
  const task = run("whole", controller.signal);
  const delegate = (input, lane) => workers[0].onEvent({ subtask: { name: "layout/graph", input, lane } });
  const first = [delegate("a", 0), delegate("b", 1)];
  for (const worker of workers.slice(1)) worker.reply({ status: "done", output: worker.request.input });
  expect((await Promise.all(first)).map(({ output }) => output)).toEqual(["a", "b"]);
  const second = delegate("c", 0);
  expect(workers.map(({ request }) => request.input)).toEqual(["whole", "c", "b"]);
  controller.abort();
  await expect(task).rejects.toThrow(CancelledError);
  expect(await second).toEqual({ status: "cancelled" });
  expect(workers[1].request.cancelled[0]).toBe(1);
});
