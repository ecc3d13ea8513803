// A draft as shapes.
export { layOutCut, litWays, reachOf } from "./cut-layout.ts";
export { type TreeMarks, treeDiagram } from "./diagram.ts";
export { eventTreeDiagram, offeredHeading, partIdOfWay, routeTo, SUM_LEGEND } from "./event-tree.ts";
export { layOutTree } from "./layout.ts";
export { boxOf, type NodeMark } from "./node-shapes.ts";
export { DEFAULT_FOLDING, type Folding, outlineOf, SHOWS_ALL, withFolded, withRevealed } from "./outline.ts";
export { pageLayouts } from "./page-layout.ts";
export { breakByHand, PAGE_KEY, type Page, type Pages, paginate } from "./pages.ts";
export { partDiagram } from "./part-diagram.ts";
export { PAGE, type PlacedNode, renamedId, slotOfId, type TreeLayout } from "./placed.ts";
export { contributionMarks, formatShare, probabilityMarks } from "./shading.ts";
export { drawSymbol } from "./symbols.ts";
export { tieLines } from "./ties.ts";
export { type TreePicture, type TreeTraits, type TreeView, viewTree } from "./tree-view.ts";
