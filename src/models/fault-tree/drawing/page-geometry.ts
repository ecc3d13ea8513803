// The room that a part of a tree takes on a page. Choosing the breaks and placing the nodes both go by it.
import { KINDS } from "../model/kinds.ts";
import type { DraftElement, TreeDraft } from "../model/tree.ts";
import { type Label, Labels, type Size } from "./labels.ts";
import { ROW_GAP, SIBLING_GAP, type Slot } from "./placed.ts";
import { cellOf, type Stack, stackOf } from "./stack.ts";

/** So many leaves under one gate are stacked, unless it heads the page and they fit side by side. */
const FEWEST_STACKED = 4;
const MOST_ROWS = 8;

export interface PageSlot extends Slot {
  /** The input has its one place here. Otherwise a transfer symbol stands for it. */
  readonly holds: boolean;
  /** It holds a gate, which is either open or leads to another page. */
  readonly isBranch: boolean;
}

/** The inputs of an open gate: those side by side, and after them those in a stack. */
export interface Fan {
  readonly strip: readonly PageSlot[];
  readonly stacked: readonly PageSlot[];
  readonly stack?: Stack;
}

/** Nodes at one depth are level, so a part's height follows from the tallest at each depth and from its stacks. */
export interface Extent {
  readonly width: number;
  readonly levels: readonly number[];
  /** At each depth, the height of the tallest stack that begins there. */
  readonly stacks: readonly number[];
}

export function heightOf({ levels, stacks }: Extent): number {
  let [top, bottom] = [0, 0];
  for (const [depth, level] of levels.entries()) {
    bottom = Math.max(bottom, top + Math.max(level, stacks[depth]));
    top += level + ROW_GAP;
  }
  return bottom;
}

export function sideBySide(widths: readonly number[]): number {
  return widths.reduce((sum, width) => sum + width + SIBLING_GAP, -SIBLING_GAP);
}

export function extentOfNode({ width, height }: Size): Extent {
  return { width, levels: [height], stacks: [0] };
}

export class PageGeometry {
  readonly labels: Labels;
  readonly elements: ReadonlyMap<string, DraftElement>;
  private readonly parents: ReadonlyMap<string, string>;
  private readonly slots = new Map<string, PageSlot[]>();
  private readonly fans = new Map<string, Fan>();

  constructor(draft: TreeDraft, parents: ReadonlyMap<string, string>) {
    this.labels = new Labels(draft);
    this.elements = new Map(draft.elements.map((element) => [element.name, element]));
    this.parents = parents;
  }

  slotsOf(gate: string): readonly PageSlot[] {
    const known = this.slots.get(gate);
    if (known) return known;
    const seen = new Set<string>();
    const slots = this.inputsOf(gate).map((input, index) => {
      const holds = this.parents.get(input) === gate && !seen.has(input);
      seen.add(input);
      return { gate, input, index, holds, isBranch: holds && this.inputsOf(input).length > 0 };
    });
    this.slots.set(gate, slots);
    return slots;
  }

  cellOf(slots: readonly Slot[]): Size {
    return cellOf(slots.map(({ input }) => this.labels.row(input)));
  }

  fanOf(gate: string, isFlat = false): Fan {
    const slots = this.slotsOf(gate);
    if (isFlat) return { strip: slots, stacked: [] };
    const known = this.fans.get(gate);
    if (known) return known;
    const leaves = slots.filter(({ isBranch }) => !isBranch);
    const mayStack = leaves.length === slots.length || isUnordered(this.elements.get(gate));
    const stack =
      mayStack && leaves.length >= FEWEST_STACKED ? stackOf(leaves.length, this.cellOf(leaves), MOST_ROWS) : undefined;
    const fan = stack
      ? { strip: slots.filter(({ isBranch }) => isBranch), stacked: leaves, stack }
      : { strip: slots, stacked: [] };
    this.fans.set(gate, fan);
    return fan;
  }

  /** Of a gate with its inputs. `below` gives the extent of an input that is open too. */
  extentOf(label: Label, { strip, stack }: Fan, below: (name: string) => Extent | undefined): Extent {
    const parts = strip.map(
      ({ input, isBranch }) => (isBranch && below(input)) || extentOfNode(this.labels.block(input)),
    );
    if (stack) parts.push({ width: stack.width, levels: [0], stacks: [stack.height] });
    const [levels, stacks] = [[label.height], [0]];
    for (const part of parts) {
      for (let depth = 0; depth < part.levels.length; depth++) {
        const isNew = depth + 1 === levels.length;
        levels[depth + 1] = Math.max(isNew ? 0 : levels[depth + 1], part.levels[depth]);
        stacks[depth + 1] = Math.max(isNew ? 0 : stacks[depth + 1], part.stacks[depth]);
      }
    }
    return { width: Math.max(label.width, sideBySide(parts.map(({ width }) => width))), levels, stacks };
  }

  private inputsOf(name: string): readonly string[] {
    const element = this.elements.get(name);
    if (!element || element.role === "event") return [];
    return element.inputs.filter((input) => this.elements.get(input)?.role !== "link");
  }
}

/** Whether its leaves may be drawn out of their order. */
export function isUnordered(element: DraftElement | undefined): boolean {
  return element !== undefined && element.role !== "event" && KINDS[element.kind].order === "none";
}
