// A draft as shapes.
export { type NodeMark, type TreeMarks, treeDiagram } from "./diagram.ts";
export { layOutTree, renamedId, slotOfId, type TreeLayout } from "./layout.ts";
export { DEFAULT_FOLDING, type Folding, withFolded, withRevealed } from "./outline.ts";
export { partDiagram } from "./part-diagram.ts";
export { drawSymbol } from "./symbols.ts";
export { type TreeTraits, type TreeView, viewTree } from "./tree-view.ts";
