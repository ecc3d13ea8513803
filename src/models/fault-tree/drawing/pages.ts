// Cuts a tree into pages that are joined by transfer symbols.
import type { DraftElement, TreeDraft } from "../model/tree.ts";
import type { Size } from "./labels.ts";
import { type Outline, outlineOf } from "./outline.ts";
import { type Extent, heightOf, PageGeometry } from "./page-geometry.ts";
import { PAGE, ROW_GAP } from "./placed.ts";
import { capacityOf } from "./stack.ts";

/** The attribute that starts a page at a gate or, with the text "no", keeps the gate on its parent's. */
export const PAGE_KEY = "page";
/** On screen a page may grow so many times, to keep a gate that the user wants on it. */
const SCREEN_SLACK = 4;
const SHELF_GAP = 24;
const FEWEST_LISTED_ROWS = 6;

/** A gate or a loose element at the top of a page, with the corner of the room that its part takes. */
export interface Head {
  readonly name: string;
  readonly x: number;
  readonly y: number;
  /** Its leaves stand side by side. */
  readonly isFlat?: boolean;
  /** It has too many inputs for a row, so those from `from` up to `to` are all stacked. */
  readonly listed?: { readonly from: number; readonly to: number; readonly rows: number };
}

export interface Page {
  /** One, but links and loose elements share pages. */
  readonly heads: readonly Head[];
  /** The gates below the heads that show their inputs here. */
  readonly open: readonly string[];
  /** The index of the page that leads here. */
  readonly above?: number;
}

/** Plain data, so that a worker can make it. A page's nodes are placed only when it is shown. */
export interface Pages {
  /** The top page first, and each page before those that it leads to. */
  readonly pages: readonly Page[];
  /** For each element, the index of the page where it is drawn in full. */
  readonly homes: ReadonlyMap<string, number>;
  /** The gate under which each element has its one place. */
  readonly parents: ReadonlyMap<string, string>;
}

/** Undefined where the break is left to the layout. */
export function breakByHand(element: DraftElement | undefined): boolean | undefined {
  const text = element?.attributes?.find(({ key }) => key === PAGE_KEY)?.text;
  return text === undefined ? undefined : !/^(no|false)$/i.test(text);
}

function fits(extent: Extent, slack = 1): boolean {
  return extent.width <= slack * PAGE.width && heightOf(extent) <= slack * PAGE.height;
}

interface Part extends Size, Pick<Head, "name" | "isFlat" | "listed"> {
  readonly open: readonly string[];
  /** The elements drawn in full under the head, and the gates that lead on, from left to right. */
  readonly held: readonly string[];
  readonly exits: readonly string[];
}

class Breaker {
  private readonly geometry: PageGeometry;
  private readonly slack: number;
  /** The extent of each gate with all below it open, where that fits on a page. */
  private readonly whole = new Map<string, Extent>();

  constructor(draft: TreeDraft, { order, parents }: Outline, slack: number) {
    const geometry = new PageGeometry(draft, parents);
    this.geometry = geometry;
    this.slack = slack;
    for (const name of order.toReversed()) {
      if (geometry.slotsOf(name).length === 0) continue;
      if (!this.branchesOf(name).every((input) => this.whole.has(input))) continue;
      const extent = geometry.extentOf(geometry.labels.block(name), geometry.fanOf(name), (input) =>
        this.whole.get(input),
      );
      if (fits(extent)) this.whole.set(name, extent);
    }
  }

  /** What a head takes along: one part, or one for each page if it has very many inputs. */
  partsOf(name: string): Part[] {
    const { geometry } = this;
    const open = new Set<string>();
    const label = geometry.labels.head(name);
    const below = (gate: string): Extent | undefined =>
      open.has(gate) ? geometry.extentOf(geometry.labels.block(gate), geometry.fanOf(gate), below) : undefined;
    const measure = (isFlat: boolean): Extent => geometry.extentOf(label, geometry.fanOf(name, isFlat), below);
    const fitsSomehow = (slack = 1): boolean => fits(measure(false), slack) || fits(measure(true), slack);
    const isKept = (gate: string): boolean => breakByHand(geometry.elements.get(gate)) === false;
    if (!fitsSomehow(this.branchesOf(name).some(isKept) ? this.slack : 1)) return this.listedParts(name);

    // A subtree that fits on a page is never cut, or there would be many pages of two or three nodes.
    const tryOpening = (gate: string, slack: number): boolean => {
      const added = [gate];
      if (this.whole.has(gate)) for (const one of added) added.push(...this.branchesOf(one));
      for (const one of added) open.add(one);
      if (fitsSomehow(slack)) return true;
      for (const one of added) open.delete(one);
      return false;
    };
    for (let level = this.branchesOf(name); level.length > 0; ) {
      level = [...level.filter(isKept), ...level.filter((gate) => !isKept(gate))]
        .filter((gate) => tryOpening(gate, isKept(gate) ? this.slack : 1) && !this.whole.has(gate))
        .flatMap((gate) => this.branchesOf(gate));
    }
    const isFlat = fits(measure(true)) || !fits(measure(false), this.slack);
    const extent = measure(isFlat);
    const held: string[] = [];
    const exits: string[] = [];
    const visit = (gate: string): void => {
      for (const { input, holds, isBranch } of geometry.slotsOf(gate)) {
        if (holds) (isBranch && !open.has(input) ? exits : held).push(input);
        if (isBranch && open.has(input)) visit(input);
      }
    };
    visit(name);
    return [{ name, isFlat, width: extent.width, height: heightOf(extent), open: [...open], held, exits }];
  }

