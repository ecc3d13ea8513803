import { BudgetExceeded } from "../../../../../core/bdd/manager.ts";
import { type Curve, exponentialAging, plainRates } from "../../../semantics/aging.ts";
import { type Net, type NetNode, NONE, netNode } from "../../../semantics/storm/net.ts";
import type { Block } from "../layer/layer.ts";
import { layerOf } from "../layer/modular-model.ts";
import { patternLayer } from "../layer/pattern-layer.ts";
import { type Decomposition, type DynamicPart, decompose } from "../net/decompose.ts";
import { leafFor, Modules } from "../net/modules.ts";
import { type Subnet, standardized, subnet } from "../net/subnet.ts";
import { type Part, type PartRegistry, partFor } from "../parts/part.ts";
import { coinSource, curveSource, exponentialSource, HIGHEST_FLOOR, type Source } from "../parts/source.ts";
import { type Cause, ConditionedCurve, type Driven } from "./conditioned.ts";
import { exponentialCurve } from "./curve.ts";
import { DrivenChain } from "./driven-chain.ts";

/** Each is one more nested integral. */
const MOST_CAUSES = 3;
/** Of a part that feels a cause. It is solved anew for each time at which that may fail. */
const MOST_DRIVEN_STATES = 400;
const MOST_DRIVEN_WORK = 200_000;
/** For a layer whose influences are wanted, which has no other order of variables to try. */
const LAYER_STEPS = 300_000;

export interface Conditioning {
  readonly registry: PartRegistry;
  /** Of a module, if it can be had. */
  curveOf(module: Subnet): Curve | undefined;
  /** Events whose joint distribution with the output is wanted. Only single events are causes then. */
  readonly watched?: ReadonlySet<number>;
  readonly mostCauses?: number;
}

/** A cause, and the event of the net that stands for it. */
type Placed = Cause & { readonly node: number };

export const STAND_IN = exponentialAging(1);

/**
 * The lifetime of the one output, if a few modules, taken as causes, leave only small parts. `known` are causes
 * already, and `given` has them and the nodes that only relay them.
 */
export function conditionedCurve(
  question: Subnet,
  conditioning: Conditioning,
  known: readonly Placed[] = [],
  given = new Set<number>(),
): ConditionedCurve | undefined {
  const { registry, watched, mostCauses = MOST_CAUSES } = conditioning;
  const { outputs } = question;
  const net = [...question.net];
  const modules = new Modules(question);
  const chosen: { node: number; cone: number[] }[] = [];
  for (;;) {
    const causes = [...known, ...chosen].map(({ node }) => node);
    const forced = [...net.keys()].filter((node) => isWatched(net[node], watched) && !given.has(node));
    const decomposition = decompose({ net, outputs }, { forced, given });
    // Unless it watches events, the caller knows that the net is too large as it stands.
    const isFirst = causes.length === 0 && !watched;
    const large = decomposition.parts.find(
      (part) => isFirst || !isSmall(decomposition.net, part, causes, conditioning),
    );
    if (!large) {
      const found = chosen.flatMap(({ node, cone }): Placed[] => {
        const curve = conditioning.curveOf(subnet({ ...question, outputs: [node] }, cone));
        return curve ? [{ node, curve, element: isWatched(net[node], watched) ? net[node].element : undefined }] : [];
      });
      return found.length < chosen.length
        ? undefined
        : assembled(decomposition, outputs, [...known, ...found], conditioning);
    }
    const members = isFirst ? decomposition.parts.flatMap((part) => part.members) : large.members;
    const mayBeCause = (node: number): boolean => node < net.length && !given.has(node) && node !== outputs[0];
    const candidates = members.filter(
      (node) => mayBeCause(node) && (!watched || (net[node].kind === "event" && net[node].causes.length === 0)),
    );
    const next = causes.length < mostCauses ? bestCause(question.net, candidates, modules, given, registry) : undefined;
    if (!next) return undefined;
    chosen.push(next);
    for (const node of next.cone) net[node] = netNode({ kind: "event" });
    net[next.node] = leafFor(question.net[next.node], STAND_IN);
    given.add(next.node);
  }
}

