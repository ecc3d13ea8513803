import { groupBy } from "../../../../../core/collections/group-by.ts";
import { type Curve, feelsDormancy, NEVER, neverAges, plainRates } from "../../../semantics/aging.ts";
import {
  closure,
  inverse,
  type Net,
  type NetNode,
  NONE,
  netNode,
  restrictorsOf,
  staticGate,
  usersOf,
} from "../../../semantics/storm/net.ts";
import { ModularModel, specOf } from "../layer/modular-model.ts";
import { withoutBlackout } from "../net/blackouts.ts";
import { type Decomposition, type DynamicPart, decompose, sourcesOf } from "../net/decompose.ts";
import { awakened, leafFor, Modules, tidied } from "../net/modules.ts";
import { findPools, pooled, recounted, voteOf } from "../net/pools.ts";
import { coneNodes, type Subnet, subnet } from "../net/subnet.ts";
import { type PartRegistry, partFor } from "../parts/part.ts";
import { HIGHEST_FLOOR } from "../parts/source.ts";
import type { ConditionedCurve } from "./conditioned.ts";
import { type Conditioning, conditionedCurve, STAND_IN, watchingCurve } from "./conditioning.ts";
import { curveAging, exponentialCurve, once, systemCurve, tabulated } from "./curve.ts";
import { earliestCurve, givenFewer, priorityCurve, standbyCurve } from "./gates.ts";
import { type Unit, warmSparesCurve } from "./warm-spares.ts";

export const POOLS = "pools as counts";
/** For the chains below a curve, which must be complete. About half a second. */
const INNER_WORK = 20_000_000;
/** Of modules within modules. Each level uses the stack. */
const DEEPEST = 60;
/** Each costs a pass over the net. */
const MOST_TRIGGERS = 12;
/** Each further cause raises by this factor the size of a chain that is still quicker. */
const COST_OF_CAUSE = 12;

/** Of the outputs of a part, under a voting gate that has other inputs too. Each count is solved on its own. */
const MOST_COUNTS = 6;

/** A module, or else a part whose outputs are `counted` by the root, among others. */
interface Candidate {
  readonly root: number;
  readonly cone: readonly number[];
  readonly counted?: readonly number[];
}

/**
 * A net without repair or `not`, in which each module with a large part has become one event with a curve, as far as
 * its shape allows. `reduced` is absent if nothing has changed.
 */
export function condensed(
  question: Subnet,
  registry: PartRegistry,
): { reduced?: Subnet; shortcuts: readonly string[] } {
  if (!mayCondense(registry)) return { shortcuts: [] };
  const condenser = new Condenser(registry);
  const reduced = condenser.condense(question);
  const shortcuts = [...condenser.shortcuts];
  return shortcuts.length > 0 ? { reduced, shortcuts } : { shortcuts };
}

export function mayCondense({ reductions }: PartRegistry): boolean {
  return reductions.blackouts || reductions.conditioning || reductions.curves || reductions.pooling;
}

class Condenser implements Conditioning {
  readonly registry: PartRegistry;
  shortcuts = new Set<string>();
  private depth = 0;

  constructor(registry: PartRegistry) {
    this.registry = registry;
  }

  /** Inner modules go first, since the outer ones may be small without them. */
  condense(question: Subnet): Subnet {
    const hopeless = new Set<string>();
    for (let current = question; ; ) {
      const decomposition = decompose(current, { forced: [] });
      const large = decomposition.parts.filter((part) => this.isLarge(decomposition.net, part));
      if (large.length === 0) return current;
      const next =
        this.withoutBlackouts(current, decomposition, large) ??
        this.withPools(current, large) ??
        this.withCurves(current, decomposition, large, hopeless);
      if (!next) return current;
      current = next;
    }
  }

