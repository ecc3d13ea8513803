import type { Point } from "../text/layout-comment.ts";
import { arrowHead, at, type Box, centreOf, type Shape } from "./shapes.ts";
import { blockSize, edgeLines, LINE_HEIGHT, LINE_SIZE, LOOP_HEIGHT, type StateEdge, shorten } from "./state-graph.ts";

/** An edge's curve, the last stretch that aims its head, and the centre of its label. */
export interface Route {
  readonly path: string;
  readonly beforeTip: Point;
  readonly tip: Point;
  readonly label: Point;
  /** The label then hides the part of the curve that it covers. */
  readonly isLabelOnCurve?: boolean;
}

const BEND = 26;

/** Where a ray from the centre leaves a box with well-rounded corners. */
function borderPoint(box: Box, towards: Point): Point {
  const centre = centreOf(box);
  const [dx, dy] = [towards.x - centre.x, towards.y - centre.y];
  const power = box.width === box.height && box.width <= 44 ? 2 : 4;
  const reach =
    (Math.abs(dx / (box.width / 2 + 1)) ** power + Math.abs(dy / (box.height / 2 + 1)) ** power) ** (1 / power);
  return reach === 0 ? centre : { x: centre.x + dx / reach, y: centre.y + dy / reach };
}

/** A curve through `via`, with its label on it. */
export function routeThrough(source: Box, target: Box, via: Point): Route {
  const controlFor = (a: Point, b: Point): Point => ({
    x: 2 * via.x - (a.x + b.x) / 2,
    y: 2 * via.y - (a.y + b.y) / 2,
  });
  const rough = controlFor(centreOf(source), centreOf(target));
  const [start, tip] = [borderPoint(source, rough), borderPoint(target, rough)];
  const control = controlFor(start, tip);
  return { path: `M${at(start)}Q${at(control)} ${at(tip)}`, beforeTip: control, tip, label: via, isLabelOnCurve: true };
}

/** One of several edges between two nodes. `lane` is 0 for straight, and counts bends to the left of travel. */
export function routeInLane(source: Box, target: Box, lane: number, edge: StateEdge): Route {
  const [from, to] = [borderPoint(source, centreOf(target)), borderPoint(target, centreOf(source))];
  const length = Math.hypot(to.x - from.x, to.y - from.y) || 1;
  const left = { x: (to.y - from.y) / length, y: (from.x - to.x) / length };
  const aside = (distance: number): Point => ({
    x: (from.x + to.x) / 2 + left.x * distance,
    y: (from.y + to.y) / 2 + left.y * distance,
  });
  const { width, height } = blockSize(edgeLines(edge));
  const clearance = (Math.abs(left.x) * width + Math.abs(left.y) * height) / 2 + 5;
  // On its line a label is least likely to meet another, if that leaves enough of the line to see.
  const hidden = Math.min(width / Math.abs(left.y), height / Math.abs(left.x));
  if (lane === 0 && hidden < 0.4 * length) return routeThrough(source, target, aside(0));
  const bend = lane * (Math.abs(lane) > 0.5 ? BEND + clearance : 1.5 * BEND);
  return {
    ...routeThrough(source, target, aside(bend)),
    label: aside(bend + (lane < 0 ? -clearance : clearance)),
    isLabelOnCurve: false,
  };
}

/** A loop over the node, or under it. `rise` is the room that earlier loops on that side have taken. */
export function routeLoop(box: Box, side: "over" | "under", rise: number, edge: StateEdge): Route {
  const { x } = centreOf(box);
  const [base, outward] = side === "over" ? [box.y, -1] : [box.y + box.height, 1];
  const reach = LOOP_HEIGHT - 8 + rise;
  const [leave, enter] = [-1, 1].map((way) => ({
    x: x + way * (22 + 1.5 * rise),
    y: base + (outward * reach * 4) / 3,
  }));
  const [start, tip] = [borderPoint(box, leave), borderPoint(box, enter)];
  const label = { x, y: base + outward * (reach + blockSize(edgeLines(edge)).height / 2 + 2) };
  return { path: `M${at(start)}C${at(leave)} ${at(enter)} ${at(tip)}`, beforeTip: enter, tip, label };
}

export function drawStateEdge(edge: StateEdge, { path, beforeTip, tip, label, isLabelOnCurve }: Route): Shape[] {
  const stroke = edge.paint ?? "wire";
  const opacity = edge.faded ? 0.3 : undefined;
  const lines = edgeLines(edge);
  const texts = lines.map((text, index): Shape => {
    const isResult = edge.result !== undefined && index === lines.length - 1;
    const y = label.y + (index - (lines.length - 1) / 2) * LINE_HEIGHT;
    const fill = isResult ? "accent" : (edge.paint ?? "ink");
    return {
      kind: "text",
      x: label.x,
      y,
      text: shorten(text),
      size: LINE_SIZE,
      halo: "paper",
      fill,
      isResult,
      bold: isResult,
    };
  });
  const size = blockSize(lines);
  const backing: Shape = {
    kind: "rect",
    x: label.x - size.width / 2,
    y: label.y - size.height / 2,
    ...size,
    radius: 3,
    fill: "paper",
  };
  const head = arrowHead(beforeTip, tip, stroke, edge.bold ? 11 : 9);
  return [
    {
      kind: "path",
      d: path,
      stroke,
      strokeWidth: edge.bold ? 2.5 : 1.3,
      dash: edge.dashed ? "6 4" : undefined,
      opacity,
    },
    { kind: "group", x: 0, y: 0, opacity, shapes: [head, ...(isLabelOnCurve ? [backing] : []), ...texts] },
  ];
}
