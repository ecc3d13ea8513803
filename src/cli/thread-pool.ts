import { existsSync, readFileSync } from "node:fs";
import { availableParallelism } from "node:os";
import { Worker } from "node:worker_threads";
import { wrap } from "comlink";
import { LimitError } from "../core/runtime/errors.ts";
import { type WorkerHandle, WorkerPool } from "../worker/pool.ts";
import type { TaskHost } from "../worker/protocol.ts";
import { threadEndpoint } from "./thread-endpoint.ts";

const LIMITS_FILE = "/proc/self/limits";

function spawnThread(onCrash: (error: Error) => void): WorkerHandle {
  const worker = new Worker(new URL("./thread.js", import.meta.url));
  worker.on("error", (error: NodeJS.ErrnoException) => {
    const isFull = error.code === "ERR_WORKER_OUT_OF_MEMORY";
    onCrash(isFull ? new LimitError("memory", "memory limit: a worker's heap is full; try a smaller model") : error);
  });
  return { host: wrap<TaskHost>(threadEndpoint(worker)), terminate: () => void worker.terminate() };
}

/** Each thread reserves address space, and where `ulimit -v` denies it, V8 ends the process without a word. */
function threadCount(): number {
  const isCapped = existsSync(LIMITS_FILE) && /^Max address space +\d/m.test(readFileSync(LIMITS_FILE, "utf8"));
  return isCapped ? 1 : availableParallelism();
}

/**
 * Lends a pool with a thread for each core. A thread takes some 50 ms to start, so keep small jobs out of it, and all
 * jobs if its size is 1.
 */
export async function withThreadPool<Result>(work: (pool: WorkerPool) => Promise<Result>): Promise<Result> {
  const pool = new WorkerPool(spawnThread, threadCount());
  try {
    return await work(pool);
  } finally {
    pool.close();
  }
}