  curveOf(module: Subnet): Curve | undefined {
    const { net, outputs } = module;
    const { aging, causes } = net[outputs[0]];
    if (net.length === 1 && causes.length === 0) {
      const [rate = 0] = plainRates(aging) ?? [];
      if (rate > 0) return exponentialCurve(rate);
      if (aging.law)
        return aging.law.curve.isClosed ? aging.law.curve : tabulated(aging.law.curve, this.registry.context);
    }
    if (this.depth >= DEEPEST) return undefined;
    this.depth++;
    const reduced = this.condense(module);
    this.depth--;
    const { net: nodes, parts } = decompose(reduced, { forced: [] });
    if (parts.some((part) => hasLaw(nodes, part))) return undefined;
    const system = new ModularModel(reduced, { forced: [] }, this.registry);
    if (system.placements.some(({ part }) => part.isLargerThan(INNER_WORK))) return undefined;
    system.advance(Number.POSITIVE_INFINITY);
    if (system.hasChoices) return undefined;
    const watching = once(() => watchingCurve(reduced, this.registry) ?? false);
    const jointsAt: Curve["jointsAt"] = (time, floor) => (watching() || undefined)?.jointsAt(time, floor) ?? new Map();
    return tabulated({ ...systemCurve(system), jointsAt }, this.registry.context);
  }

  private isLarge(net: Net, dynamic: DynamicPart, factor = 1): boolean {
    if (hasLaw(net, dynamic)) return true;
    const { smallWork } = this.registry;
    if (smallWork === 0) return true;
    return partFor(specOf(net, dynamic), this.registry).isLargerThan(factor * smallWork);
  }

  private withoutBlackouts(
    question: Subnet,
    { net }: Decomposition,
    large: readonly DynamicPart[],
  ): Subnet | undefined {
    if (!this.registry.reductions.blackouts) return undefined;
    const causes = large.flatMap(({ members }) => members.flatMap((node) => net[node].causes));
    const certain = causes.filter(({ trigger, probability }) => trigger !== NONE && probability === 1);
    const wide = [...groupBy(certain, ({ trigger }) => trigger)].filter(([, own]) => own.length > 1);
    for (const [trigger] of wide.sort((a, b) => b[1].length - a[1].length).slice(0, MOST_TRIGGERS)) {
      this.registry.context.checkpoint();
      const rewritten = withoutBlackout(question, trigger);
      if (!rewritten) continue;
      this.shortcuts.add("blackouts as ORs");
      return rewritten;
    }
    return undefined;
  }

  private withPools(question: Subnet, large: readonly DynamicPart[]): Subnet | undefined {
    const members = new Set(large.flatMap((part) => part.members));
    const pools = this.registry.reductions.pooling
      ? findPools(question).filter(({ gates }) => members.has(gates[0]))
      : [];
    if (pools.length === 0) return undefined;
    this.shortcuts.add(POOLS);
    return pooled(question, pools);
  }

