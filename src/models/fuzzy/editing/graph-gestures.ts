import { plural } from "../../../core/format.ts";
import { InputError } from "../../../core/runtime/errors.ts";
import { applyEdits, type TextEdit } from "../../../core/source/edits.ts";
import type { Point } from "../../../core/text/layout-comment.ts";
import { removeStatement } from "../../../core/text/statements.ts";
import { type DeclarationOf, declarationsOf } from "../syntax/tree.ts";
import { elementsOf, type PlaceElement } from "./elements.ts";
import { mentions } from "./name-gestures.ts";
import { expression, Source } from "./source.ts";

export type PlaceKind = "location" | "state";

/** All that a guard or an update may use. */
const BEFORE_EDGES = ["const", "attr", "def", "action", "location", "state", "initial"] as const;

function formatPoint({ x, y }: Point): string {
  return `(${Math.round(x)}, ${Math.round(y)})`;
}

function placeNamed(source: Source, name: string): PlaceElement {
  const element = elementsOf(source.declarations).places.get(name);
  if (!element) throw new InputError(`there is no location "${name}"`);
  return element;
}

function edgeWithId(source: Source, id: string): DeclarationOf<"edge"> {
  const edge = elementsOf(source.declarations).edges.get(id);
  if (!edge) throw new InputError("that edge is gone");
  return edge;
}

export function nextPlaceName(text: string): string {
  return new Source(text).freshName("s");
}

/** Without a point, it is placed automatically. The first of a file is made initial. */
export function addPlace(text: string, kind: PlaceKind, point?: Point, name = nextPlaceName(text)): TextEdit[] {
  const source = new Source(text);
  const first = declarationsOf(source.declarations, "location", "state").at(0);
  if (first && first.kind !== kind) throw new InputError("a file has either locations or states, never both");
  source.checkNewName(name);
  const declaration = `${kind} ${name}${point ? ` at ${formatPoint(point)}` : ""};`;
  return first
    ? source.append(declaration, kind)
    : source.append(`${declaration}\ninitial ${name};`, "attr", "def", "action");
}

export function movePlaces(text: string, centres: ReadonlyMap<string, Point>): TextEdit[] {
  const source = new Source(text);
  const { places } = elementsOf(source.declarations);
  return [...centres].flatMap(([name, point]) => {
    const place = places.get(name)?.place;
    return place ? source.setClause("at", place.at, place.name.end, formatPoint(point)) : [];
  });
}

/** Leaves the places to the automatic layout. */
export function clearPositions(text: string): TextEdit[] {
  const source = new Source(text);
  const places = declarationsOf(source.declarations, "location", "state").flatMap(({ items }) => items);
  return places.flatMap(({ at, name }) => source.setClause("at", at, name.end, ""));
}

export function addEdge(text: string, from: string, to: string): TextEdit[] {
  return new Source(text).append(`edge ${from} -> ${to};`, ...BEFORE_EDGES, "edge");
}

/** A location takes its edges and its initial arrow with it. */
export function removeElements(text: string, ids: readonly string[]): TextEdit[] {
  const source = new Source(text);
  const gone = new Set(ids);
  const { declarations } = source;
  const edges = [...elementsOf(declarations).edges].flatMap(([id, edge]) =>
    gone.has(id) || gone.has(edge.source.text) || gone.has(edge.target.text) ? [edge] : [],
  );
  const initials = declarationsOf(declarations, "initial").filter(({ target }) => gone.has(target.text));
  return [
    ...[...edges, ...initials].map(({ range }) => removeStatement(text, range)),
    ...declarationsOf(declarations, "location", "state").flatMap(({ range, items }) =>
      source.removeItems(range, items, ({ name }) => gone.has(name.text)),
    ),
  ];
}

/** What `removeElements` does besides removing what it is given, if anything. */
export function describeRemoval(text: string, ids: readonly string[]): string | undefined {
  const { places, edges } = elementsOf(new Source(text).declarations);
  const names = ids.filter((id) => places.has(id));
  const after = new Source(applyEdits(text, removeElements(text, ids)));
  const lost = edges.size - elementsOf(after.declarations).edges.size - ids.filter((id) => edges.has(id)).length;
  const wasInitial = names.some((name) => places.get(name)?.initial);
  const extras = [...(lost > 0 ? [plural(lost, "edge")] : []), ...(wasInitial ? ["the initial arrow"] : [])];
  const dangling = names.filter((name) => mentions(after, name).length > 0);
  if (extras.length + dangling.length === 0) return undefined;
  const subject = names.length > 3 ? plural(names.length, "node") : names.join(", ");
  const rest = dangling.length > 0 ? `; a formula still names ${dangling.join(", ")}` : "";
  return `deleted ${subject}${extras.length > 0 ? ` with ${extras.join(" and ")}` : ""}${rest}`;
}

export function setInitial(text: string, name: string, isInitial: boolean): TextEdit[] {
  const source = new Source(text);
  const { initial } = placeNamed(source, name);
  if (isInitial) return initial ? [] : source.append(`initial ${name};`, ...BEFORE_EDGES);
  if (initial && declarationsOf(source.declarations, "initial").length === 1)
    throw new InputError("one node has to be initial; make another one initial first");
  return initial ? [removeStatement(text, initial.range)] : [];
}

/** The `when` of an edge, or of a location's initial arrow. */
export function setGuard(text: string, id: string, guard: string): TextEdit[] {
  const source = new Source(text);
  const arrow = elementsOf(source.declarations).places.get(id)?.initial ?? edgeWithId(source, id);
  return source.setClause("when", arrow.when, arrow.target.end, guard);
}

export function setUpdates(text: string, id: string, updates: string): TextEdit[] {
  const source = new Source(text);
  const edge = edgeWithId(source, id);
  return source.setClause("do", edge.do, (edge.when?.range ?? edge.target).end, updates);
}

export function setEnd(text: string, id: string, end: "source" | "target", name: string): TextEdit[] {
  const { start, end: stop } = edgeWithId(new Source(text), id)[end];
  return [{ range: { start, end: stop }, text: name }];
}

/** The value of one attribute in a state of the Kripke form. An empty value leaves it to the declaration. */
export function setLabel(text: string, state: string, attribute: string, value: string): TextEdit[] {
  const source = new Source(text);
  const { place, declaration } = placeNamed(source, state);
  if (declaration.kind !== "state") throw new InputError(`"${state}" is a location, and fixes no values`);
  const given = place.with?.body.find(({ name }) => name.text === attribute)?.value;
  if (given && value) return [{ range: given.range, text: expression(value) }];
  const items = (place.with?.body ?? []).map(({ name, range }) => ({
    name: name.text,
    text: text.slice(range.start, range.end),
  }));
  const at = items.findIndex(({ name }) => name === attribute);
  const changed = items.toSpliced(
    at < 0 ? items.length : at,
    1,
    ...(value ? [{ name: attribute, text: `${attribute} = ${expression(value)}` }] : []),
  );
  return source.setClause(
    "with",
    place.with,
    (place.at?.range ?? place.name).end,
    changed.map((item) => item.text).join(", "),
  );
}
