import type { FaultTree, Semantics, TreeElement } from "../model/tree.ts";
import { agingOf } from "./aging.ts";
import { hasSignals } from "./coral/scope.ts";
import { CoralStepper } from "./coral/stepper.ts";
import type { Stepper } from "./stepper.ts";
import { compileTree } from "./storm/compile.ts";
import { StormStepper } from "./storm/stepper.ts";

/** Whether its lifetime has a memory, as Weibull's has, so that whoever runs it must keep its age. */
export function needsClock(element: TreeElement<number>): boolean {
  return element.role === "event" && !agingOf(element);
}

/** An event that `needsClock` gets the rate 1, so that the weight of its `fail` is the speed of its clock. */
export function createStepper(written: FaultTree<number>, semantics: Semantics): Stepper {
  const elements = written.elements.map((element): TreeElement<number> => {
    if (element.role !== "event" || !needsClock(element)) return element;
    return { ...element, lifetime: { kind: "exponential", rate: 1 } };
  });
  const tree = { ...written, elements };
  return semantics === "coral" && hasSignals(tree) ? new CoralStepper(tree) : new StormStepper(compileTree(tree));
}
