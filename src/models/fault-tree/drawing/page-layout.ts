import { formatCount } from "../../../core/format.ts";
import type { TreeDraft } from "../model/tree.ts";
import type { Label } from "./labels.ts";
import { type Extent, type Fan, PageGeometry, type PageSlot, sideBySide } from "./page-geometry.ts";
import type { Head, Pages } from "./pages.ts";
import { type PlacedEdge, type PlacedNode, ROW_GAP, SIBLING_GAP, slotId, type TreeLayout } from "./placed.ts";
import { rowBox, stackOf } from "./stack.ts";

function headFan(geometry: PageGeometry, { name, isFlat, listed }: Head): Fan {
  if (!listed) return geometry.fanOf(name, isFlat);
  const stacked = geometry.slotsOf(name).slice(listed.from, listed.to);
  return { strip: [], stacked, stack: stackOf(stacked.length, geometry.cellOf(stacked), listed.rows) };
}

function partOf({ listed }: Head, count: number): string | undefined {
  if (!listed || listed.to - listed.from === count) return undefined;
  return `inputs ${formatCount(listed.from + 1)}–${formatCount(listed.to)} of ${formatCount(count)}`;
}

/** Gives the layout of any page, by its index. */
export function pageLayouts(draft: TreeDraft, { pages, homes, parents }: Pages): (index: number) => TreeLayout {
  const geometry = new PageGeometry(draft, parents);
  const { labels } = geometry;
  return (index) => {
    const { heads, above } = pages[index];
    const open = new Set(pages[index].open);
    const nodes: PlacedNode[] = [];
    const edges: PlacedEdge[] = [];
    const below = (gate: string): Extent | undefined =>
      open.has(gate) ? geometry.extentOf(labels.block(gate), geometry.fanOf(gate), below) : undefined;
    const connect = ({ holds, isBranch, ...slot }: PageSlot): Pick<PlacedNode, "id" | "name" | "slot" | "leadsTo"> => {
      const id = holds ? slot.input : slotId(slot, "transfer");
      edges.push({ ...slot, id: slotId(slot, "edge"), target: id, lane: 0 });
      const leadsTo = !holds || (isBranch && !open.has(id)) ? homes.get(slot.input) : undefined;
      return { id, name: slot.input, slot: holds ? undefined : slot, leadsTo };
    };

    for (const head of heads) {
      const [label, fan] = [labels.head(head.name), headFan(geometry, head)];
      const { width, levels } = geometry.extentOf(label, fan, below);
      /** Places the inputs in the room from `left`, and returns the middle of the gate over them. */
      const place = (gate: Label, { strip, stacked, stack }: Fan, left: number, y: number, depth: number): number => {
        const widths = strip.map(({ input, isBranch }) => ((isBranch && below(input)) || labels.block(input)).width);
        const across = sideBySide(stack ? [...widths, stack.width] : widths);
        const room = Math.max(gate.width, across);
        let x = left + (room - across) / 2;
        const middles = strip.map((slot, i) => {
          const own = labels.block(slot.input);
          const [known, isOpen] = [connect(slot), slot.isBranch && open.has(slot.input)];
          const next = y + levels[depth] + ROW_GAP;
          const middle = isOpen ? place(own, geometry.fanOf(slot.input), x, next, depth + 1) : x + widths[i] / 2;
          nodes.push({ ...own, ...known, x: middle - own.width / 2, y, height: levels[depth] });
          x += widths[i] + SIBLING_GAP;
          return middle;
        });
        if (stack) {
          for (const [i, slot] of stacked.entries())
            nodes.push({ ...labels.row(slot.input), ...connect(slot), ...rowBox(stack, i, x, y) });
          middles.push(x + stack.width / 2);
        }
        const middle = middles.length === 0 ? left : (middles[0] + middles[middles.length - 1]) / 2;
        return Math.max(left + gate.width / 2, Math.min(left + room - gate.width / 2, middle));
      };
      const first = nodes.length;
      // A page with one head has the middle of its room at 0, so that turning pages moves little.
      const left = heads.length === 1 ? -width / 2 : head.x;
      const middle = place(label, fan, left, head.y + label.height + ROW_GAP, 1);
      const { name, y } = head;
      const part = partOf(head, geometry.slotsOf(name).length);
      nodes.splice(first, 0, { ...label, id: name, name, x: middle - label.width / 2, y, comesFrom: above, part });
    }
    return { nodes, edges };
  };
}
