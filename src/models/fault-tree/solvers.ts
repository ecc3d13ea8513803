import type { Solver } from "./solver.ts";
import { stateSpaceSolver } from "./state-space/solver.ts";

/** Each request goes to the first of these that accepts it. */
export const SOLVERS: readonly Solver[] = [
  // Rational functions, and the semantics coral.

  // Cuts, simulation and static trees.

  // Every other number.
  stateSpaceSolver,
];
