import { type HierarchyNode, hierarchy, tree as tidyTree } from "d3-hierarchy";
import type { Point, Positions } from "../../../core/text/layout-comment.ts";
import type { TreeDraft } from "../model/tree.ts";
import { Labels } from "./labels.ts";
import { collapsedGates, DEFAULT_FOLDING, type Folding, type Outline, outlineOf } from "./outline.ts";
import { isUnordered, sideBySide } from "./page-geometry.ts";
import { PAGE, type PlacedNode, ROW_GAP, SIBLING_GAP, type Slot, slotId, type TreeLayout } from "./placed.ts";
import { cellOf, rowBox, type Stack, stackOf } from "./stack.ts";

const COUSIN_GAP = 12;
const LANES = 2;
// A shared input further away than this gets a transfer symbol, and not an edge across the drawing.
const MAX_REACH = 300;
const MOST_ROWS = 12;

interface Branch {
  /** Absent on the invisible nodes that lower a link to the row above its inputs, or keep the room for a stack. */
  readonly node?: Omit<PlacedNode, "x" | "y">;
  readonly width?: number;
  readonly stack?: Stack & { readonly slots: readonly Slot[] };
  readonly children: Branch[];
}

interface Spot {
  readonly x: number;
  readonly row: number;
}

/** What is in view: each slot either holds its input, or shares one that has its place elsewhere. */
class VisibleForest {
  readonly outline: Outline;
  readonly names: string[] = [];
  readonly slots: Slot[] = [];
  readonly holding = new Set<Slot>();
  private readonly hidden = new Map<string, number>();
  private readonly collapsed: ReadonlySet<string>;
  /** The leaves of the gates that have too many for a strip. */
  readonly stacked = new Set<Slot>();
  readonly labels: Labels;
  /** Of every node outside a stack. */
  readonly height: number;
  private readonly stacks = new Map<string, Slot[]>();

  constructor(draft: TreeDraft, folding: Folding, positions: Positions) {
    this.labels = new Labels(draft);
    this.outline = outlineOf(draft);
    this.collapsed = collapsedGates(this.outline, folding);
    const { order, parents, roots, inputs } = this.outline;
    for (const name of order.toReversed()) {
      const parent = parents.get(name);
      if (parent !== undefined)
        this.hidden.set(parent, (this.hidden.get(parent) ?? 0) + (this.hidden.get(name) ?? 0) + 1);
    }
    const shown = new Set(roots);
    for (const gate of order) {
      if (!shown.has(gate)) continue;
      this.names.push(gate);
      for (const [index, input] of this.collapsed.has(gate) ? [] : (inputs.get(gate) ?? []).entries()) {
        const slot = { gate, input, index };
        this.slots.push(slot);
        if (parents.get(input) !== gate || shown.has(input)) continue;
        shown.add(input);
        this.holding.add(slot);
      }
    }
    this.chooseStacks(draft, positions);
    const inStacks = new Set([...this.stacked].filter((slot) => this.holding.has(slot)).map(({ input }) => input));
    this.height = [
      ...this.names.filter((name) => !inStacks.has(name)),
      ...this.sharing().map(({ input }) => input),
    ].reduce((most, name) => Math.max(most, this.labels.block(name).height), 0);
  }

  /** The slots that get an edge to an input elsewhere, or else a transfer symbol of full size. */
  sharing(): Slot[] {
    return this.slots.filter((slot) => !this.holding.has(slot) && !this.stacked.has(slot));
  }

  /** Leaves that the user has placed stay as they are. */
  private chooseStacks({ elements }: TreeDraft, positions: Positions): void {
    const { inputs } = this.outline;
    const leaves = new Map<string, Slot[]>();
    for (const slot of this.slots) {
      const isLeaf = !this.holding.has(slot) || !inputs.get(slot.input)?.length;
      if (isLeaf && !leaves.get(slot.gate)?.push(slot)) leaves.set(slot.gate, [slot]);
    }
    for (const element of elements) {
      const slots = leaves.get(element.name) ?? [];
      if (slots.length < (inputs.get(element.name) ?? []).length && !isUnordered(element)) continue;
      if (slots.some(({ input }) => positions.has(input))) continue;
      if (sideBySide(slots.map(({ input }) => this.labels.block(input).width)) <= PAGE.width) continue;
      this.stacks.set(element.name, slots);
      for (const slot of slots) this.stacked.add(slot);
    }
  }

