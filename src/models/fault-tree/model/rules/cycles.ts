import type { Diagnostic } from "../../../../core/source/diagnostic.ts";
import { errorAt } from "../culprit.ts";
import type { FaultTree } from "../tree.ts";

const NAMES_SHOWN = 8;
const [FRESH, ON_PATH, DONE] = [0, 1, 2];

/** Reports one cycle of gates, at the gate that closes it. Links may form cycles. */
export function checkCycles(tree: FaultTree): Diagnostic[] {
  const cycle = findCycle(tree)?.map((index) => tree.elements[index]);
  if (!cycle) return [];
  const [last, others] = [cycle[cycle.length - 1], cycle.slice(0, -1)];
  const names = [last, ...others].map(({ name }) => `"${name}"`);
  const shown = names.length > NAMES_SHOWN ? [...names.slice(0, NAMES_SHOWN), "..."] : names;
  return [errorAt(last, `the gates form a cycle: ${[...shown, names[0]].join(" -> ")}`, others)];
}

function findCycle({ elements, top }: FaultTree): number[] | undefined {
  const status = new Uint8Array(elements.length);
  const nextInput = new Int32Array(elements.length);
  for (const root of [top, ...elements.keys()]) {
    const path = status[root] === FRESH ? [root] : [];
    while (path.length > 0) {
      const index = path[path.length - 1];
      const element = elements[index];
      const input = element.role === "gate" ? element.inputs[nextInput[index]++] : undefined;
      status[index] = input === undefined ? DONE : ON_PATH;
      if (input === undefined) path.pop();
      else if (status[input] === ON_PATH) return path.slice(path.indexOf(input));
      else if (status[input] === FRESH) path.push(input);
    }
  }
  return undefined;
}
