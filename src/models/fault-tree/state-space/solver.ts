import type { Solver } from "../solver.ts";

export const stateSpaceSolver: Solver = {
  accepts: () => () => false,
  solve: () => ({ outcomes: [], method: "state space" }),
};
