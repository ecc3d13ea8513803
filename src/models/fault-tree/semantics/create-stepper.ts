import type { FaultTree, Semantics } from "../model/tree.ts";
import { hasSignals } from "./coral/scope.ts";
import { CoralStepper } from "./coral/stepper.ts";
import type { Stepper } from "./stepper.ts";
import { StormStepper } from "./storm/stepper.ts";

export function createStepper(tree: FaultTree<number>, semantics: Semantics): Stepper {
  return semantics === "coral" && hasSignals(tree) ? new CoralStepper(tree) : new StormStepper(tree);
}
