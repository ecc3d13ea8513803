import type { Diagnostic } from "../../../../core/source/diagnostic.ts";
import { type Culprit, warnAbout } from "../culprit.ts";
import { isSpareGate } from "../spare-modules.ts";
import type { BasicEvent, FaultTree, Semantics } from "../tree.ts";
import { isConstant } from "../values/evaluate.ts";
import { activationOf } from "./activation.ts";
import { influences } from "./influence.ts";

/**
 * Warnings for a well-formed tree that probably does not say what its author meant.
 * Where the question is not about the top, as in a risk model, every element may matter.
 */
export function findSurprises(tree: FaultTree, semantics: Semantics, isAboutTop = true): Diagnostic[] {
  const { elements } = tree;
  const matters = isAboutTop && !tree.risk ? influences(tree, semantics) : elements.map(() => true);
  const idle = warnAbout(
    idleRoots(tree, matters),
    (name) => `"${name}" cannot matter: nothing leads from it to the top`,
  );
  return [...(elements.some(isSpareGate) ? surprisingSpares(tree, semantics, matters) : []), ...idle];
}

function surprisingSpares(tree: FaultTree, semantics: Semantics, matters: readonly boolean[]): Diagnostic[] {
  const { elements } = tree;
  const { atStart, ever } = activationOf(tree, semantics);
  const pick = (test: (index: number) => boolean): Culprit[] =>
    elements.filter((_, index) => matters[index] && test(index));
  const spares = new Set(elements.filter(isSpareGate).flatMap((gate) => gate.inputs.slice(1)));
  const primaries = new Set(elements.filter(isSpareGate).map((gate) => gate.inputs[0]));
  const assumed = semantics === "storm" ? "ages at its full rate (dorm=1)" : "does not age (dorm=0)";
  return [
    ...warnAbout(
      pick((index) => !atStart[index] && lacksDormancy(tree, index)),
      (name) => `"${name}" has no dorm, so under semantics ${semantics} it ${assumed} while it is dormant`,
    ),
    ...warnAbout(
      pick((index) => spares.has(index) && !primaries.has(index) && atStart[index]),
      (name) =>
        `the spare "${name}" is active from the start, because other gates use it too; dorm has no effect on it`,
    ),
    ...warnAbout(
      pick((index) => (spares.has(index) || primaries.has(index)) && !ever[index]),
      (name) => `"${name}" is never activated, because no active spare gate can use it`,
    ),
  ];
}

function lacksDormancy({ elements }: FaultTree, index: number): boolean {
  const element = elements[index];
  return element.role === "event" && element.dormancy === undefined && ages(element);
}

function ages({ lifetime }: BasicEvent): boolean {
  if (lifetime.kind === "phase-type") return !lifetime.dormant;
  if ("rate" in lifetime) return !isConstant(lifetime.rate, 0);
  return lifetime.kind === "weibull" || lifetime.kind === "lognormal";
}

/** Of what cannot matter, only the uppermost elements: the rest follows. */
function idleRoots({ elements }: FaultTree, matters: readonly boolean[]): Culprit[] {
  const inputs = new Set(elements.flatMap((element) => (element.role === "gate" ? element.inputs : [])));
  return elements.filter((_, index) => !matters[index] && !inputs.has(index));
}
