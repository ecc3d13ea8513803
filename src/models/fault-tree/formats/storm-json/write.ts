import type { Point, Positions } from "../../../../core/text/layout-comment.ts";
import { entriesOf, LIFETIMES } from "../../model/keys.ts";
import { ALL_GATES, KINDS } from "../../model/kinds.ts";
import { isHouseEvent } from "../../model/traits.ts";
import type { DraftElement, TreeDraft } from "../../model/tree.ts";
import { aboutEntries } from "../about.ts";

/** Values are strings, so that no reader rounds them. */
export type NodeData = Record<string, string | number | boolean | object | undefined>;

/** The `data` of a node, but for its id. */
export function dataOf(element: DraftElement, idOf: (name: string) => string): NodeData {
  const { description, attributes } = element;
  return { ...logicOf(element, idOf), description, attributes };
}

/** Storm reads `parameters` and passes over `parameter_values` and `about`. */
export function headerOf(
  { top, parameters, defaults = {}, about }: TreeDraft,
  idOf: (name: string) => string,
): NodeData {
  const values = Object.entries(defaults)
    .filter(([name]) => parameters.includes(name))
    .map(([name, { text }]) => [name, text]);
  const entries = aboutEntries(about);
  return {
    about: entries.length > 0 ? entries : undefined,
    toplevel: top === undefined ? undefined : idOf(top),
    parameters,
    parameter_values: values.length > 0 ? Object.fromEntries(values) : undefined,
  };
}

function logicOf(element: DraftElement, idOf: (name: string) => string): NodeData {
  const { name } = element;
  const numbers: NodeData = Object.fromEntries(
    entriesOf(element).map(([{ json }, given]) => [json, typeof given === "number" ? given : given.text]),
  );
  if (element.role === "event") {
    const { prob, ...others } = numbers;
    const lifetime =
      prob === "0" || prob === "1"
        ? { distribution: "const", failed: prob === "1", ...others }
        : { distribution: LIFETIMES[element.lifetime.kind].json[0], ...numbers };
    return {
      name,
      type: "be",
      ...lifetime,
      transient: element.transient || undefined,
      house: isHouseEvent(element) || undefined,
    };
  }
  const [type, children] = [KINDS[element.kind].json, element.inputs.map(idOf)];
  if (element.role === "link") return { name, type, ...numbers, children };
  const { quorum, isPriority } = ALL_GATES[element.kind];
  return {
    name,
    type,
    ...(quorum === "threshold" && { voting: element.threshold }),
    ...(isPriority && { inclusive: !element.exclusive }),
    children,
  };
}

export function positionData({ x, y }: Point): Point {
  return { x: Math.round(x), y: Math.round(y) };
}

export function nodeOf(element: DraftElement, idOf: (name: string) => string, point: Point | undefined): object {
  return { data: { id: idOf(element.name), ...dataOf(element, idOf) }, position: point && positionData(point) };
}

/** The names that the draft uses and does not define. Each is written as an id that no node has. */
export function undefinedNames({ top, elements }: TreeDraft): Set<string> {
  const names = new Set(elements.flatMap((element) => (element.role === "event" ? [] : element.inputs)));
  if (top !== undefined) names.add(top);
  for (const { name } of elements) names.delete(name);
  return names;
}

/** Gives each element without an id the lowest number that is not `reserved`. */
export function assignIds(
  draft: TreeDraft,
  known: ReadonlyMap<string, string>,
  reserved: ReadonlySet<string>,
): (name: string) => string {
  const ids = new Map(known);
  let next = 0;
  for (const { name } of draft.elements) {
    while (reserved.has(String(next))) next++;
    if (!ids.has(name)) ids.set(name, String(next++));
  }
  return (name) => ids.get(name) ?? name;
}

export function writeStormJson(draft: TreeDraft, positions: Positions): string {
  const idOf = assignIds(draft, new Map(), undefinedNames(draft));
  const nodes = draft.elements.map((element) => nodeOf(element, idOf, positions.get(element.name)));
  return `${JSON.stringify({ ...headerOf(draft, idOf), nodes }, null, 2)}\n`;
}
