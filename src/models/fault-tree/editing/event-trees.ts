// Gestures on event trees.
import { plural } from "../../../core/format.ts";
import { InputError } from "../../../core/runtime/errors.ts";
import {
  collectsExpressions,
  elementsOfHeading,
  endAt,
  endsOf,
  openHeadings,
  pathsUnder,
  plainStep,
  sequenceNamed,
  treesFrom,
} from "../model/event-tree-lookup.ts";
import { type EventTreePart, partId, type Route } from "../model/event-tree-parts.ts";
import { NO_RISK } from "../model/risk.ts";
import type { Branch, EventTree, Initiator, Path, Proposition, RiskModel, Sequence, TreeDraft } from "../model/tree.ts";
import { findElement, listNames, newElement } from "./elements.ts";
import type { TreeChange } from "./gestures.ts";

type End = Branch["end"];

/** A new heading forks every path only in a tree of up to so many. */
const MOST_FORKED = 16;

function changed(draft: TreeDraft, risk: RiskModel, select?: EventTreePart | "none", notes?: string[]): TreeChange {
  const selection = select && (select === "none" ? [] : [partId(select)]);
  return { draft: { ...draft, risk }, selection, notes };
}

function riskOf({ risk }: TreeDraft): RiskModel {
  return risk ?? NO_RISK;
}

function required<One extends { name: string }>(all: readonly One[], name: string): One {
  const one = all.find((other) => other.name === name);
  if (!one) throw new InputError(`"${name}" is not defined`);
  return one;
}

function freshName(stem: string, taken: readonly { name: string }[]): string {
  const names = new Set(taken.map(({ name }) => name));
  let count = 1;
  while (names.has(stem + count)) count++;
  return stem + count;
}

function sequencesOf({ eventTrees }: RiskModel): Sequence[] {
  return eventTrees.flatMap(({ sequences }) => sequences);
}

function withTree(risk: RiskModel, tree: EventTree, name = tree.name): RiskModel {
  return { ...risk, eventTrees: risk.eventTrees.map((one) => (one.name === name ? tree : one)) };
}

/** Changes each branch, those further right first. */
function mapBranches(tree: EventTree, change: (branch: Branch) => Partial<Branch>): EventTree {
  const follow = <One extends Branch>(one: One): One => {
    const inner = one.end.kind === "fork" ? { ...one, end: { ...one.end, paths: one.end.paths.map(follow) } } : one;
    return { ...inner, ...change(inner) };
  };
  return { ...tree, initial: follow(tree.initial), branches: tree.branches.map(follow) };
}

/** Changes where a route leads. Within a named branch that holds for each use of it, and a note says so. */
function withEndAt(tree: EventTree, route: Route, change: (end: End) => End, notes: string[]): EventTree {
  if (!endAt(tree, route)) throw new InputError("this path is no longer in the event tree");
  let { branches } = tree;
  const follow = <One extends Branch>(one: One, rest: Route): One => {
    const { end } = one;
    if (end.kind === "branch" && rest.length > 0) {
      const edited = follow(required(branches, end.name), rest);
      branches = branches.map((other) => (other.name === end.name ? edited : other));
      notes.push(`this holds wherever the branch ${end.name} is used`);
      return one;
    }
    if (end.kind !== "fork" || rest.length === 0) return { ...one, end: change(end) };
    return { ...one, end: { ...end, paths: end.paths.with(rest[0], follow(end.paths[rest[0]], rest.slice(1))) } };
  };
  const initial = follow(tree.initial, route);
  return { ...tree, initial, branches };
}

/** A sequence goes with its last path, and moves to another tree if only that still has one. */
function pruned(before: RiskModel, after: RiskModel, notes: string[]): RiskModel {
  const usedIn = ({ eventTrees }: RiskModel): Set<string> => new Set(eventTrees.flatMap((tree) => [...endsOf(tree)]));
  const used = usedIn(after);
  const gone = [...usedIn(before)].filter((name) => !used.has(name));
  if (gone.length > 0) notes.push(`deleted the sequence${gone.length > 1 ? "s" : ""} ${listNames(gone)}`);
  const homeless = sequencesOf(before).filter(({ name }) => used.has(name) && !sequenceNamed(after, name));
  const eventTrees = after.eventTrees.map((tree, place) => ({
    ...tree,
    sequences: [...tree.sequences.filter(({ name }) => !gone.includes(name)), ...(place === 0 ? homeless : [])],
  }));
  return { ...after, eventTrees };
}

function stepsOn(element: string, fails: boolean): Branch["instructions"] {
  const failure: Proposition = { kind: "element", name: element };
  return [{ kind: "collect-formula", formula: fails ? failure : { kind: "not", operands: [failure] } }];
}

