import { compare } from "../../../../core/algebra/rational.ts";
import { stronglyConnectedComponents } from "../../../../core/graph/components.ts";
import type { Diagnostic } from "../../../../core/source/diagnostic.ts";
import { errorAt, warnAbout } from "../culprit.ts";
import { EVENT_KEYS } from "../keys.ts";
import { LINK_KINDS } from "../kinds.ts";
import { hasRepair, isStaticElement, isVisit } from "../traits.ts";
import type { BasicEvent, FaultTree, Lifetime, Link, Semantics, Value } from "../tree.ts";
import { whole } from "../values/arithmetic.ts";
import { type Bindings, evaluate, evaluateExactly, isConstant } from "../values/evaluate.ts";
import { valuesOf } from "../values/map-values.ts";

const MAINTENANCE_LINKS: readonly string[] = ["insp", "renew", "crew", "rdep", "ccf"];

/** The rules for repair, visits, crews, load sharing and common causes, on a tree whose shape is sound. */
export function checkMaintenance(tree: FaultTree, semantics: Semantics): Diagnostic[] {
  const events = tree.elements.filter((element) => element.role === "event");
  const links = tree.elements.filter((one): one is Link => one.role === "link" && MAINTENANCE_LINKS.includes(one.kind));
  const own = [
    ...events
      .filter((event) => event.repair && isChance(event.lifetime))
      .map((event) =>
        errorAt(event, `"${event.name}" has a repair rate, which goes only with a lifetime such as lambda or ph`),
      ),
    ...warnAbout(
      events.filter(
        ({ restoration, lifetime }) => restoration && !isConstant(restoration, 0) && lifetime.kind !== "exponential",
      ),
      (name) => `res= is ignored in "${name}", whose lifetime is not exponential`,
    ),
  ];
  if (links.length === 0 && !hasRepair(tree)) return own;
  if (semantics === "coral") return [...own, ...underCoral(tree, links)];
  const inLinks = links.flatMap((link) => flawInLink(link, tree) ?? []);
  return [
    ...own,
    ...inLinks,
    ...doubleMembers(tree, links),
    ...checkThresholds(tree),
    ...idleVisits(tree),
    ...underRepair(tree),
  ];
}

function isChance({ kind }: Lifetime<unknown>): boolean {
  return kind === "probability" || kind === "formula";
}

function underCoral({ elements }: FaultTree, links: readonly Link[]): Diagnostic[] {
  if (links.length > 0) {
    return links.map((link) => ({
      ...errorAt(
        link,
        `the ${link.kind} "${link.name}" is defined under the semantics storm only, and not under coral`,
      ),
      code: "wrong-semantics",
      remedies: [{ kind: "use-semantics", semantics: "storm" }],
    }));
  }
  const event = elements.find((element) => element.role === "event" && element.repair);
  const dynamic = elements.find((element) => !isStaticElement(element));
  if (!event || !dynamic) return [];
  const cause = `"${dynamic.name}" (${dynamic.role === "event" ? "transient" : dynamic.kind}) makes this one dynamic`;
  return [errorAt(event, `under coral, the repair of "${event.name}" needs a static tree; ${cause}`, [dynamic])];
}

function flawInLink(link: Link, { elements }: FaultTree): Diagnostic | undefined {
  if (link.kind === "insp" || link.kind === "renew") return undefined;
  const title = `the ${LINK_KINDS[link.kind].title} "${link.name}"`;
  const inputs = link.inputs.slice(link.kind === "rdep" ? 1 : 0).map((input) => elements[input]);
  const gate = inputs.find((input) => input.role !== "event");
  if (gate) return errorAt(link, `${title} lists the gate "${gate.name}" where it takes basic events`, [gate]);
  const events = inputs as BasicEvent[];
  const idle = link.kind === "crew" && events.find(({ repair }) => !repair);
  if (idle) return errorAt(link, `${title} lists "${idle.name}", which has no repair rate; give it repair=`, [idle]);
  if (link.kind !== "ccf") return undefined;
  if (!link.commonCause) return errorAt(link, `${title} needs its model: beta=, mgl= or alpha=`);
  const odd = events.find(({ lifetime }) => lifetime.kind !== "exponential" && !isChance(lifetime));
  if (odd) return errorAt(link, `${title} lists "${odd.name}"; members have lambda with one phase, or prob`, [odd]);
  const unlike = events.find((event) => !haveEqualKeys(event, events[0]));
  if (!unlike) return undefined;
  return errorAt(
    link,
    `the members of ${title} must have equal keys, and "${unlike.name}" differs from "${events[0].name}"`,
    [unlike],
  );
}

function haveEqualKeys(first: BasicEvent, second: BasicEvent): boolean {
  const [ours, theirs] = [first, second].map((event) => [
    ...valuesOf({ role: "event", name: event.name, lifetime: event.lifetime }),
    ...Object.keys(EVENT_KEYS).map(
      (field) =>
        event[field as keyof typeof EVENT_KEYS] ?? whole(field === "dormancy" || field === "noticedAfter" ? 1 : 0),
    ),
  ]);
  if (first.lifetime.kind !== second.lifetime.kind || !first.transient !== !second.transient) return false;
  return ours.length === theirs.length && ours.every((value, i) => isSameValue(value, theirs[i]));
}

