import { beyondDiagrams, staticSolver } from "./bdd/bdd-solver.ts";
import { coralSolver } from "./coral/coral-solver.ts";
import { cutSolver } from "./cuts/cuts-solver.ts";
import { parametricSolver } from "./parametric/parametric-solver.ts";
import { simulationSolver } from "./simulation/simulation-solver.ts";
import type { Solver } from "./solver.ts";
import type { Round } from "./state-space/measures/estimator.ts";
import { stateSpaceSolver } from "./state-space/state-space-solver.ts";

/** Each request goes to the first of these that accepts it. */
export const SOLVERS: readonly Solver<Round>[] = [
  cutSolver,
  parametricSolver,
  simulationSolver,
  coralSolver,
  staticSolver,
  beyondDiagrams(stateSpaceSolver),
  stateSpaceSolver,
];
