import { type Curve, exponentialAging, plainRates } from "../../../semantics/aging.ts";
import { type Net, NONE, netNode } from "../../../semantics/storm/net.ts";
import type { Block } from "../layer/layer.ts";
import { layerOf } from "../layer/modular-model.ts";
import { type Decomposition, type DynamicPart, decompose } from "../net/decompose.ts";
import { leafFor, Modules } from "../net/modules.ts";
import { type Subnet, standardized, subnet } from "../net/subnet.ts";
import { type Part, type PartRegistry, partFor } from "../parts/part.ts";
import type { Chain } from "../parts/part-chain.ts";
import { coinSource, curveSource, exponentialSource, HIGHEST_FLOOR, type Source } from "../parts/source.ts";
import { ConditionedCurve, type Driven } from "./conditioned.ts";
import { DrivenChain } from "./driven-chain.ts";

/** Each is one more nested integral. */
const MOST_CAUSES = 3;
/** Of a part that feels a cause. It is solved anew for each time at which that may fail. */
const MOST_DRIVEN_STATES = 400;
const MOST_DRIVEN_WORK = 200_000;

/** An event of the net that stands for an independent lifetime. */
export interface Cause {
  readonly node: number;
  readonly curve: Curve;
}

export interface Conditioning {
  readonly registry: PartRegistry;
  /** Of a module, if it can be had. */
  curveOf(module: Subnet): Curve | undefined;
}

export const STAND_IN = exponentialAging(1);

/**
 * The lifetime of the one output, if a few modules, taken as causes, leave only small parts. `known` are causes
 * already, and `given` has them and the nodes that only relay them.
 */
export function conditionedCurve(
  question: Subnet,
  conditioning: Conditioning,
  known: readonly Cause[] = [],
  given = new Set<number>(),
): Curve | undefined {
  const { registry } = conditioning;
  const { outputs } = question;
  const net = [...question.net];
  const modules = new Modules(question);
  const chosen: { node: number; cone: number[] }[] = [];
  for (;;) {
    const causes = [...known, ...chosen].map(({ node }) => node);
    const decomposition = decompose({ net, outputs }, { forced: [], given });
    // The caller knows that the net is too large as it stands.
    const large = decomposition.parts.find(
      (part) => causes.length === 0 || !isSmall(decomposition.net, part, causes, registry),
    );
    if (!large) {
      const curves = chosen.map(({ node, cone }) =>
        conditioning.curveOf(subnet({ ...question, outputs: [node] }, cone)),
      );
      if (curves.includes(undefined)) return undefined;
      const all = [...known.map(({ curve }) => curve), ...(curves as Curve[])];
      return assembled(decomposition, outputs, causes, all, registry);
    }
    const members = causes.length === 0 ? decomposition.parts.flatMap((part) => part.members) : large.members;
    const candidates = members.filter((node) => node < net.length && !given.has(node) && node !== outputs[0]);
    const next =
      causes.length < MOST_CAUSES ? bestCause(question.net, candidates, modules, given, registry) : undefined;
    if (!next) return undefined;
    chosen.push(next);
    for (const node of next.cone) net[node] = netNode({ kind: "event" });
    net[next.node] = leafFor(question.net[next.node], STAND_IN);
    given.add(next.node);
  }
}

/** The module that ties most together, or hides most. One that no chain can hold comes first. */
function bestCause(
  net: Net,
  candidates: readonly number[],
  modules: Modules,
  given: ReadonlySet<number>,
  { context }: PartRegistry,
): { node: number; cone: number[] } | undefined {
  const covered = new Set<number>();
  let best: { node: number; cone: number[]; worth: number } | undefined;
  for (const node of candidates.toSorted((a, b) => b - a)) {
    context.checkpoint();
    const cone = covered.has(node) ? undefined : modules.at(node);
    if (!cone || cone.some((member) => given.has(member))) continue;
    const isShared = modules.references[node] > 1;
    // A whole part would only be a cause of the static layer.
    if (!isShared && cone.length >= candidates.length) continue;
    for (const member of cone) covered.add(member);
    const hasLaw = cone.some((member) => net[member].aging.law);
    const worth = (hasLaw ? net.length : 0) + 3 * (modules.references[node] - 1) + cone.length - 1;
    if (worth > (best?.worth ?? 0)) best = { node, cone, worth };
  }
  return best;
}

function partWith(net: Net, { members, outputs }: DynamicPart, felt: readonly number[], registry: PartRegistry): Part {
  const own = standardized(subnet({ net, outputs: [...outputs, ...felt] }, members));
  return partFor({ ...own, stops: felt.length === 0 && outputs.length === 1 }, registry);
}

function isSmall(net: Net, dynamic: DynamicPart, causes: readonly number[], registry: PartRegistry): boolean {
  const { members } = dynamic;
  if (members.some((node) => net[node].aging.law)) return false;
  const felt = causes.filter((cause) => members.includes(cause));
  const part = partWith(net, dynamic, felt, registry);
  const work = Math.max(felt.length > 0 ? 0 : registry.smallWork, MOST_DRIVEN_WORK);
  if (part.isLargerThan(work)) return false;
  const { automaton, hasChoices } = part.advance(work);
  return !hasChoices && (felt.length === 0 || automaton.size <= MOST_DRIVEN_STATES);
}

function assembled(
  decomposition: Decomposition,
  roots: readonly number[],
  causes: readonly number[],
  curves: readonly Curve[],
  registry: PartRegistry,
): Curve | undefined {
  const { net, parts } = decomposition;
  // What fails at the start does so in any order, and the chains have not tried the orders with a cause among them.
  const isCoin = (node: number): boolean => net[node].causes.some(({ trigger }) => trigger === NONE);
  const early = causes.filter((_, place) => curves[place].at(0, HIGHEST_FLOOR)[0] > 0);
  const meets = ({ members }: DynamicPart): boolean => members.includes(early[0]) && members.some(isCoin);
  if (early.length > 1 || parts.some(meets)) return undefined;
  const chains = new Map<Part, DrivenChain>();

  function sourceOf(own: Net, dynamic: DynamicPart, felt: readonly number[], numbers: number[]): Driven | Source {
    const part = partWith(own, dynamic, felt, registry);
    const chain: Chain = part.advance(Number.POSITIVE_INFINITY);
    if (felt.length === 0) return chain;
    if (!chains.has(part)) chains.set(part, new DrivenChain(chain, felt.length));
    return { chain: chains.get(part) as DrivenChain, causes: numbers };
  }

  function originOf(block: Block): Driven | Source {
    if (block.kind === "coin") return coinSource(block.probability);
    if (block.kind === "part") {
      const felt = causes.filter((cause) => block.part.members.includes(cause));
      const numbers = felt.map((cause) => causes.indexOf(cause));
      return sourceOf(net, block.part, felt, numbers);
    }
    const { aging } = block.event;
    const cause = causes.findIndex((node) => net[node] === block.event);
    if (aging.law) return curveSource(aging.law.curve);
    const rates = cause < 0 && plainRates(aging);
    if (rates) return exponentialSource(rates[0]);
    return sourceOf([leafFor(block.event, aging)], { members: [0], outputs: [0] }, cause < 0 ? [] : [0], [cause]);
  }

  const layer = layerOf(decomposition, roots, registry);
  return new ConditionedCurve(layer, layer.blocks.map(originOf), curves, registry.context);
}
