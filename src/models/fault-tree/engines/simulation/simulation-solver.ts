import { COMMON_MEASURES, type Solver } from "../solver.ts";
import { simulate } from "./deferred.ts";

export const simulationSolver: Solver = { measures: COMMON_MEASURES, solve: simulate };
