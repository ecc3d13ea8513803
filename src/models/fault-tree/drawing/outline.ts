import type { DraftElement, TreeDraft } from "../model/tree.ts";
import { isTie } from "../model/upkeep.ts";

/** On one sheet, which gates show their inputs. Without an entry, a small tree shows all and a large one its upper part. */
export interface Folding {
  readonly expanded: readonly string[];
  readonly collapsed: readonly string[];
  readonly expandsAll?: boolean;
  /** The user wants pages, also for a tree that was arranged on one sheet. */
  readonly isPaged?: boolean;
}

export const DEFAULT_FOLDING: Folding = { expanded: [], collapsed: [] };
export const SHOWS_ALL: Folding = { ...DEFAULT_FOLDING, expandsAll: true };

/** The spanning forest that gives each element one place. A name that is used but not defined gets one too. */
export interface Outline {
  /** The top first, then loose gates and events, then links. */
  readonly roots: readonly string[];
  readonly parents: ReadonlyMap<string, string>;
  /** All the names, parents before their children. */
  readonly order: readonly string[];
  readonly inputs: ReadonlyMap<string, readonly string[]>;
}

// A tree with more inputs than the first, over all its gates, opens with about the second in view.
const MAX_UNFOLDED = 150;
const FOLDED_SIZE = 40;

/** Breadth first, so that a shared input hangs from the highest gate that uses it. Cycles do no harm. */
export function outlineOf({ top, elements }: TreeDraft): Outline {
  const links = new Set(elements.filter(({ role }) => role === "link").map(({ name }) => name));
  // The members of a test, a crew or a group have a badge in place of an edge.
  const drawnInputs = (element: DraftElement): readonly string[] =>
    element.role === "event" || isTie(element) ? [] : element.inputs.filter((input) => !links.has(input));
  const inputs = new Map(elements.map((element) => [element.name, drawnInputs(element)]));
  const used = new Set([...inputs.values()].flat());
  const names = elements.map(({ name }) => name);
  const loose = names.filter((name) => !used.has(name) && !links.has(name));
  const roots: string[] = [];
  const parents = new Map<string, string>();
  const order: string[] = [];
  const seen = new Set<string>();
  for (const root of [...(top === undefined ? [] : [top]), ...loose, ...links, ...names]) {
    if (seen.has(root)) continue;
    seen.add(root);
    roots.push(root);
    for (let next = order.push(root) - 1; next < order.length; next++) {
      for (const input of inputs.get(order[next]) ?? []) {
        if (seen.has(input)) continue;
        seen.add(input);
        parents.set(input, order[next]);
        order.push(input);
      }
    }
  }
  return { roots, parents, order, inputs };
}

export function collapsedGates({ order, parents, inputs }: Outline, folding: Folding): Set<string> {
  const collapsed = new Set<string>();
  const uses = [...inputs.values()].reduce((sum, { length }) => sum + length, 0);
  if (uses > MAX_UNFOLDED && !folding.expandsAll) {
    let shown = 0;
    for (const name of order) {
      const count = inputs.get(name)?.length ?? 0;
      const parent = parents.get(name);
      const opens = shown === 0 || (shown + count <= FOLDED_SIZE && (parent === undefined || !collapsed.has(parent)));
      if (opens) shown += count;
      else collapsed.add(name);
    }
  }
  for (const name of folding.expanded) collapsed.delete(name);
  for (const name of folding.collapsed) collapsed.add(name);
  for (const name of collapsed) if (!inputs.get(name)?.length) collapsed.delete(name);
  return collapsed;
}

export function withFolded(folding: Folding, names: readonly string[], isCollapsed: boolean): Folding {
  const changed = new Set(names);
  const [expanded, collapsed] = [folding.expanded, folding.collapsed].map((list) =>
    list.filter((name) => !changed.has(name)),
  );
  return isCollapsed
    ? { ...folding, expanded, collapsed: [...collapsed, ...changed] }
    : { ...folding, expanded: [...expanded, ...changed], collapsed };
}

/** The folding in which these elements are in view. */
export function withRevealed(folding: Folding, draft: TreeDraft, names: readonly string[]): Folding {
  const { parents } = outlineOf(draft);
  const above = new Set<string>();
  for (const name of names) {
    for (let gate = parents.get(name); gate !== undefined && !above.has(gate); gate = parents.get(gate))
      above.add(gate);
  }
  return withFolded(folding, [...above], false);
}