/** An initiator whose tree has one heading: `element`, or else a new event. */
export function addEventTree(draft: TreeDraft, element: string | undefined): TreeChange {
  const risk = riskOf(draft);
  const [name, first] = [freshName("EventTree", risk.eventTrees), freshName("S", sequencesOf(risk))];
  const tree: EventTree = {
    name,
    functionalEvents: [],
    sequences: [{ name: first, instructions: [] }],
    branches: [],
    initial: { instructions: [], end: { kind: "sequence", name: first } },
  };
  const initiator = { name: freshName("Initiator", risk.initiators), eventTree: name };
  const begun = { ...risk, initiators: [...risk.initiators, initiator], eventTrees: [...risk.eventTrees, tree] };
  const { draft: made } = addHeading({ ...draft, risk: begun }, name, element);
  return changed(made, riskOf(made), { kind: "initiator", name: initiator.name });
}

function routesOf({ end }: Branch): Route[] {
  return end.kind === "fork" ? end.paths.flatMap((path, i) => routesOf(path).map((rest) => [i, ...rest])) : [[]];
}

/** A last heading, for `element` or else a new event. It forks the path `route` or, in a small tree, every path. */
export function addHeading(draft: TreeDraft, treeName: string, element: string | undefined, route?: Route): TreeChange {
  const tree = required(riskOf(draft).eventTrees, treeName);
  const event = element === undefined ? newElement(draft, "event") : undefined;
  const name = element ?? event?.name ?? "";
  if (tree.functionalEvents.some((one) => one.name === name)) throw new InputError(`"${name}" is a heading already`);
  const risk = withTree(riskOf(draft), { ...tree, functionalEvents: [...tree.functionalEvents, { name }] });
  let made: TreeDraft = { ...draft, risk, ...(event && { elements: [...draft.elements, event] }) };
  const all = route ? [route] : routesOf(tree.initial);
  const routes = all.length > MOST_FORKED ? [] : all.filter((one) => endAt(tree, one)?.kind === "sequence");
  const notes: string[] = routes.length > 1 ? [`forked ${plural(routes.length, "path")} at ${name}`] : [];
  for (const one of routes) {
    const change = forkAt(made, treeName, one, name);
    made = change.draft;
    notes.push(...(change.notes ?? []));
  }
  return changed(made, riskOf(made), { kind: "heading", tree: treeName, name }, [...new Set(notes)]);
}

/** What was there goes on where the heading works. Where it fails is a new sequence, with the same consequence. */
export function forkAt(draft: TreeDraft, treeName: string, route: Route, heading: string): TreeChange {
  const risk = riskOf(draft);
  const tree = required(risk.eventTrees, treeName);
  if (!openHeadings(tree, route).includes(heading)) throw new InputError(`this path cannot fork at "${heading}"`);
  const [element, other] = elementsOfHeading(tree, heading);
  if (collectsExpressions(tree))
    throw new InputError("the paths of this tree collect expressions; add the fork in the text");
  if (other !== undefined || !pathsUnder(tree, heading).every(plainStep))
    throw new InputError(`the paths under "${heading}" differ in what they collect; add the fork in the text`);
  if (!findElement(draft, element)) throw new InputError(`choose the fault tree of "${heading}" first`);
  const old = endAt(tree, route);
  const like = old?.kind === "sequence" ? sequenceNamed(risk, old.name) : undefined;
  const name = freshName("S", sequencesOf(risk));
  const sequence = { name, instructions: like?.instructions ?? [], consequence: like?.consequence };
  const side = (fails: boolean, end: End): Path => {
    const known = pathsUnder(tree, heading).find((path) => plainStep(path)?.fails === fails);
    return { state: known?.state ?? (fails ? "failure" : "success"), instructions: stepsOn(element, fails), end };
  };
  const notes: string[] = [];
  const fork = (end: End): End => ({
    kind: "fork",
    name: heading,
    paths: [side(false, end), side(true, { kind: "sequence", name })],
  });
  const forked = { ...withEndAt(tree, route, fork, notes), sequences: [...tree.sequences, sequence] };
  return changed(draft, withTree(risk, forked), { kind: "route", tree: treeName, route: [...route, 1] }, notes);
}

/** The fork gives way to the path on which its heading works. */
function unforked(end: End): End {
  return end.kind === "fork" ? (end.paths.find((path) => plainStep(path)?.fails === false) ?? end.paths[0]).end : end;
}

function withoutRoute(tree: EventTree, route: Route, notes: string[]): EventTree {
  if (endAt(tree, route)?.kind === "fork")
    return withEndAt(tree, route, (end) => unforked(endAt(tree, route) ?? end), notes);
  const fork = route.length > 0 ? endAt(tree, route.slice(0, -1)) : undefined;
  if (fork?.kind !== "fork")
    throw new InputError("an event tree needs a sequence; delete its initiator to be rid of it");
  const paths = fork.paths.toSpliced(route[route.length - 1], 1);
  if (paths.length === 0) return withoutRoute(tree, route.slice(0, -1), notes);
  if (paths.length === 1) notes.push(`this path no longer asks about ${fork.name}`);
  return withEndAt(tree, route.slice(0, -1), () => (paths.length > 1 ? { ...fork, paths } : paths[0].end), notes);
}

