import { type Bdd, FALSE, type Renaming } from "../../../core/bdd/manager.ts";
import type { Edge, Update } from "../model.ts";
import { subterms } from "../terms.ts";
import type { Vector } from "./circuits.ts";
import { CURRENT, NEXT } from "./encoding.ts";
import { attributesIn } from "./roles.ts";
import type { Space } from "./space.ts";

/** One update, as a relation between the current state and the attribute's next value. */
export interface Part {
  readonly attribute: number;
  readonly reads: readonly number[];
  readonly readsLocation: boolean;
  readonly value: Vector;
  readonly relation: Bdd;
}

/** All edges that have the same updates. An image takes its parts one by one, and never builds their conjunction. */
export interface Move {
  /** Over the current state and the next location. */
  readonly guard: Vector;
  /** The states at the locations that it leads to. */
  readonly targets: Bdd;
  readonly parts: readonly Part[];
  /** Between the copies of the location and of the assigned attributes. */
  readonly toNext: Renaming;
  readonly toCurrent: Renaming;
}

export function buildMoves(space: Space): Move[] {
  const groups = new Map<string, Edge[]>();
  for (const edge of space.model.edges) {
    const key = edge.updates.map(({ attribute, value }) => `${attribute}=${value.id}`).join();
    if (!groups.get(key)?.push(edge)) groups.set(key, [edge]);
  }
  const moves = [...groups.values()].map((edges) => buildMove(space, edges));
  space.hold(() => moves.flatMap((move) => [...move.guard, move.targets, ...move.parts.map((part) => part.relation)]));
  return moves;
}

function buildMove(space: Space, edges: readonly Edge[]): Move {
  const { bdd, circuits } = space;
  let guard = circuits.crisp(FALSE);
  let targets = FALSE;
  for (const edge of edges) {
    const ends = bdd.and(space.at(edge.source, CURRENT), space.at(edge.target, NEXT));
    guard = circuits.choose(ends, circuits.max(circuits.within(guard, ends), space.vector(edge.guard)), guard);
    targets = bdd.or(targets, space.at(edge.target, CURRENT));
  }
  const { updates } = edges[0];
  const assigned = space.variables([0, ...updates.map(({ attribute }) => 1 + attribute)], CURRENT);
  return {
    guard,
    targets,
    parts: updates.map((update) => buildPart(space, update)),
    toNext: bdd.renaming(assigned.map((variable) => [variable, variable + NEXT])),
    toCurrent: bdd.renaming(assigned.map((variable) => [variable + NEXT, variable])),
  };
}

function buildPart(space: Space, { attribute, value: term }: Update): Part {
  const value = space.vector(term);
  const relation = space.circuits.equal(space.attribute(attribute, NEXT), value);
  const readsLocation = subterms([term]).some(({ operator }) => operator === "at");
  return { attribute, reads: attributesIn(term), readsLocation, value, relation };
}
