import { viewTree } from "../../models/fault-tree/drawing/tree-view.ts";

export const tasks = { read: viewTree };
