import { diagramBounds, diagramPicture } from "../../../core/drawing/diagram.ts";
import { grow } from "../../../core/drawing/shapes.ts";
import { formatCount, plural } from "../../../core/format.ts";
import {
  layOutTree,
  type NodeMark,
  PAGE,
  type Page,
  pageLayouts,
  probabilityMarks,
  SHOWS_ALL,
  type TreeLayout,
  treeDiagram,
} from "../../../models/fault-tree/drawing/index.ts";
import { nodeProbabilities } from "../../../models/fault-tree/engines/index.ts";
import { attemptDetail, gapFor } from "../../attempt.ts";
import type { Block } from "../../content.ts";
import { type Analysis, type Chapter, timePhrase } from "./analysis.ts";

/** Some 15 MB of pictures. */
const MOST_NODES = 12_000;
/** Lighter than on screen, to stay readable in grey and in a photocopy. */
const PAPER_HEAT = 0.45;
/** No more than this fit on one page, however they are arranged. */
const MOST_ON_A_SHEET = 120;

/** A tree that fits on one page looks as it does on the canvas. */
function wholeSheet({ source: { draft, positions }, pages }: Analysis): TreeLayout | undefined {
  if (draft.elements.length > MOST_ON_A_SHEET || pages.pages.some(({ above }) => above !== undefined)) return undefined;
  const layout = layOutTree(draft, positions, SHOWS_ALL);
  const { width, height } = diagramBounds(treeDiagram(draft, layout));
  return width <= PAGE.width && height <= PAGE.height ? layout : undefined;
}

function titleOf({ heads }: Page, index: number): string {
  const others = heads.length > 1 ? ` and ${heads.length - 1} more` : heads[0].listed?.from ? ", continued" : "";
  return `Tree page ${index + 1}: ${heads[0].name}${others}`;
}

export const diagramChapter: Chapter = (analysis, context) => {
  const { source, tree, query, time, open, pages } = analysis;
  const { value = [], error } =
    open.length > 0 ? {} : attemptDetail(context, (own) => nodeProbabilities(tree, { ...query, times: [time] }, own));
  const nodes = Array.isArray(value) ? value : [];
  const markOf = probabilityMarks(nodes);
  const node = (name: string): NodeMark => {
    const mark = markOf(name);
    return { ...mark, heat: mark?.heat && PAPER_HEAT * mark.heat };
  };
  const draw = (layout: TreeLayout, title: string): Block => {
    const diagram = treeDiagram(source.draft, layout, { node });
    return { sheet: { ...diagramPicture(diagram), frame: grow(diagramBounds(diagram), 2) }, title };
  };
  const sheet = wholeSheet(analysis);
  const blocks = sheet ? [draw(sheet, "The whole tree")] : [];
  const layoutOf = pageLayouts(source.draft, pages);
  for (let drawn = 0; !sheet && blocks.length < pages.pages.length && drawn < MOST_NODES; ) {
    const layout = layoutOf(blocks.length);
    drawn += layout.nodes.length;
    blocks.push(draw(layout, titleOf(pages.pages[blocks.length], blocks.length)));
  }
  const missing = sheet ? 0 : pages.pages.length - blocks.length;
  const legend = [
    nodes.length > 0 &&
      `Each box shows its probability of being failed${timePhrase(analysis, "at")}${tree.risk?.substitutions.length ? ", without the substitutions" : ""}.`,
    blocks.length > 1 && "A triangle gives the tree page where a branch goes on, or comes from.",
  ].filter(Boolean);
  const limit = `${plural(missing, "tree page")} left out: a report draws about ${formatCount(MOST_NODES)} nodes.`;
  return {
    title: "Diagram",
    blocks: [
      ...(legend.length > 0 ? [{ text: legend.join(" ") }] : []),
      ...blocks,
      ...(missing > 0 ? [{ gap: limit }] : []),
      ...gapFor(nodes.length > 0 ? "Some boxes have no probability" : "The boxes have no probabilities", error),
    ],
  };
};