  /** The branch of each element, with a transfer symbol in each sharing slot that gets no edge. */
  branches(hasEdge: (slot: Slot) => boolean): Map<string, Branch> {
    const branches = new Map(this.names.map((name) => [name, this.branch(name)]));
    for (const slot of this.slots) {
      if (this.stacked.has(slot)) continue;
      const child = this.holding.has(slot)
        ? branches.get(slot.input)
        : hasEdge(slot)
          ? undefined
          : this.branch(slot.input, slot);
      if (child) branches.get(slot.gate)?.children.push(child);
    }
    for (const [gate, slots] of this.stacks) {
      const stack = stackOf(slots.length, cellOf(slots.map(({ input }) => this.labels.row(input))), MOST_ROWS);
      const { width } = stack;
      let children: Branch[] = [];
      for (let y = this.height + ROW_GAP; y < stack.height + SIBLING_GAP; y += this.height + ROW_GAP)
        children = [{ width, children }];
      branches.get(gate)?.children.push({ width, stack: { ...stack, slots }, children });
    }
    return branches;
  }

  private branch(name: string, slot?: Slot): Branch {
    const hidden = !slot && this.collapsed.has(name) ? (this.hidden.get(name) ?? 0) : undefined;
    return {
      node: { ...this.labels.block(name), id: slot ? slotId(slot, "transfer") : name, name, slot, hidden },
      children: [],
    };
  }
}

/** Linked here, as `hierarchy` works out heights in a time that is quadratic on a long chain. */
function hierarchyOf(root: Branch): HierarchyNode<Branch> {
  const nodes = [hierarchy(root, () => null)];
  for (const parent of nodes) {
    const children = parent.data.children.map((child) =>
      Object.assign(
        hierarchy(child, () => null),
        { parent, depth: parent.depth + 1 },
      ),
    );
    if (children.length > 0) parent.children = children;
    for (const child of children) nodes.push(child);
  }
  return nodes[0];
}

/** The tidy tree of Buchheim, Jünger and Leipert, which keeps inputs in their order. Parents come first. */
function arrange(roots: readonly Branch[]): { branch: Branch; parent?: Branch; spot: Spot }[] {
  const widthOf = ({ data }: { data: Branch }): number => data.node?.width ?? data.width ?? 0;
  const place = tidyTree<Branch>()
    .nodeSize([1, 1])
    .separation(
      (a, b) => (widthOf(a) + widthOf(b)) / 2 + (a.parent === b.parent && a.depth > 1 ? SIBLING_GAP : COUSIN_GAP),
    );
  const placed = place(hierarchyOf({ children: [...roots] })).descendants();
  const origin = placed.find(({ data }) => data.node)?.x ?? 0;
  return placed.map(({ data, parent, x, depth }) => ({
    branch: data,
    parent: parent?.data,
    spot: { x: Math.round(x - origin), row: depth - 1 },
  }));
}

function spotsOf(roots: readonly Branch[]): Map<string, Spot> {
  return new Map(arrange(roots).flatMap(({ branch, spot }) => (branch.node ? [[branch.node.id, spot]] : [])));
}

/** Puts each further root that points into the first tree on the side, and in the row, where its edges are short. */
function rootOrder(forest: VisibleForest): (branches: ReadonlyMap<string, Branch>) => Branch[] {
  const { roots, inputs } = forest.outline;
  const first = roots.length > 1 ? forest.branches(() => true).get(roots[0]) : undefined;
  const main = first ? spotsOf([first]) : new Map<string, Spot>();
  const plans = roots.map((name, index) => {
    const spots = index === 0 ? [] : (inputs.get(name) ?? []).flatMap((input) => main.get(input) ?? []);
    const [{ x, row }] = [...spots.slice(-1), { x: index === 0 ? 0 : Number.MAX_VALUE, row: 0 }];
    // The nearer a root's inputs lie to an edge of the first tree, the nearer it stands to that tree.
    return { name, drop: Math.min(8, Math.max(0, row - 1)), side: index === 0 ? 0 : x < 0 ? -1 : 1, x };
  });
  plans.sort(
    (a, b) =>
      a.side - b.side || (a.x === b.x ? 0 : a.x === Number.MAX_VALUE ? 1 : b.x === Number.MAX_VALUE ? -1 : b.x - a.x),
  );
  return (branches) =>
    plans.map(({ name, drop }) => {
      let branch = branches.get(name) as Branch;
      for (let row = 0; row < drop; row++) branch = { children: [branch] };
      return branch;
    });
}

