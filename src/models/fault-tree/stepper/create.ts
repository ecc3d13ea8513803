import type { FaultTree, Semantics } from "../model.ts";
import type { Stepper } from "./stepper.ts";
import { StormStepper } from "./storm.ts";

export function createStepper(tree: FaultTree<number>, _semantics: Semantics): Stepper {
  return new StormStepper(tree);
}