  private withCurves(
    { outputs }: Subnet,
    decomposition: Decomposition,
    large: readonly DynamicPart[],
    hopeless: Set<string>,
  ): Subnet | undefined {
    const net = [...awakened(decomposition.net)];
    const modules = new Modules({ net, outputs });
    const readers = inverse(net, sourcesOf);
    const place = new Map(decomposition.layer.map((node, at) => [node, at]));
    const found = large.flatMap((part): Candidate[] => {
      const [counter] = readers[part.outputs[0]];
      const isCounted = (output: number): boolean => modules.references[output] === 1 && readers[output][0] === counter;
      if (
        part.outputs.length > 1 &&
        net[counter]?.kind === "vote" &&
        part.outputs.every(isCounted) &&
        net[counter].inputs.length > part.outputs.length &&
        net[counter].threshold <= MOST_COUNTS
      ) {
        return [{ root: counter, cone: part.members, counted: part.outputs }];
      }
      const [first, ...others] = part.outputs.map((output) => closure([output], (node) => readers[node]));
      const above = [...first].filter((node) => place.has(node) || part.outputs.includes(node));
      for (const root of above.sort((a, b) => (place.get(a) ?? -1) - (place.get(b) ?? -1))) {
        const cone = others.every((reached) => reached.has(root)) && modules.at(root);
        if (cone) return [{ root, cone }];
      }
      return [];
    });
    const original = [...net];
    const taken = new Set<number>();
    for (const { root, cone, counted } of found.sort((a, b) => a.cone.length - b.cone.length)) {
      const name = cone.map((node) => net[node].element).join();
      if (hopeless.has(name) || cone.some((node) => taken.has(node))) continue;
      const before = new Set(this.shortcuts);
      const module = subnet({ net: original, outputs: counted ?? [root] }, cone);
      const curves = counted ? this.solveCounts(module, net[root].threshold) : [this.solve(tidied(module))];
      if (curves.includes(undefined)) {
        hopeless.add(name);
        this.shortcuts = before;
        continue;
      }
      for (const node of cone) taken.add(node);
      const leaves = (curves as Curve[]).map((curve, fewer) =>
        leafFor(net[root], curveAging(fewer === 0 ? curve : givenFewer(curve, curves[fewer - 1] as Curve))),
      );
      if (!counted) net[root] = leaves[0];
      else {
        const steps = leaves.map((leaf) => net.push(leaf) - 1);
        const counts = steps.map((_, fewer) => net.push(staticGate("and", steps.slice(0, fewer + 1))) - 1);
        net[root] = recounted(net[root], counted, counts);
      }
    }
    return taken.size > 0 ? tidied({ net, outputs }) : undefined;
  }

  /** The lifetimes until one, two, ... of the outputs have failed. */
  private solveCounts({ net, outputs }: Subnet, most: number): (Curve | undefined)[] {
    const curves: (Curve | undefined)[] = [];
    while (curves.length < Math.min(most, outputs.length) && !curves.includes(undefined)) {
      curves.push(this.solve(tidied({ net: [...net, voteOf(curves.length + 1, outputs)], outputs: [net.length] })));
    }
    return curves;
  }

  private solve(module: Subnet): Curve | undefined {
    const { curves, conditioning } = this.registry.reductions;
    const combined = curves ? this.gateCurve(module) : undefined;
    const conditioned = !combined && conditioning ? conditionedCurve(module, this) : undefined;
    const curve = combined ?? (conditioned && this.isWorthIt(conditioned, module) ? conditioned : undefined);
    if (curve) this.shortcuts.add(combined ? "lifetime curves" : "conditioning");
    return curve;
  }

  /** Nested integrals cost as much as a chain of some size. */
  private isWorthIt({ causes }: ConditionedCurve, module: Subnet): boolean {
    if (causes.length < 2) return true;
    const { net, parts } = decompose(module, { forced: [] });
    return parts.some((part) => this.isLarge(net, part, COST_OF_CAUSE ** (causes.length - 1)));
  }

