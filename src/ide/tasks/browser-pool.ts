import { wrap } from "comlink";
import { type Limits, MEBIBYTE } from "../../core/runtime/context.ts";
import { type WorkerHandle, WorkerPool } from "../../worker/pool.ts";
import type { TaskHost } from "../../worker/protocol.ts";

/** For all workers together, and lower than on the command line: a tab that takes too much is killed without a word. */
export const BROWSER_LIMITS: Partial<Limits> = { memoryBytes: 1536 * MEBIBYTE };

function spawnWorker(onCrash: (error: Error) => void): WorkerHandle {
  const worker = new Worker(new URL("../../worker/web-worker.ts", import.meta.url), { type: "module" });
  worker.addEventListener("error", (event) => onCrash(new Error(event.message || "the engine could not be loaded")));
  return { host: wrap<TaskHost>(worker), terminate: () => worker.terminate() };
}

/** How many tasks a sweep or a simulation should have under way. */
export const CORES = Math.min(8, navigator.hardwareConcurrency || 2);

// More workers than cores, so that a quick task never queues behind long ones.
export const pool = new WorkerPool(spawnWorker, CORES + 4, { sharesMemory: true });
