import { type Chart, lineChart } from "../../../../core/drawing/line-chart.ts";
import type { Paint } from "../../../../core/drawing/palette.ts";
import type { Box, Shape } from "../../../../core/drawing/shapes.ts";
import type { Verdict } from "../../../../models/fault-tree/engines/index.ts";
import type { RegionMap } from "../../../../models/fault-tree/studies/index.ts";

const FILLS: Readonly<Record<Verdict, Paint>> = { satisfied: "good-soft", violated: "danger-soft", unknown: "wire" };
const HATCH_GAP = 9;

function outline({ x, y, width, height }: Box): string {
  return `M${x} ${y}h${width}v${height}h${-width}z`;
}

/** The parts within a box of the diagonals on which x + y is a multiple of the gap, so that neighbours line up. */
function hatching({ x, y, width, height }: Box): string {
  let path = "";
  for (let sum = Math.ceil((x + y) / HATCH_GAP) * HATCH_GAP; sum < x + y + width + height; sum += HATCH_GAP) {
    const [from, to] = [Math.max(x, sum - y - height), Math.min(x + width, sum - y)];
    path += `M${from} ${sum - from}L${to} ${sum - to}`;
  }
  return path;
}

/** Boxes of one verdict. Those that violate are hatched, so that colour is not all that tells them apart. */
export function drawBoxes(boxes: readonly Box[], verdict: Verdict): Shape[] {
  const d = boxes.map(outline).join("");
  const fill: Shape = { kind: "path", d, fill: FILLS[verdict], isResult: true };
  if (verdict === "unknown") return [fill];
  const stroke = verdict === "satisfied" ? "good" : "danger";
  const lines = verdict === "violated" ? d + boxes.map(hatching).join("") : d;
  return [fill, { kind: "path", d: lines, stroke, strokeWidth: 0.6, opacity: 0.45, isResult: true }];
}

/** The map on its axes. With one parameter it is a row of strips. */
export function regionChart({ names, domain, cells }: RegionMap, width: number, height: number): Chart {
  const [x, y] = names.map((title, axis) => ({ title, domain: domain[axis] }));
  const axes = lineChart({ x, y: y ?? { title: "", domain: [0, 1] }, series: [] }, width, height);
  const { xScale, yScale, plot } = axes;
  const boxesOf = (verdict: Verdict): Box[] =>
    cells
      .filter((cell) => cell.verdict === verdict)
      .map(({ box: [[left, right], [bottom, top] = [0, 1]] }) => ({
        x: xScale(left),
        y: yScale(top),
        width: xScale(right) - xScale(left),
        height: yScale(bottom) - yScale(top),
      }));
  const isYLabel = (shape: Shape): boolean => shape.kind === "text" && shape.x < plot.x;
  const regions = (Object.keys(FILLS) as Verdict[]).flatMap((verdict) => drawBoxes(boxesOf(verdict), verdict));
  return { ...axes, shapes: [...axes.shapes.filter((shape) => y || !isYLabel(shape)), ...regions] };
}

/** A point on the edge between two boxes lies in both, and takes a verdict from either. */
export function verdictAt({ cells }: RegionMap, point: readonly number[]): Verdict {
  const around = cells.filter(({ box }) => box.every(([low, high], axis) => low <= point[axis] && point[axis] <= high));
  return around.find(({ verdict }) => verdict !== "unknown")?.verdict ?? "unknown";
}
