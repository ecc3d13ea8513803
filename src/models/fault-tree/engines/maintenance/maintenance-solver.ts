import type { Solver } from "../solver.ts";
import { solveMaintenance } from "./deferred.ts";
import { IMPORTANCE_AT_A_TIME, PASSAGE_MEASURES, SERVICE_MEASURES } from "./measures.ts";

export const maintenanceSolver: Solver = {
  measures: [...PASSAGE_MEASURES, "unavailability", "expected-faults", ...SERVICE_MEASURES, ...IMPORTANCE_AT_A_TIME],
  solve: solveMaintenance,
};