function isSameValue(first: Value, second: Value): boolean {
  if (first.text === second.text) return true;
  const [a, b] = [first, second].map(({ expression }) => evaluateExactly(expression));
  return a !== undefined && b !== undefined && compare(a, b) === 0;
}

function doubleMembers({ elements }: FaultTree, links: readonly Link[]): Diagnostic[] {
  return (["crew", "ccf"] as const).flatMap((kind) => {
    const holderOf = new Map<number, Link>();
    return links
      .filter((link) => link.kind === kind)
      .flatMap((link) => {
        const input = link.inputs.find((one) => holderOf.has(one));
        const holder = input === undefined ? undefined : holderOf.get(input);
        for (const one of link.inputs) holderOf.set(one, link);
        if (input === undefined || !holder) return [];
        const where = `is in "${holder.name}" and in "${link.name}", and can be in one ${LINK_KINDS[kind].title} only`;
        return [errorAt(link, `"${elements[input].name}" ${where}`, [elements[input]])];
      });
  });
}

export function phaseCount(lifetime: Lifetime<unknown>): number {
  if (lifetime.kind === "erlang") return lifetime.phases;
  return lifetime.kind === "phase-type" ? lifetime.generator.length : 1;
}

/** `interval=` counts only under an inspection. Those that wait for a parameter are left out. */
export function checkThresholds({ elements }: FaultTree, bindings?: Bindings): Diagnostic[] {
  const inspected = new Set(elements.flatMap((one) => (one.role === "link" && one.kind === "insp" ? one.inputs : [])));
  return [...inspected].flatMap((index) => {
    const event = elements[index];
    if (event.role !== "event" || !event.noticedAfter) return [];
    const [given, phases] = [evaluate(event.noticedAfter, bindings), phaseCount(event.lifetime)];
    if (given === undefined || (Number.isInteger(given) && given >= 1 && given <= phases)) return [];
    return [
      errorAt(event, `the interval of "${event.name}" is ${given}, and must count from 1 to its ${phases} phases`),
    ];
  });
}

function idleVisits({ elements }: FaultTree): Diagnostic[] {
  const visits = elements.filter(isVisit);
  const eventsIn = ({ inputs }: Link): BasicEvent[] =>
    inputs.map((input) => elements[input]).filter((one) => one.role === "event");
  const chanceIn = (visit: Link): BasicEvent | undefined => eventsIn(visit).find(({ lifetime }) => isChance(lifetime));
  return [
    ...warnAbout(
      visits.filter((visit) => eventsIn(visit).length === 0),
      (name) => `"${name}" visits gates alone, so it orders no work; list the basic events too`,
    ),
    ...warnAbout(
      visits.filter(chanceIn),
      (name, visit) => `"${name}" visits "${chanceIn(visit)?.name}", which has a probability and is never worked on`,
    ),
  ];
}

/** For each element, those that go down because it does: its gates, and its dependents. */
function effectsOf({ elements }: FaultTree<unknown>): number[][] {
  const effects = elements.map((): number[] => []);
  for (const [index, element] of elements.entries()) {
    if (element.role === "gate") for (const input of element.inputs) effects[input].push(index);
    if (element.role !== "link" || LINK_KINDS[element.kind].effect !== "dependency") continue;
    effects[element.inputs[0]].push(index);
    for (const dependent of element.inputs.slice(1)) effects[index].push(dependent);
  }
  return effects;
}

/** What can come back: an event with `repair` or a visit, a dependent of what can, and a gate with an input that can. */
export function comingBack(tree: FaultTree<unknown>): Set<number> {
  const { elements } = tree;
  const visited = new Set(elements.filter(isVisit).flatMap(({ inputs }) => inputs));
  const found = new Set<number>();
  for (const [index, one] of elements.entries()) {
    if (one.role === "event" && !isChance(one.lifetime) && (one.repair !== undefined || visited.has(index)))
      found.add(index);
  }
  const effects = effectsOf(tree);
  for (const index of found) for (const effect of effects[index]) found.add(effect);
  return found;
}

function underRepair(tree: FaultTree): Diagnostic[] {
  const { elements } = tree;
  const refused = elements.flatMap((element) => {
    const what =
      element.role === "event" ? element.transient && "transient event" : element.kind === "inhibit" && "inhibit";
    const isMaintained =
      what && (hasRepair(tree) || elements.some((one) => one.role === "link" && one.kind === "rdep"));
    return isMaintained
      ? [errorAt(element, `the ${what} "${element.name}" has no meaning in a tree with repair or maintenance`)]
      : [];
  });
  const link = dependencyOnCycle(tree);
  if (!link) return refused;
  const harm = "on which something can come back, so its events would hold each other down for good";
  return [...refused, errorAt(link, `"${link.name}" lies on a cycle of dependencies ${harm}`)];
}

function dependencyOnCycle(tree: FaultTree): Link | undefined {
  const effects = effectsOf(tree);
  const rowStart = new Int32Array(effects.length + 1);
  for (const [index, row] of effects.entries()) rowStart[index + 1] = rowStart[index] + row.length;
  const { componentOf } = stronglyConnectedComponents({
    size: effects.length,
    rowStart,
    targets: Int32Array.from(effects.flat()),
  });
  const back = comingBack(tree);
  return tree.elements.find(
    (one, index): one is Link =>
      one.role === "link" && back.has(index) && componentOf[one.inputs[0]] === componentOf[index],
  );
}
