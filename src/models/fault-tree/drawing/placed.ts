// What every layout gives: nodes and edges with their places.
import type { Box } from "../../../core/drawing/shapes.ts";
import type { Label } from "./labels.ts";

/** The use of an element as a gate's input. */
export interface Slot {
  readonly gate: string;
  readonly input: string;
  /** Among the gate's drawn inputs, from 0. */
  readonly index: number;
}

export interface PlacedNode extends Box, Label {
  /** The element's name or, for the transfer symbol of a shared input, the id of its slot. */
  readonly id: string;
  readonly name: string;
  /** Set on the transfer symbol of a shared input, which stands in for an element drawn elsewhere. */
  readonly slot?: Slot;
  /** For a collapsed gate, how many elements it hides. */
  readonly hidden?: number;
  /** The index of the page that its transfer symbol leads to. */
  readonly leadsTo?: number;
  /** For the gate at the head of a page, the index of the page that leads here. */
  readonly comesFrom?: number;
  /** For a gate whose inputs take several pages, which of them this page has. */
  readonly part?: string;
}

export interface PlacedEdge extends Slot {
  readonly id: string;
  readonly target: string;
  /** 0 is the gate's own bar. An edge to a shared input runs lower, in a lane that it has to itself. */
  readonly lane: number;
}

export interface TreeLayout {
  /** The top first. */
  readonly nodes: readonly PlacedNode[];
  readonly edges: readonly PlacedEdge[];
}

export const ROW_GAP = 34;
export const SIBLING_GAP = 6;
/** What a page of A4 or Letter has room for, in CSS pixels. It is about what a laptop's canvas shows across, too. */
export const PAGE = { width: 700, height: 840 };
// Names cannot hold a line break, so these ids are no element's.
const SEAM = "\n";

export function slotId({ gate, input, index }: Slot, what: "edge" | "transfer"): string {
  return [what, gate, index, input].join(SEAM);
}

export function slotOfId(id: string): Slot | undefined {
  const [, gate, index, input] = id.split(SEAM);
  return input === undefined ? undefined : { gate, input, index: Number(index) };
}

/** The id of a node or an edge once the elements have other names. It has none if one of them has none. */
export function renamedId(id: string, newName: (name: string) => string | undefined): string | undefined {
  const slot = slotOfId(id);
  if (!slot) return newName(id);
  const [gate, input] = [newName(slot.gate), newName(slot.input)];
  return gate === undefined || input === undefined
    ? undefined
    : [id.split(SEAM)[0], gate, slot.index, input].join(SEAM);
}
