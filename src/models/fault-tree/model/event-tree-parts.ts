// The parts of an event tree that a user can point at, and their ids in a selection.
import type { Range } from "../../../core/source/range.ts";
import type { Branch, RiskModel } from "./tree.ts";

/** Which path is taken at each fork, from the start of a tree. It leads to a fork or to a sequence. */
export type Route = readonly number[];

export type EventTreePart =
  | { readonly kind: "initiator"; readonly name: string }
  | { readonly kind: "heading"; readonly tree: string; readonly name: string }
  | { readonly kind: "route"; readonly tree: string; readonly route: Route };

/** No element has a line break in its name. */
export function partId(part: EventTreePart): string {
  const rest = part.kind === "route" ? part.route.join(".") : part.name;
  return [part.kind, part.kind === "initiator" ? "" : part.tree, rest].join("\n");
}

export function partOfId(id: string | undefined): EventTreePart | undefined {
  const [kind, tree, name] = id?.split("\n") ?? [];
  if (name === undefined) return undefined;
  if (kind === "route") return { kind, tree, route: name === "" ? [] : name.split(".").map(Number) };
  return kind === "heading" ? { kind, tree, name } : kind === "initiator" ? { kind, name } : undefined;
}

/** Where the parts stand in the text. A path through a named branch has no place of its own. */
export function partRanges(risk: RiskModel | undefined): { id: string; range: Range }[] {
  const found: { id: string; range: Range }[] = [];
  const add = (part: EventTreePart, range?: Range): unknown => range && found.push({ id: partId(part), range });
  for (const { name, range } of risk?.initiators ?? []) add({ kind: "initiator", name }, range);
  for (const { name: tree, functionalEvents, initial } of risk?.eventTrees ?? []) {
    for (const { name, range } of functionalEvents) add({ kind: "heading", tree, name }, range);
    const follow = ({ end }: Branch, route: Route): void => {
      if (end.kind === "fork") for (const [place, path] of end.paths.entries()) follow(path, [...route, place]);
      else add({ kind: "route", tree, route }, end.range);
    };
    follow(initial, []);
  }
  return found;
}
