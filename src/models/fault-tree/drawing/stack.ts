// Inputs that stand under each other, each column beside a rail that hangs from the gate's bar.
import type { Label, Size } from "./labels.ts";
import { SIBLING_GAP } from "./placed.ts";

/** From a column's rail to its boxes. The number of an ordered input stands here. */
export const RAIL = 16;
const PITCH_GAP = 8;

export interface Stack extends Size {
  /** Of every row. */
  readonly cell: Size;
  readonly rows: number;
}

export function cellOf(labels: readonly Label[]): Size {
  const most = (side: keyof Size): number => labels.reduce((size, label) => Math.max(size, label[side]), 0);
  return { width: most("width"), height: most("height") };
}

export function stackOf(count: number, cell: Size, mostRows: number): Stack {
  const columns = Math.ceil(count / mostRows);
  const rows = Math.ceil(count / columns);
  const width = columns * (RAIL + cell.width + SIBLING_GAP) - SIBLING_GAP;
  return { cell, rows, width, height: rows * (cell.height + PITCH_GAP) - PITCH_GAP };
}

/** How many cells fit in the room, and at least one. */
export function capacityOf(cell: Size, room: Size): { columns: number; rows: number } {
  return {
    columns: Math.max(1, Math.floor((room.width + SIBLING_GAP) / (RAIL + cell.width + SIBLING_GAP))),
    rows: Math.max(1, Math.floor((room.height + PITCH_GAP) / (cell.height + PITCH_GAP))),
  };
}

/** The box of a row, in a stack whose top left corner is at (left, top). */
export function rowBox(
  { cell, rows }: Stack,
  index: number,
  left: number,
  top: number,
): Size & { x: number; y: number } {
  return {
    ...cell,
    x: left + RAIL + Math.floor(index / rows) * (RAIL + cell.width + SIBLING_GAP),
    y: top + (index % rows) * (cell.height + PITCH_GAP),
  };
}
