import type { Solver } from "../solver.ts";
import { solveCutImportance, solveCuts } from "./deferred.ts";

export const cutSolver: Solver = { measures: ["cut-sets", "cut-sequences", "path-sets"], solve: solveCuts };

export const cutImportanceSolver: Solver = { measures: ["fussell-vesely-cuts"], solve: solveCutImportance };
