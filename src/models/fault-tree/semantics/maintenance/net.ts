import type { Rational } from "../../../../core/algebra/rational.ts";
import { InputError, throwIfErrors } from "../../../../core/runtime/errors.ts";
import { checkThresholds, comingBack } from "../../model/rules/maintenance.ts";
import { isVisit } from "../../model/traits.ts";
import type { BasicEvent, FaultTree, Lifetime, Link, Value } from "../../model/tree.ts";
import { bindParameters, type Constants, readConstants } from "../../model/values/bind.ts";
import { evaluateExactly } from "../../model/values/evaluate.ts";
import type { Goal } from "../../query/goal.ts";
import { agingOf, exponentialAging } from "../aging.ts";
import { compileStructure } from "../storm/compile.ts";
import { type NetNode, NONE, netNode, staticGate } from "../storm/net.ts";

export type Wear = Extract<Lifetime<number>, { kind: "weibull" | "lognormal" }>;

export interface Upkeep {
  /** A lifetime that is no Markov chain. Its event has one phase, of rate 1, which stands for its hazard. */
  readonly wear?: Wear;
  /** Paid when work on it ends. */
  readonly cost: number;
  /** The completed phases from which an inspection notices it. */
  readonly noticedAfter: number;
  /** Whether work is ordered as it fails. */
  readonly isAnnounced: boolean;
  readonly comesBack: boolean;
  readonly loads: readonly { readonly trigger: number; readonly factor: number }[];
}

/** Its `after` has all inputs to its left in a `seq`, as under repair its neighbour does not speak for them. */
export type MaintainedNode = NetNode & Upkeep;

export interface Visit {
  readonly element: number;
  /** A renewal, or else an inspection. */
  readonly renews: boolean;
  /** Without events that have a probability. */
  readonly inputs: readonly number[];
  readonly cost: number;
  readonly fixed?: { readonly first: Rational; readonly period: Rational };
  readonly erlang?: { readonly phases: number; readonly rate: number };
}

export interface Crew {
  readonly hands: number;
  readonly inputs: readonly number[];
  readonly byArrival: boolean;
}

/** A tree in the form that the semantics of maintenance runs on. Inputs come before their gates. */
export interface MaintainedNet {
  readonly nodes: readonly MaintainedNode[];
  readonly visits: readonly Visit[];
  readonly crews: readonly Crew[];
}

export interface CompiledMaintenance extends MaintainedNet {
  readonly tree: FaultTree<number>;
  /** The node of each element, and NONE for a link. */
  readonly nodeOf: Int32Array;
}

const NO_UPKEEP: Upkeep = {
  wear: undefined,
  cost: 0,
  noticedAfter: 1,
  isAnnounced: false,
  comesBack: false,
  loads: [],
};

export function plainNode(node: NetNode): MaintainedNode {
  return { ...node, ...NO_UPKEEP };
}

