import { throwIfErrors } from "../../../core/runtime/errors.ts";
import type { Diagnostic } from "../../../core/source/diagnostic.ts";
import { errorAt } from "../model/culprit.ts";
import type { DraftElement, TreeDraft } from "../model/tree.ts";
import { isParameterName } from "../model/values/parse-value.ts";

const MAX_OBSTACLES = 20;

export function refuseObstacles(obstacles: readonly Diagnostic[]): void {
  throwIfErrors(obstacles.slice(0, MAX_OBSTACLES));
}

/** What neither Galileo nor Storm's JSON can hold, and what `ownLimit` says of each element. */
export function stormObstacles(
  title: string,
  { elements, parameters }: TreeDraft,
  ownLimit: (element: DraftElement) => string | undefined,
): Diagnostic[] {
  const inElements = elements.flatMap((element) => {
    const what = sharedLimit(element) ?? ownLimit(element);
    return what ? [errorAt(element, `${title} cannot hold "${element.name}": it has no ${what}`)] : [];
  });
  const inParameters = parameters
    .filter((name) => !isParameterName(name))
    .map((name): Diagnostic => ({ severity: "error", message: `${title} cannot hold a parameter called "${name}"` }));
  return [...inElements, ...inParameters];
}

/** For the formats that have none. */
export function subsystemObstacles(title: string, { subsystems = [] }: TreeDraft): Diagnostic[] {
  return subsystems.map(({ name }) => ({ severity: "error", message: `${title} cannot hold the subsystem "${name}"` }));
}

function sharedLimit(element: DraftElement): string | undefined {
  const isWhole = (count: number | undefined): boolean => Number.isSafeInteger(count) && Number(count) >= 0;
  if (element.name === "") return "empty names";
  if (element.role === "event") {
    const { lifetime } = element;
    if (lifetime.kind === "erlang" && !isWhole(lifetime.phases)) return "phases but in whole numbers";
    return lifetime.kind === "formula" ? "formulas for probabilities" : undefined;
  }
  return element.kind === "vote" && !isWhole(element.threshold) ? "thresholds but whole numbers" : undefined;
}
