import type { Diagnostic } from "../../../../core/source/diagnostic.ts";
import { errorAt } from "../culprit.ts";
import { LIFETIMES } from "../keys.ts";
import { isStaticElement } from "../traits.ts";
import type { BasicEvent, FaultTree } from "../tree.ts";

/** Repair needs a static tree, and a lifetime made of phases. */
export function checkRepair({ elements }: FaultTree): Diagnostic[] {
  const repairable = elements.filter((element): element is BasicEvent => element.role === "event" && !!element.repair);
  const problems = repairable
    .filter(({ lifetime }) => !LIFETIMES[lifetime.kind].hasPhases)
    .map((event) => errorAt(event, `"${event.name}" has a repair rate, which goes only with lambda or ph`));
  const dynamic = elements.find((element) => !isStaticElement(element));
  if (repairable.length === 0 || !dynamic) return problems;
  const [event] = repairable;
  const cause = `"${dynamic.name}" (${dynamic.role === "event" ? "transient" : dynamic.kind}) makes this one dynamic`;
  return [...problems, errorAt(event, `the repair of "${event.name}" needs a static tree; ${cause}`, [dynamic])];
}