  /** Of a dynamic gate whose inputs share nothing. */
  private gateCurve({ net, outputs: [root] }: Subnet): Curve | undefined {
    const { context } = this.registry;
    const gate = net[root];
    const { kind, inputs } = gate;
    if ((kind !== "pand" && kind !== "por" && kind !== "spare") || restrictorsOf(gate).length > 0) return undefined;
    const users = usersOf(net);
    if (kind === "spare" && inputs.some((input) => users[input].length > 1)) return undefined;
    const alone = [...awakened(net, kind === "spare" ? inputs : [])];
    alone[root] = netNode({ kind: "event" });
    const coneOf = coneNodes(alone);
    const cones = inputs.map((input) => coneOf([input]));
    const all = cones.flat();
    if (all.length + 1 !== net.length || new Set([root, ...all]).size < net.length) return undefined;
    const curveAt = (place: number): Curve | undefined =>
      this.curveOf(subnet({ net: alone, outputs: [inputs[place]] }, cones[place]));
    if (kind === "spare") {
      const units = inputs.flatMap((input, place): Unit[] => {
        const { kind: own, aging, causes, module } = net[input];
        const [active = 0, dormant = 0] = plainRates(aging) ?? [];
        const isPlain = own === "event" && cones[place].length === 1 && causes.length === 0 && active > 0;
        return isPlain ? [[active, module === NONE ? active : dormant, net[input].element]] : [];
      });
      if (units.length === inputs.length) return warmSparesCurve(units, context);
      // A module may hold nodes that only another input reads.
      const isAstray = (node: number, place: number): boolean =>
        inputs.includes(net[node].module) && net[node].module !== inputs[place];
      if (cones.some((cone, place) => cone.some((node) => isAstray(node, place)))) return undefined;
      let curve = curveAt(0);
      for (let place = 1; curve && place < inputs.length; place++) {
        const before = place > 1 ? tabulated(curve, context) : curve;
        const dormancy = commonDormancy(cones[place].map((node) => net[node]));
        const spare = dormancy === undefined ? undefined : curveAt(place);
        curve = spare
          ? standbyCurve(before, spare, dormancy as number, context)
          : this.activatedCurve(before, net, inputs[place], cones[place]);
      }
      return curve;
    }
    const curves: Curve[] = [];
    for (const place of inputs.keys()) {
      const curve = curveAt(place);
      if (!curve) return undefined;
      curves.push(curve);
    }
    // Failures at the start come in any order.
    if (curves.filter((curve) => curve.at(0, HIGHEST_FLOOR)[0] > 0).length > 1) return undefined;
    if (kind === "por") return priorityCurve(kind, curves[0], earliestCurve(curves.slice(1)), context);
    return curves.reduce((left, next, place) =>
      priorityCurve(kind, next, place > 1 ? tabulated(left, context) : left, context),
    );
  }

  /** A spare whose events age unlike each other while it is dormant: its activation is a cause that they share. */
  private activatedCurve(before: Curve, net: Net, spare: number, cone: readonly number[]): Curve | undefined {
    if (!this.registry.reductions.conditioning) return undefined;
    const [claim, root, gate, goal] = [0, 1, 2, 3].map((place) => net.length + place);
    const extended = [
      ...net.map((node) => (node.module === spare ? netNode({ ...node, module: root }) : node)),
      netNode({ kind: "event", aging: STAND_IN }),
      netNode({ kind: "event", aging: NEVER }),
      netNode({ kind: "spare", inputs: [claim, root] }),
      staticGate("and", [claim, spare]),
    ];
    const question = subnet({ net: extended, outputs: [goal] }, [claim, root, gate, ...cone, goal]);
    return conditionedCurve(question, this, [{ node: 0, curve: before }], new Set([0, 1, 2]));
  }
}

function hasLaw(net: Net, { members }: DynamicPart): boolean {
  return members.some((node) => net[node].aging.law);
}

/** The one factor by which dormancy slows all that happens in a spare, if there is one. */
function commonDormancy(nodes: readonly NetNode[]): number | undefined {
  const factors = nodes.flatMap(({ kind, aging, module }) => {
    if (kind !== "event" || neverAges(aging)) return [];
    if (module === NONE || !feelsDormancy(aging)) return 1;
    if (aging.law || aging.phaseMap) return aging.law?.dormancy ?? Number.NaN;
    const phase = aging.active.findIndex((steps) => steps.length > 0);
    return (aging.dormant[phase][0]?.rate ?? 0) / aging.active[phase][0].rate;
  });
  const [factor = 1] = factors;
  if (!factors.every((other) => Math.abs(other - factor) <= 1e-14 * factor)) return undefined;
  const gates = nodes.filter(({ kind }) => kind === "spare");
  // The spares of an inner gate are dormant before the activation and after it, so only these two factors scale.
  return gates.length === 0 || factor === 1 || (factor === 0 && gates.every(({ module }) => module !== NONE))
    ? factor
    : undefined;
}
