import type { MessagePort, Worker } from "node:worker_threads";
import type { Endpoint } from "comlink";
import nodeAdapter from "comlink/dist/umd/node-adapter.js";

/** Comlink's types describe this CommonJS module as if it had a default export, which it has not. */
export const threadEndpoint = nodeAdapter as unknown as (port: MessagePort | Worker) => Endpoint;