/** The model that can tell how the output and each event are distributed together. By default it watches them all. */
export function watchingCurve(
  question: Subnet,
  registry: PartRegistry,
  elements?: readonly number[],
  mostCauses = MOST_CAUSES,
): ConditionedCurve | undefined {
  const own = question.net.flatMap(({ kind, element, aging }) =>
    kind === "event" && element !== NONE && !aging.law ? element : [],
  );
  try {
    return conditionedCurve(question, {
      registry,
      watched: new Set(elements ?? own),
      mostCauses: registry.reductions.conditioning ? mostCauses : 0,
      curveOf({ net: [{ aging, causes }] }) {
        const [rate = 0] = plainRates(aging) ?? [];
        return rate > 0 && causes.length === 0 ? exponentialCurve(rate) : undefined;
      },
    });
  } catch (error) {
    if (error instanceof BudgetExceeded) return undefined;
    throw error;
  }
}

function isWatched({ kind, element }: NetNode, watched?: ReadonlySet<number>): boolean {
  return kind === "event" && watched?.has(element) === true;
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

/** The part with its outputs, then its watched events, and last the causes that it feels. */
function partWith(
  net: Net,
  { members, outputs }: DynamicPart,
  causes: readonly number[],
  { registry, watched }: Conditioning,
): { part: Part; felt: number[]; events: number[]; isDriven: boolean } {
  const felt = causes.filter((cause) => members.includes(cause));
  const events = members.filter((node) => isWatched(net[node], watched) && !felt.includes(node));
  const isDriven = felt.length + events.length > 0;
  const own = standardized(subnet({ net, outputs: [...outputs, ...events, ...felt] }, members));
  return { part: partFor({ ...own, stops: !isDriven && outputs.length === 1 }, registry), felt, events, isDriven };
}

function isSmall(net: Net, dynamic: DynamicPart, causes: readonly number[], conditioning: Conditioning): boolean {
  if (dynamic.members.some((node) => net[node].aging.law)) return false;
  const { part, isDriven } = partWith(net, dynamic, causes, conditioning);
  const work = Math.max(isDriven ? 0 : conditioning.registry.smallWork, MOST_DRIVEN_WORK);
  if (part.isLargerThan(work)) return false;
  const { automaton, hasChoices } = part.advance(work);
  return !hasChoices && (!isDriven || automaton.size <= MOST_DRIVEN_STATES);
}

function assembled(
  decomposition: Decomposition,
  roots: readonly number[],
  causes: readonly Placed[],
  conditioning: Conditioning,
): ConditionedCurve | undefined {
  const { net, parts } = decomposition;
  const { registry, watched } = conditioning;
  const nodes = causes.map(({ node }) => node);
  // What fails at the start does so in any order, and the chains have not tried the orders with a cause among them.
  const isCoin = (node: number): boolean => net[node].causes.some(({ trigger }) => trigger === NONE);
  const early = causes.filter(({ curve }) => curve.at(0, HIGHEST_FLOOR)[0] > 0);
  const meets = ({ members }: DynamicPart): boolean => members.includes(early[0]?.node) && members.some(isCoin);
  if (early.length > 1 || parts.some(meets)) return undefined;
  const chains = new Map<Part, DrivenChain>();

  function sourceOf(own: Net, dynamic: DynamicPart): Driven | Source {
    const { part, felt, events, isDriven } = partWith(own, dynamic, nodes, conditioning);
    const chain = part.advance(Number.POSITIVE_INFINITY);
    if (!isDriven) return chain;
    if (!chains.has(part)) chains.set(part, new DrivenChain(chain, felt.length));
    return {
      chain: chains.get(part) as DrivenChain,
      causes: felt.map((cause) => nodes.indexOf(cause)),
      events: events.map((event) => net[event].element),
    };
  }

  function originOf(block: Block): Driven | Source {
    if (block.kind === "coin") return coinSource(block.probability);
    if (block.kind === "part") return sourceOf(net, block.part);
    const { aging } = block.event;
    if (aging.law) return curveSource(aging.law.curve);
    const rates = aging !== STAND_IN && plainRates(aging);
    if (rates) return exponentialSource(rates[0]);
    const node = net.indexOf(block.event);
    return sourceOf(net.with(node, leafFor(block.event, aging)), { members: [node], outputs: [node] });
  }

  const layer = watched
    ? patternLayer(decomposition, roots, registry.context, LAYER_STEPS + 20 * net.length)
    : layerOf(decomposition, roots, registry);
  return new ConditionedCurve(layer, layer.blocks.map(originOf), causes, registry.context);
}