/** The sharing slots that get an edge, with its lane: those whose input is near, one row down, with a lane free. */
function sharedEdges(forest: VisibleForest, spots: ReadonlyMap<string, Spot>, positions: Positions): Map<Slot, number> {
  const lanes = new Map<Slot, number>();
  const taken = new Map<string, { gate: string; left: number; right: number }[]>();
  for (const slot of forest.sharing()) {
    const [gate, input] = [spots.get(slot.gate), spots.get(slot.input)];
    if (!gate || !input) continue;
    if (positions.has(slot.gate) && positions.has(slot.input)) lanes.set(slot, 1);
    if (lanes.has(slot) || input.row !== gate.row + 1 || Math.abs(input.x - gate.x) > MAX_REACH) continue;
    const run = { gate: slot.gate, left: Math.min(gate.x, input.x), right: Math.max(gate.x, input.x) };
    for (let lane = 1; lane <= LANES && !lanes.has(slot); lane++) {
      const runs = taken.get(`${gate.row} ${lane}`) ?? [];
      if (runs.some((other) => other.gate !== run.gate && other.left <= run.right && run.left <= other.right)) continue;
      runs.push(run);
      taken.set(`${gate.row} ${lane}`, runs);
      lanes.set(slot, lane);
    }
  }
  return lanes;
}

/** Some programs write the same position for every node, which is as good as none. */
function usablePositions(positions: Positions): Positions {
  const distinct = new Set([...positions.values()].map(({ x, y }) => `${Math.round(x / 30)} ${Math.round(y / 30)}`));
  return positions.size > 2 && distinct.size < 0.7 * positions.size ? new Map() : positions;
}

/** Lays out any draft on one sheet. An element that the user has placed takes what hangs from it along. */
export function layOutTree(draft: TreeDraft, stored: Positions = new Map(), folding = DEFAULT_FOLDING): TreeLayout {
  const positions = usablePositions(stored);
  const forest = new VisibleForest(draft, folding, positions);
  const rootsOf = rootOrder(forest);
  const sharesInputs = forest.holding.size < forest.slots.length;
  const trial = sharesInputs ? spotsOf(rootsOf(forest.branches(() => true))) : new Map<string, Spot>();
  const lanes = sharedEdges(forest, trial, positions);
  const arranged = arrange(rootsOf(forest.branches((slot) => lanes.has(slot))));

  const { height } = forest;
  const targetOf = (slot: Slot): string =>
    forest.holding.has(slot) || lanes.has(slot) ? slot.input : slotId(slot, "transfer");
  const shifts = new Map<Branch | undefined, Point>();
  const nodes: PlacedNode[] = [];
  for (const { branch, parent, spot } of arranged) {
    const auto = { x: spot.x, y: spot.row * (height + ROW_GAP) };
    const chosen = branch.node && positions.get(branch.node.id);
    const shift = chosen ? { x: chosen.x - auto.x, y: chosen.y - auto.y } : (shifts.get(parent) ?? { x: 0, y: 0 });
    shifts.set(branch, shift);
    const { stack } = branch;
    for (const [index, slot] of stack?.slots.entries() ?? []) {
      const box = rowBox(
        stack as Stack,
        index,
        auto.x + shift.x - (branch.width ?? 0) / 2,
        auto.y + shift.y - height / 2,
      );
      const transfer = forest.holding.has(slot) ? undefined : slot;
      nodes.push({ ...forest.labels.row(slot.input), ...box, id: targetOf(slot), name: slot.input, slot: transfer });
    }
    if (!branch.node) continue;
    const placed = {
      ...branch.node,
      x: auto.x + shift.x - branch.node.width / 2,
      y: auto.y + shift.y - height / 2,
      height,
    };
    if (placed.id === forest.outline.roots[0]) nodes.unshift(placed);
    else nodes.push(placed);
  }
  const edges = forest.slots.map((slot) => ({
    ...slot,
    id: slotId(slot, "edge"),
    target: targetOf(slot),
    lane: lanes.get(slot) ?? 0,
  }));
  return { nodes, edges };
}
