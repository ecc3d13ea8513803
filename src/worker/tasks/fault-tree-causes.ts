import { workShift } from "../../models/fault-tree/simulation/parallel.ts";

export const tasks = { simulate: workShift };
