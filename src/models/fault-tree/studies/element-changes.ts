import { parseDecimal, type Rational } from "../../../core/algebra/rational.ts";
import { groupBy } from "../../../core/collections/group-by.ts";
import { InputError } from "../../../core/runtime/errors.ts";
import { KINDS } from "../model/kinds.ts";
import { isHouseEvent } from "../model/traits.ts";
import type { FaultTree, Semantics, TreeElement, Value } from "../model/tree.ts";
import { defaultBindings, evaluate } from "../model/values/evaluate.ts";
import { mapElementValues } from "../model/values/map-values.ts";

const ASPECTS = ["kind", "inputs", "lifetime", "keys", "description"] as const;
export type Aspect = (typeof ASPECTS)[number];

export interface ElementChange {
  element: string;
  change: "added" | "removed" | "changed" | "renamed";
  /** Of one that has changed. Attributes count as its description. */
  what?: Aspect[];
  /** The old name of one that is renamed. */
  from?: string;
}

/** How far up and down two elements are compared, to tell whether they are in the same place. */
const MAX_ROUNDS = 30;
/** It breaks a page, and so is layout. */
const LAYOUT_ATTRIBUTE = "page";

interface Node extends Readonly<Record<Exclude<Aspect, "inputs">, string>> {
  readonly name: string;
  readonly inputs: readonly string[];
  /** How many of the first inputs have a place of their own. */
  readonly ordered: number;
}

export function changesBetween(before: FaultTree, after: FaultTree, semantics: Semantics): ElementChange[] {
  const unnamed = new Set(
    [before, after].flatMap(({ elements }) =>
      elements.flatMap((one) => (one.role === "gate" && one.anonymous ? one.name : [])),
    ),
  );
  const open = [...new Set([...before.parameters, ...after.parameters])];
  const [olds, news] = [before, after].map((tree) => nodesOf(tree, open, semantics));
  const renamed = renamings(
    [olds, news],
    [before, after].map(({ elements, top }) => elements[top].name),
  );
  const oldNames = new Map([...renamed].map(([old, name]) => [name, old]));
  // A nested formula has only a made-up name, so it counts as a part of the gate that holds it.
  function inputsOf(node: Node, nodes: ReadonlyMap<string, Node>, newName: (name: string) => string): string {
    const spell = (name: string): string => {
      const inner = unnamed.has(name) ? nodes.get(name) : undefined;
      return inner ? `${inner.kind}(${inputsOf(inner, nodes, newName)})` : JSON.stringify(newName(name));
    };
    return arranged(node.inputs.map(spell), node.ordered).join();
  }
  const changes: ElementChange[] = [];
  for (const name of olds.keys())
    if (!news.has(name) && !renamed.has(name)) changes.push({ element: name, change: "removed" });
  for (const [name, node] of news) {
    const old = olds.get(oldNames.get(name) ?? name);
    const what = ASPECTS.filter((aspect) => {
      if (!old || aspect !== "inputs") return old?.[aspect] !== node[aspect];
      return inputsOf(old, olds, (input) => renamed.get(input) ?? input) !== inputsOf(node, news, String);
    });
    if (!old) changes.push({ element: name, change: "added" });
    else if (old.name === name && what.length > 0) changes.push({ element: name, change: "changed", what });
    else if (what.length > 0)
      changes.push({ element: name, change: "added" }, { element: old.name, change: "removed" });
    else if (old.name !== name) changes.push({ element: name, change: "renamed", from: old.name });
  }
  return changes.filter(({ element }) => !unnamed.has(element)).sort((a, b) => (a.element < b.element ? -1 : 1));
}

function arranged(inputs: readonly string[], ordered: number): string[] {
  return [...inputs.slice(0, ordered), ...inputs.slice(ordered).sort()];
}

/** Keys in their order, and none that is undefined. */
function canonical(fields: object): string {
  const sorted = (_key: string, field: unknown): unknown =>
    field && typeof field === "object" && !Array.isArray(field)
      ? Object.fromEntries(Object.entries(field).sort(([a], [b]) => (a < b ? -1 : 1)))
      : field;
  return JSON.stringify(fields, sorted);
}

