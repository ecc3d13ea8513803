import type { Aging } from "../../../semantics/aging.ts";
import {
  awaitsActivation,
  closure,
  isGuarded,
  isThresholdGate,
  type Net,
  NONE,
  reversibleNodes,
} from "../../../semantics/storm/net.ts";

const FOREVER = Number.POSITIVE_INFINITY;
const SEVERAL = -2;

/** Bounds on the mean time until a node fails, from any state. */
interface Wait {
  readonly always: number;
  /** Once `module` is active. */
  readonly awake: number;
  /** That of all the dormant nodes that the bounds rest on; or NONE, or SEVERAL. */
  readonly module: number;
}

/**
 * No less than the mean time until `output` fails, from any state whatever; infinite unless the shape of the net makes
 * that sure. It bounds the MTTF of what is not explored.
 */
export function longestWait(net: Net, output: number): number {
  const reversible = reversibleNodes(net);
  const guarded = [...net.keys()].filter((node) => isGuarded(net[node]));
  const mayBeBlocked = closure(guarded, (node) => net[node].inputs);
  const waits: Wait[] = [];
  net.forEach((node, index) => {
    const own = awaitsActivation(node) ? node.module : NONE;
    const inputs = node.inputs.map((input) => waits[input]);
    let wait: Wait = { always: FOREVER, awake: FOREVER, module: NONE };
    if (mayBeBlocked.has(index) || reversible[index] || node.inhibitors.length > 0) waits.push(wait);
    else {
      if (node.kind === "event") wait = eventWait(node.aging, own);
      if (isThresholdGate(node)) wait = thresholdWait(node.threshold, inputs);
      if (node.kind === "spare") {
        const inUse = inputs.map(({ always, awake, module }, place) =>
          module === node.inputs[place] ? awake : always,
        );
        wait = {
          always: sum(own === NONE ? inUse : inputs.map(({ always }) => always)),
          awake: sum(inUse),
          module: own,
        };
      }
      waits.push(wait);
    }
  });
  return waits[output].always;
}

function eventWait({ active, dormant, phaseMap }: Aging, module: number): Wait {
  const throughAll = (phases: Aging["active"]): number =>
    sum(phases.map((steps) => 1 / sum(steps.map(({ rate }) => rate))));
  const awake = throughAll(active);
  const always = module === NONE ? awake : phaseMap ? FOREVER : Math.max(awake, throughAll(dormant));
  return { always, awake, module };
}

/** At worst, the quickest inputs fail one after another. */
function thresholdWait(threshold: number, inputs: readonly Wait[]): Wait {
  const quickest = (times: number[]): number => sum(times.sort((a, b) => (a < b ? -1 : +(a > b))).slice(0, threshold));
  const modules = new Set(inputs.map(({ module }) => module).filter((module) => module !== NONE));
  return {
    always: quickest(inputs.map(({ always }) => always)),
    awake: quickest(inputs.map(({ awake }) => awake)),
    module: modules.size > 1 ? SEVERAL : ([...modules][0] ?? NONE),
  };
}

function sum(terms: readonly number[]): number {
  return terms.reduce((total, term) => total + term, 0);
}
