import { expose } from "comlink";
import { taskHost } from "./task-host.ts";

expose(taskHost);
