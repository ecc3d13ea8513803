import { useEffect, useEffectEvent, useMemo, useState } from "react";
import {
  layOutCut,
  litWays,
  type Pages,
  pageLayouts,
  type TreeLayout,
  withRevealed,
} from "../../../../models/fault-tree/drawing/index.ts";
import { findElement } from "../../../../models/fault-tree/editing/index.ts";
import type { TreeDocumentState } from "../use-tree-document.ts";
import { elementOfId } from "./selection.ts";

const NOTHING: TreeLayout = { nodes: [], edges: [] };

/** What the canvas shows of the tree: its one sheet, a page, or only the ways of a lit cut set. */
export interface Shown {
  readonly layout: TreeLayout;
  /** The index of the page, if it is one. */
  readonly page?: number;
  readonly isCut: boolean;
  /** The lit events, if they were chosen after the selection. */
  readonly followed?: readonly string[];
  /** Changes when the view should open anew. */
  readonly key: string;
  /** Turns to a page, or from a cut set to the sheet. */
  readonly turnTo: (page: number) => void;
}

/** A page by its head, which outlasts edits better than its number. A gate's inputs may take further pages. */
interface Bookmark {
  readonly head: string;
  readonly further: number;
}

function bookmarkOf({ pages, homes }: Pages, index: number): Bookmark {
  const head = pages[index].heads[0].name;
  return { head, further: index - (homes.get(head) ?? index) };
}

function pageOf({ pages, homes }: Pages, { head, further }: Bookmark): number | undefined {
  const first = homes.get(head);
  return first !== undefined && pages[first + further]?.heads[0].name === head ? first + further : first;
}

function draws({ nodes, edges }: TreeLayout, id: string): boolean {
  return nodes.some((node) => node.id === id) || edges.some((edge) => edge.id === id);
}

/** Whether the sheet has all of the lit ways, with no transfer symbol or folded gate in them. */
function isUnbroken({ nodes }: TreeLayout, ways: ReadonlySet<string>, isLarge: boolean): boolean {
  return !isLarge && !nodes.some(({ name, slot, hidden }) => ways.has(name) && (slot ? ways.has(slot.gate) : hidden));
}

/** Follows the selection, and the player's `step`, to wherever they are drawn. */
export function useShown(
  tree: TreeDocumentState,
  selected: string | undefined,
  step: string | undefined,
  lit: readonly string[] | undefined,
): Shown {
  const { draft, pages, layout: sheet = NOTHING, isLarge } = tree.picture;
  const layoutOf = useMemo(() => pages && pageLayouts(draft, pages), [draft, pages]);
  const cut = useMemo(
    () => (!lit?.length || isUnbroken(sheet, litWays(draft, lit), isLarge) ? undefined : layOutCut(draft, lit)),
    [draft, sheet, isLarge, lit],
  );
  const cutKey = lit?.join("\n");
  const [state, setState] = useState<{
    bookmark?: Bookmark;
    /** The cut set from which the user has gone on. */
    leftCut?: string;
    followsCut?: boolean;
    seen?: readonly unknown[];
  }>({});
  const marked = pages && state.bookmark && pageOf(pages, state.bookmark);
  const page = pages && (marked ?? 0);
  const own = useMemo(() => (layoutOf && page !== undefined ? layoutOf(page) : sheet), [layoutOf, page, sheet]);
  const isCut = cut !== undefined && state.leftCut !== cutKey;

  // While rendering, so that the wrong page never shows for a frame.
  const seen = [selected, step, pages, cutKey];
  if (seen.some((value, index) => !state.seen || value !== state.seen[index])) {
    const [wasSelected, wasStep, , wasCut] = state.seen ?? [];
    const isAsked = selected !== wasSelected || step !== wasStep;
    const wanted = (step !== wasStep ? step : undefined) ?? selected;
    const leavesCut = isCut && isAsked && wanted !== undefined && !draws(cut, wanted);
    const home = wanted === undefined || draws(own, wanted) ? undefined : pages?.homes.get(elementOfId(wanted));
    setState({
      seen,
      bookmark: pages && home !== undefined ? bookmarkOf(pages, home) : state.bookmark,
      followsCut: cutKey !== wasCut || (state.followsCut && !isAsked),
      leftCut: cutKey !== wasCut ? undefined : leavesCut ? cutKey : state.leftCut,
    });
  }

  const unfold = useEffectEvent((id: string | undefined): void => {
    if (!pages && id !== undefined && !draws(sheet, id) && findElement(draft, id))
      tree.setFolding(withRevealed(tree.folding, draft, [id]));
  });
  useEffect(() => unfold(selected), [selected]);
  useEffect(() => unfold(step), [step]);

  return {
    layout: isCut ? cut : own,
    page: isCut ? undefined : page,
    isCut,
    followed: state.followsCut ? lit : undefined,
    key: isCut ? `cut ${cutKey}` : pages ? `page ${JSON.stringify(state.bookmark)}` : "sheet",
    turnTo: (index) => setState({ seen, bookmark: pages && bookmarkOf(pages, index), leftCut: cutKey }),
  };
}
