import { parentPort } from "node:worker_threads";
import { expose } from "comlink";
import { taskHost } from "../worker/task-host.ts";
import { threadEndpoint } from "./thread-endpoint.ts";

if (parentPort) expose(taskHost, threadEndpoint(parentPort));
