// Questions about event trees as they are written, for drawing and editing them.
import type { Route } from "./event-tree-parts.ts";
import { branchesOf, flattened, instructionsOf, mentionsIn } from "./risk.ts";
import { mentionsTime } from "./traits.ts";
import type { Branch, EventTree, Instruction, Path, RiskModel, Sequence } from "./tree.ts";

type End = Branch["end"];

/** A tree, as one initiator comes to it. */
export interface Sheet {
  readonly tree: EventTree;
  readonly initiator?: string;
}

export function sequenceNamed({ eventTrees }: RiskModel, name: string): Sequence | undefined {
  return eventTrees.flatMap(({ sequences }) => sequences).find((one) => one.name === name);
}

/** The trees in which a walk may go on after this sequence. */
export function linksOf({ rules }: RiskModel, sequence: Sequence | undefined): string[] {
  const holders = new Set<{ instructions: readonly Instruction[] } | undefined>([sequence]);
  const links = new Set<string>();
  for (const holder of holders) {
    for (const one of flattened(holder?.instructions ?? [])) {
      if (one.kind === "link") links.add(one.name);
      if (one.kind === "rule") holders.add(rules.find(({ name }) => name === one.name));
    }
  }
  return [...links];
}

/** The names of the sequences that its paths end in. */
export function endsOf(tree: EventTree): Set<string> {
  return new Set(branchesOf(tree).flatMap(({ end }) => (end.kind === "sequence" ? end.name : [])));
}

/** This tree, and those that it links to, however far. */
export function treesFrom(risk: RiskModel, first: string | undefined): EventTree[] {
  const [names, trees] = [new Set([first]), [] as EventTree[]];
  for (const name of names) {
    const tree = risk.eventTrees.find((one) => one.name === name);
    if (!tree) continue;
    trees.push(tree);
    for (const end of endsOf(tree)) for (const link of linksOf(risk, sequenceNamed(risk, end))) names.add(link);
  }
  return trees;
}

export function sheetsOf(risk: RiskModel): Sheet[] {
  const reached = risk.initiators.flatMap(({ name, eventTree }) =>
    treesFrom(risk, eventTree).map((tree) => ({ tree, initiator: name })),
  );
  const others = risk.eventTrees.filter((tree) => !reached.some((sheet) => sheet.tree === tree));
  return [...reached, ...others.map((tree) => ({ tree }))];
}

export function hasTimedPaths(risk: RiskModel | undefined): boolean {
  return (risk ? instructionsOf(risk) : []).some(
    (one) =>
      (one.kind === "if" && mentionsTime(one.condition)) ||
      (one.kind === "collect-expression" && mentionsTime(one.expression)),
  );
}

export function sheetTitle({ tree, initiator }: Sheet): string {
  return initiator === undefined ? tree.name : `${initiator}: ${tree.name}`;
}

/** What a named branch stands for. One that is undefined, or leads back to itself, stays as it is. */
export function resolvedEnd({ branches }: EventTree, end: End): End {
  let found = end;
  for (let left = branches.length; left > 0 && found.kind === "branch"; left--)
    found = branches.find(({ name }) => name === found.name)?.end ?? found;
  return found;
}

export function endAt(tree: EventTree, route: Route): End | undefined {
  let end: End | undefined = resolvedEnd(tree, tree.initial.end);
  for (const place of route) {
    const path: Path | undefined = end?.kind === "fork" ? end.paths[place] : undefined;
    end = path && resolvedEnd(tree, path.end);
  }
  return end;
}

/** The element that a path collects, if that or its negation is all that it does. */
export function plainStep({ instructions: [only, more] }: Branch): { element: string; fails: boolean } | undefined {
  if (only?.kind !== "collect-formula" || more) return undefined;
  const failure = only.formula.kind === "not" ? only.formula.operands[0] : only.formula;
  return failure.kind === "element" ? { element: failure.name, fails: failure === only.formula } : undefined;
}

/** Whether each heading on this route works. */
export function isAllWell(tree: EventTree, route: Route): boolean {
  return route.every((place, depth) => {
    const fork = endAt(tree, route.slice(0, depth));
    return fork?.kind === "fork" && plainStep(fork.paths[place])?.fails === false;
  });
}

/** Such a tree has values, but no events. */
export function collectsExpressions(tree: EventTree): boolean {
  return branchesOf(tree).some(({ instructions }) =>
    flattened(instructions).some(({ kind }) => kind === "collect-expression"),
  );
}

export function pathsUnder(tree: EventTree, heading: string): Path[] {
  return branchesOf(tree).flatMap(({ end }) => (end.kind === "fork" && end.name === heading ? end.paths : []));
}

/** The gates and events that a heading asks about. */
export function elementsOfHeading(tree: EventTree, heading: string): string[] {
  const paths = pathsUnder(tree, heading);
  if (paths.length === 0) return [tree.functionalEvents.find(({ name }) => name === heading)?.element ?? heading];
  const instructions = paths.flatMap((path) => flattened(path.instructions));
  const mentions = instructions.flatMap((one) => (one.kind === "collect-formula" ? mentionsIn(one.formula) : []));
  return [...new Set(mentions.map(({ name }) => name))];
}

/** The headings at which a new fork fits on the way to the end of a route: after the last fork, and before the next. */
export function openHeadings(tree: EventTree, route: Route): string[] {
  const names = tree.functionalEvents.map(({ name }) => name);
  const [last, next] = [route.length > 0 ? endAt(tree, route.slice(0, -1)) : undefined, endAt(tree, route)];
  if (!next) return [];
  return names.slice(
    last ? names.indexOf(last.name) + 1 : 0,
    next.kind === "fork" ? names.indexOf(next.name) : undefined,
  );
}
