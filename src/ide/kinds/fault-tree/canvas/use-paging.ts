import type { Point } from "../../../../core/text/layout-comment.ts";
import {
  boxOf,
  breakByHand,
  DEFAULT_FOLDING,
  PAGE_KEY,
  SHOWS_ALL,
  withFolded,
} from "../../../../models/fault-tree/drawing/index.ts";
import { editElement, findElement, inputsOf, type TreeChange } from "../../../../models/fault-tree/editing/index.ts";
import type { TreeDraft } from "../../../../models/fault-tree/model/index.ts";
import { useSelection } from "../../../document/use-document.ts";
import type { Command } from "../../../services/commands.ts";
import type { TreeDocumentState } from "../use-tree-document.ts";
import { elementOfId } from "./selection.ts";
import type { Shown } from "./use-shown.ts";

/** With no `text`, the break is left to the layout again. */
function setBreak(draft: TreeDraft, name: string, text: string | undefined): TreeChange {
  return editElement(draft, { name, role: "gate" }, ({ attributes = [], ...gate }) => {
    const all = [
      ...attributes.filter(({ key }) => key !== PAGE_KEY),
      ...(text === undefined ? [] : [{ key: PAGE_KEY, text }]),
    ];
    return all.length > 0 ? { ...gate, attributes: all } : gate;
  });
}

export interface Paging {
  /** For turning pages and folding, which change no text. */
  readonly viewing: Command[];
  readonly breaking: Command[];
  /** Selects what is to stay in view on the page, or else nothing. */
  readonly goTo: (page: number, name?: string) => void;
  /** Opens a folded gate, or follows a transfer symbol that was hit. False if the node has nothing of the kind. */
  readonly activate: (id: string, point?: Point) => boolean;
  readonly toggleSheet: () => void;
}

export function usePaging(tree: TreeDocumentState, { layout, page, turnTo }: Shown): Paging {
  const { folding, setFolding, picture, session } = tree;
  const { draft, pages, isLarge } = picture;
  const [selection, setSelection] = useSelection();
  const names = selection.map(elementOfId);
  const name = names.at(-1) ?? "";
  const element = findElement(draft, name);
  const here = page === undefined ? undefined : pages?.pages[page];
  const isCollapsed = layout.nodes.some((node) => node.id === name && node.hidden !== undefined);
  const home = pages?.pages[pages.homes.get(name) ?? -1];
  const startsPage = home?.above !== undefined && home.heads[0].name === name;

  const goTo = (index: number, kept?: string): void => {
    setSelection(kept === undefined ? [] : [kept]);
    turnTo(index);
  };
  const activate = (id: string, point?: Point): boolean => {
    const node = layout.nodes.find((one) => one.id === id);
    if (!node) return false;
    const { width, height } = boxOf(node);
    const to = node.leadsTo ?? node.comesFrom;
    const isOnSymbol = !point || point.x > node.x + width || point.y > node.y + height;
    // The head of a page has its own symbol in the middle, and the way back to the left of that.
    const isOnWayBack = !point || point.x < node.x + width / 2 - 22;
    if (node.hidden !== undefined) setFolding(withFolded(folding, [id], false));
    else if (to !== undefined && isOnSymbol && (node.leadsTo !== undefined || isOnWayBack)) goTo(to, node.name);
    else return false;
    return true;
  };
  const toggleSheet = (): void => setFolding(pages ? SHOWS_ALL : { ...DEFAULT_FOLDING, isPaged: true });
  const turn = (id: string, title: string, key: string, to: number | undefined, kept?: string): Command => ({
    id,
    title,
    keys: [key],
    isRare: true,
    isDisabled: to === undefined || !pages?.pages[to],
    run: () => goTo(to ?? 0, kept),
  });
  const isFolded = layout.nodes.some((node) => node.hidden !== undefined);
  const viewing: Command[] = [
    turn("next-page", "Go to the next page", "PageDown", page === undefined ? undefined : page + 1),
    turn("previous-page", "Go to the previous page", "PageUp", page === undefined ? undefined : page - 1),
    turn("page-above", "Go to the page above", "U", here?.above, here?.heads[0].name),
    turn("top-page", "Go to the top page", "Home", 0),
    {
      id: "fold",
      title: isCollapsed ? "Expand" : "Collapse",
      keys: ["X"],
      isDisabled: pages !== undefined || inputsOf(element).length === 0,
      run: () => setFolding(withFolded(folding, names, !isCollapsed)),
    },
    {
      id: "expand-all",
      title: pages ? "Show the tree on one sheet" : isFolded || !isLarge ? "Expand all" : "Show the tree in pages",
      keys: ["Shift+X"],
      isDisabled: !isLarge && !isFolded,
      run: isFolded ? () => setFolding(SHOWS_ALL) : toggleSheet,
    },
  ];
  const isByHand = breakByHand(element) !== undefined;
  const breaking: Command[] = [
    {
      id: "page-break",
      title: startsPage ? "Keep on the page above" : "Start a page here",
      words: "break transfer",
      keys: ["B"],
      isDisabled: element?.role !== "gate" || name === draft.top,
      run: () => {
        // Without other breaks, a small tree needs no word against this one.
        const joined = pages && pages.pages.length <= 2 && isByHand ? undefined : "no";
        if (!session.change((present) => setBreak(present, name, startsPage ? joined : ""))) return;
        if (folding.expandsAll) setFolding(DEFAULT_FOLDING);
      },
    },
    {
      id: "automatic-break",
      title: "Leave the page break to the layout",
      keys: ["Shift+B"],
      isDisabled: !isByHand || element?.role !== "gate",
      run: () => session.change((present) => setBreak(present, name, undefined)),
    },
  ];
  return { viewing, breaking, goTo, activate, toggleSheet };
}
