import { viewTree } from "../../models/fault-tree/drawing/index.ts";

export const tasks = { read: viewTree };