/** An initiator takes along the trees that only it leads to. */
export function removePart(draft: TreeDraft, part: EventTreePart): TreeChange {
  const risk = riskOf(draft);
  const notes: string[] = [];
  const done = (after: RiskModel): TreeChange => changed(draft, pruned(risk, after, notes), "none", notes);
  if (part.kind === "initiator") {
    const initiators = risk.initiators.filter(({ name }) => name !== part.name);
    const kept = initiators.flatMap(({ eventTree }) => treesFrom(risk, eventTree));
    const gone = treesFrom(risk, required(risk.initiators, part.name).eventTree).filter((tree) => !kept.includes(tree));
    if (gone.length > 0) notes.push(`deleted ${listNames([part.name, ...gone.map(({ name }) => name)])}`);
    return done({ ...risk, initiators, eventTrees: risk.eventTrees.filter((tree) => !gone.includes(tree)) });
  }
  const tree = required(risk.eventTrees, part.tree);
  if (part.kind === "route") return done(withTree(risk, withoutRoute(tree, part.route, notes)));
  const rest = mapBranches(tree, ({ end }) => (end.name === part.name ? { end: unforked(end) } : {}));
  const functionalEvents = tree.functionalEvents.filter(({ name }) => name !== part.name);
  return done(withTree(risk, { ...rest, functionalEvents }));
}

function checkName(name: string, others: readonly { name: string }[], what: string): void {
  if (name.trim() === "") throw new InputError(`${what} needs a name`);
  if (others.some((other) => other.name === name)) throw new InputError(`there is ${what} called "${name}" already`);
}

/** An expression that tests for a part knows it by name, and would silently stop holding. */
function checkUntested({ elements, defaults, risk }: TreeDraft, test: string): void {
  if (JSON.stringify([elements, defaults, risk]).includes(`"operator":"${test}"`))
    throw new InputError(`this model has a ${test}; rename this in the text, and there too`);
}

export function renamePart(draft: TreeDraft, part: EventTreePart, name: string): TreeChange {
  const risk = riskOf(draft);
  if (part.kind === "initiator") {
    if (name === part.name) return { draft };
    checkName(name, risk.initiators, "an initiator");
    checkUntested(draft, "test-initiating-event");
    return { ...editInitiator(draft, part.name, { name }), selection: [partId({ ...part, name })] };
  }
  const tree = required(risk.eventTrees, part.tree);
  const old = part.kind === "heading" ? ({ kind: "fork", name: part.name } as const) : endAt(tree, part.route);
  if (!old || old.name === name) return { draft };
  const renamed = (one: EventTree): EventTree =>
    mapBranches(one, ({ end }) => (end.kind === old.kind && end.name === old.name ? { end: { ...end, name } } : {}));
  if (old.kind === "sequence") {
    checkName(name, sequencesOf(risk), "a sequence");
    const moved = { ...draft, risk: { ...risk, eventTrees: risk.eventTrees.map(renamed) } };
    return editSequence(moved, old.name, { name });
  }
  if (old.kind === "branch") throw new InputError("rename a branch in the text");
  checkName(name, tree.functionalEvents, "a heading");
  checkUntested(draft, "test-functional-event");
  const [element] = elementsOfHeading(tree, old.name);
  const functionalEvents = tree.functionalEvents.map((one) =>
    one.name === old.name ? { ...one, name, element } : one,
  );
  const after = withTree(risk, { ...renamed(tree), functionalEvents });
  return changed(draft, after, part.kind === "heading" ? { ...part, name } : part);
}

export function editInitiator(draft: TreeDraft, name: string, fields: Partial<Initiator>): TreeChange {
  const risk = riskOf(draft);
  const old = required(risk.initiators, name);
  return changed(draft, {
    ...risk,
    initiators: risk.initiators.map((one) => (one === old ? { ...old, ...fields } : one)),
  });
}

export function editSequence(draft: TreeDraft, name: string, fields: Partial<Sequence>): TreeChange {
  const risk = riskOf(draft);
  const old = required(sequencesOf(risk), name);
  const eventTrees = risk.eventTrees.map((tree) => ({
    ...tree,
    sequences: tree.sequences.map((one) => (one === old ? { ...old, ...fields } : one)),
  }));
  return changed(draft, { ...risk, eventTrees });
}

/** Makes a heading ask about another gate or event. */
export function setHeadingElement(draft: TreeDraft, treeName: string, heading: string, element: string): TreeChange {
  const tree = required(riskOf(draft).eventTrees, treeName);
  if (!findElement(draft, element)) throw new InputError(`no gate or event is called "${element}"`);
  const follow = (path: Path): Path => {
    const step = plainStep(path);
    if (!step) throw new InputError(`the paths under "${heading}" do more than ask about one element; edit the text`);
    return { ...path, instructions: stepsOn(element, step.fails) };
  };
  const edited = mapBranches(tree, ({ end }) =>
    end.kind === "fork" && end.name === heading ? { end: { ...end, paths: end.paths.map(follow) } } : {},
  );
  const functionalEvents = tree.functionalEvents.map((one) => (one.name === heading ? { ...one, element } : one));
  return changed(draft, withTree(riskOf(draft), { ...edited, functionalEvents }));
}