  private listedParts(name: string): Part[] {
    const { geometry } = this;
    const slots = geometry.slotsOf(name);
    const room = { ...PAGE, height: PAGE.height - geometry.labels.head(name).height - ROW_GAP };
    const most = capacityOf(geometry.cellOf(slots), room);
    const count = Math.ceil(slots.length / (most.columns * most.rows));
    const each = Math.ceil(slots.length / count);
    const rows = Math.min(most.rows, Math.max(FEWEST_LISTED_ROWS, Math.ceil(each / most.columns)));
    return Array.from({ length: Math.ceil(slots.length / each) }, (_, index) => {
      const listed = { from: index * each, to: Math.min(slots.length, (index + 1) * each), rows };
      const own = slots.slice(listed.from, listed.to).filter(({ holds }) => holds);
      const [held, exits] = [false, true].map((wanted) =>
        own.filter(({ isBranch }) => isBranch === wanted).map(({ input }) => input),
      );
      return { name, listed, ...PAGE, open: [], held, exits };
    });
  }

  /** The gates right under it that may share its page. */
  private branchesOf(gate: string): string[] {
    const { geometry } = this;
    return geometry
      .slotsOf(gate)
      .filter(({ input, isBranch }) => isBranch && !breakByHand(geometry.elements.get(input)))
      .map(({ input }) => input);
  }
}

/** Fills each page from its head down, level by level. On paper no page is larger than `PAGE`. */
export function paginate(draft: TreeDraft, medium: "screen" | "paper", outline = outlineOf(draft)): Pages {
  const breaker = new Breaker(draft, outline, medium === "screen" ? SCREEN_SLACK : 1);
  const pages: { heads: Head[]; open: string[]; above?: number }[] = [];
  const homes = new Map<string, number>();
  const waiting: { name: string; above: number }[] = [];

  const put = ({ name, isFlat, listed, open, held, exits }: Part, index: number, x = 0, y = 0) => {
    pages[index].heads.push({ name, x, y, isFlat, listed });
    pages[index].open.push(...open);
    if (!homes.has(name)) homes.set(name, index);
    for (const element of held) homes.set(element, index);
    return exits.map((exit) => ({ name: exit, above: index }));
  };
  const addPage = (above?: number): number => pages.push({ heads: [], open: [], above }) - 1;
  const descend = (exits: typeof waiting): void => {
    for (const exit of exits.toReversed()) waiting.push(exit);
    for (let next = waiting.pop(); next; next = waiting.pop()) {
      const { name, above } = next;
      const further = breaker.partsOf(name).flatMap((part) => put(part, addPage(above)));
      for (const exit of further.toReversed()) waiting.push(exit);
    }
  };

  const [top, ...others] = outline.roots;
  if (top !== undefined) descend(breaker.partsOf(top).flatMap((part) => put(part, addPage())));
  let shelf = { index: -1, x: 0, y: PAGE.height, bottom: PAGE.height };
  const exits = others
    .flatMap((name) => breaker.partsOf(name))
    .flatMap((part) => {
      if (shelf.x + part.width > PAGE.width) shelf = { ...shelf, x: 0, y: shelf.bottom + SHELF_GAP };
      if (shelf.y + part.height > PAGE.height) shelf = { index: addPage(), x: 0, y: 0, bottom: 0 };
      const { index, x, y, bottom } = shelf;
      shelf = { index, x: x + part.width + SHELF_GAP, y, bottom: Math.max(bottom, y + part.height) };
      return put(part, index, x, y);
    });
  descend(exits);
  return { pages, homes, parents: outline.parents };
}
