import { beyondDiagrams, staticSolver } from "./bdd/solver.ts";
import { coralSolver } from "./coral/solver.ts";
import { cutSolver } from "./cuts/solver.ts";
import { parametricSolver } from "./parametric/solver.ts";
import { simulationSolver } from "./simulation/solver.ts";
import type { Solver } from "./solver.ts";
import { stateSpaceSolver } from "./state-space/solver.ts";

/** Each request goes to the first of these that accepts it. */
export const SOLVERS: readonly Solver[] = [
  cutSolver,
  parametricSolver,
  simulationSolver,
  coralSolver,
  staticSolver,
  beyondDiagrams(stateSpaceSolver),
  stateSpaceSolver,
];