function nodesOf(
  { elements, defaults }: FaultTree,
  parameters: readonly string[],
  semantics: Semantics,
): Map<string, Node> {
  // Values are compared by what they come to. A parameter without a value gets an odd one, the same in both trees.
  const odd = parameters.map((name, i) => [name, parseDecimal(Math.log(Math.PI + i).toFixed(12)) as Rational] as const);
  const bindings = new Map([...odd, ...defaultBindings(defaults)]);
  function numberOf(value: Value): string {
    try {
      return evaluate(value, bindings)?.toPrecision(15) ?? value.text;
    } catch (error) {
      if (error instanceof InputError) return value.text;
      throw error;
    }
  }
  function nodeOf(written: TreeElement): Node {
    const { name, range, copy, description = "", attributes = [], ...element } = mapElementValues(written, numberOf);
    const notes = attributes.filter(({ key }) => key !== LAYOUT_ATTRIBUTE).map(({ key, text }) => `${key} ${text}`);
    const common = { name, description: JSON.stringify([description.replace(/\s+/g, " ").trim(), notes.sort()]) };
    if (element.role === "event") {
      const { role, lifetime, house, dormancy, ...keys } = element;
      const isPlain = lifetime.kind === "probability" || Number(dormancy) === Number(semantics === "storm");
      const kind = isHouseEvent(written) ? "house" : role;
      return {
        ...common,
        kind,
        inputs: [],
        ordered: 0,
        lifetime: canonical(lifetime),
        keys: canonical({ ...keys, dormancy: isPlain ? undefined : dormancy }),
      };
    }
    const inputs = element.inputs.map((input) => elements[input].name);
    const ordered = { none: 0, first: 1, all: inputs.length }[KINDS[element.kind].order];
    const { role, kind, inputs: _, ...keys } = element;
    const variant = element.role === "gate" ? `${element.threshold ?? ""}${element.exclusive ? "<" : ""}` : "";
    return {
      ...common,
      kind: kind + variant,
      inputs,
      ordered,
      lifetime: "",
      keys: canonical(role === "link" ? keys : {}),
    };
  }
  return new Map(elements.map((element) => [element.name, nodeOf(element)]));
}

/**
 * From old names to new ones. The elements that only one tree has are coloured by what they are, and then again and
 * again by the colours of their inputs and their users, so that a subtree that is renamed as a whole is found too.
 */
function renamings(trees: readonly ReadonlyMap<string, Node>[], tops: readonly string[]): Map<string, string> {
  const loners = trees.flatMap((nodes, side) => {
    const uses = [...nodes.values()].flatMap(({ name, inputs, ordered }) =>
      inputs.map((input, i) => ({ input, user: name, place: Math.min(i, ordered) })),
    );
    const users = groupBy(uses, ({ input }) => input);
    return [...nodes.values()]
      .filter(({ name }) => !trees[1 - side].has(name))
      .map((node) => ({ node, side, users: users.get(node.name) ?? [] }));
  });
  let colours = new Map<string, number>();
  let count = 0;
  for (let round = 0; round < MAX_ROUNDS; round++) {
    const present = colours;
    const colourOf = (name: string): string =>
      trees.every((nodes) => nodes.has(name)) ? `=${name}` : `${present.get(name)}`;
    const groups = groupBy(loners, ({ node, side, users }) =>
      JSON.stringify([
        present.get(node.name) ?? [node.kind, node.lifetime, node.keys, node.description, node.name === tops[side]],
        arranged(node.inputs.map(colourOf), node.ordered),
        users.map(({ user, place }) => `${place} ${colourOf(user)}`).sort(),
      ]),
    );
    colours = new Map(
      [...groups.values()].flatMap((group, colour) => group.map(({ node }) => [node.name, colour] as const)),
    );
    if (groups.size === count) break;
    count = groups.size;
  }
  const renamed = new Map<string, string>();
  for (const group of groupBy(loners, ({ node }) => colours.get(node.name)).values()) {
    const [olds, news] = [0, 1].map((wanted) => group.filter(({ side }) => side === wanted));
    for (const [i, { node }] of olds.slice(0, news.length).entries()) renamed.set(node.name, news[i].node.name);
  }
  return renamed;
}