export function compileMaintenance(written: FaultTree, constants?: Constants): CompiledMaintenance {
  const bindings = readConstants(written, constants);
  const tree = bindParameters(written, constants);
  throwIfErrors(checkThresholds(written, bindings));
  const { elements } = tree;
  const { net, nodeOf } = compileStructure(tree);
  const links = elements.flatMap((element, index) => (element.role === "link" ? [{ ...element, index }] : []));
  const linksOf = (kind: Link["kind"]): typeof links => links.filter((link) => link.kind === kind);
  const nodesOf = (inputs: readonly number[]): number[] => inputs.map((input) => nodeOf[input]);
  const inspected = new Set(linksOf("insp").flatMap(({ inputs }) => inputs.map((input) => elements[input].name)));
  const back = comingBack(tree);
  const loads = net.map((): Upkeep["loads"][number][] => []);
  const after = net.map((): number[] => []);
  for (const { inputs, factor = 1 } of linksOf("rdep")) {
    for (const node of nodesOf(inputs.slice(1))) loads[node].push({ trigger: nodeOf[inputs[0]], factor });
  }
  for (const order of linksOf("seq").map(({ inputs }) => nodesOf(inputs))) {
    for (const [place, node] of order.entries()) after[node].push(...order.slice(0, place));
  }
  for (const link of linksOf("inhibit")) refuse(link, "the inhibition");

  const nodes = net.map((node, index): MaintainedNode => {
    const element = elements[node.element];
    const common = { ...plainNode(node), after: after[index], comesBack: back.has(node.element) };
    if (element?.role !== "event") return common;
    const { lifetime, dormancy = 1, repair = 0, members = [element.name] } = element;
    if (element.transient) refuse(element, "the transient event");
    if (node.aging.phaseMap && node.module !== NONE) refuse(element, "the phdorm of");
    const wear = lifetime.kind === "weibull" || lifetime.kind === "lognormal" ? lifetime : undefined;
    if (!wear && !agingOf(element)) refuse(element, "the formula of");
    const aging = wear ? { ...exponentialAging(1, dormancy), repair } : node.aging;
    return {
      ...common,
      aging,
      wear,
      cost: element.cost ?? 0,
      noticedAfter: (inspected.has(element.name) && element.noticedAfter) || aging.active.length,
      isAnnounced: repair > 0 && members.some((name) => !inspected.has(name)),
      loads: loads[index],
    };
  });

  const exactly = (value: Value): Rational => evaluateExactly(value.expression, bindings) as Rational;
  const isWorkedOn = (input: number): boolean =>
    !["probability", "formula"].includes((elements[input] as Partial<BasicEvent<number>>).lifetime?.kind ?? "");
  const visits = links.filter(isVisit).map((link): Visit => {
    const { index, kind, inputs, cost = 0, erlang } = link as (typeof links)[number];
    const { renewal, period = renewal, first = period } = written.elements[index] as Link;
    const fixed = period && first && { first: exactly(first), period: exactly(period) };
    return {
      element: index,
      renews: kind === "renew",
      inputs: [...new Set(nodesOf(inputs.filter(isWorkedOn)))],
      cost,
      fixed,
      erlang,
    };
  });
  const crews = linksOf("crew").map(({ hands = 1, inputs, order }) => ({
    hands,
    inputs: nodesOf(inputs),
    byArrival: !!order,
  }));
  return { tree, nodeOf, nodes, visits, crews };
}

function refuse({ name, range }: Pick<Link, "name" | "range">, what: string): never {
  const message = `${what} "${name}" is unsupported where things come back or failures are counted`;
  throw new InputError({ code: "undefined-measure", message }, range);
}

/** The net with hidden gates for a goal, and the node that is down while the goal holds. */
export function withGoal(compiled: CompiledMaintenance, goal: Goal): { net: MaintainedNet; goal: number } {
  const nodes = [...compiled.nodes];
  function add(part: Goal): number {
    if (part.kind === "failed") return compiled.nodeOf[part.element];
    const inputs = (part.kind === "not" ? [part.operand] : part.operands).map(add);
    return (
      nodes.push(plainNode(part.kind === "not" ? netNode({ kind: "not", inputs }) : staticGate(part.kind, inputs))) - 1
    );
  }
  return { goal: add(goal), net: { nodes, visits: compiled.visits, crews: compiled.crews } };
}

/** The net on these nodes, which are in order. What refers to other nodes is left out. */
export function subnetOf({ nodes, visits, crews }: MaintainedNet, members: readonly number[]): MaintainedNet {
  const placeOf = new Map(members.map((node, place) => [node, place]));
  const inside = (list: readonly number[]): number[] => list.flatMap((node) => placeOf.get(node) ?? []);
  const triggered = <One extends { trigger: number }>(list: readonly One[]): One[] =>
    list.flatMap((one) => {
      const trigger = one.trigger === NONE ? NONE : placeOf.get(one.trigger);
      return trigger === undefined ? [] : [{ ...one, trigger }];
    });
  const within = <One extends { inputs: readonly number[] }>(list: readonly One[]): One[] =>
    list.map((one) => ({ ...one, inputs: inside(one.inputs) })).filter(({ inputs }) => inputs.length > 0);
  return {
    nodes: members.map((member) => {
      const node = nodes[member];
      return {
        ...node,
        inputs: inside(node.inputs),
        module: placeOf.get(node.module) ?? NONE,
        causes: triggered(node.causes),
        after: inside(node.after),
        excludes: inside(node.excludes),
        loads: triggered(node.loads),
      };
    }),
    visits: within(visits),
    crews: within(crews),
  };
}

export function isNegating({ kind }: NetNode): boolean {
  return kind === "not" || kind === "xor";
}

/** Whether a visit or the end of work might take something down: through a negation, or a dependency that has waited. */
export function canFailByWork({ nodes }: MaintainedNet): boolean {
  const isRestricted = nodes.some(({ after, excludes }) => after.length + excludes.length > 0);
  return nodes.some(isNegating) || (isRestricted && nodes.some(({ causes }) => causes.length > 0));
}
