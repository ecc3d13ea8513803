import type { Point } from "../text/layout-comment.ts";
import type { Size } from "./graph-layout.ts";
import { arrowHead, at, type Box, centreOf, overlaps, type Shape } from "./shapes.ts";
import { blockSize, edgeLines, LINE_HEIGHT, LINE_SIZE, LOOP_HEIGHT, type StateEdge, shorten } from "./state-graph.ts";

/** An edge's curve, and the centre of its label. */
export interface Route {
  /** Of a quadratic or cubic Bézier curve. */
  readonly controls: readonly Point[];
  readonly label: Point;
  /** The label then hides the part of the curve that it covers. */
  readonly isLabelOnCurve?: boolean;
}

export type LoopSide = "over" | "under" | "left" | "right";

const OUTWARD: Readonly<Record<LoopSide, Point>> = {
  over: { x: 0, y: -1 },
  under: { x: 0, y: 1 },
  left: { x: -1, y: 0 },
  right: { x: 1, y: 0 },
};
const SAMPLES = Array.from({ length: 19 }, (_, i) => (i + 1) / 20);

/** The point of a Bézier curve at a share of its course: the controls, weighted by the Bernstein polynomials. */
function along(controls: readonly Point[], share: number): Point {
  const degree = controls.length - 1;
  let [x, y, weight] = [0, 0, (1 - share) ** degree];
  for (let i = 0; i <= degree; i++) {
    x += weight * controls[i].x;
    y += weight * controls[i].y;
    weight *= ((degree - i) / (i + 1)) * (share / (1 - share));
  }
  return { x, y };
}

/** How far a label's centre must be from a line, in this direction, to be clear of it. */
function clearance({ width, height }: Size, direction: Point): number {
  return (Math.abs(direction.x) * width + Math.abs(direction.y) * height) / 2 + 3;
}

/** Points along the curve. */
export function pointsOf({ controls }: Route): Point[] {
  return SAMPLES.map((share) => along(controls, share));
}

/** Where a ray from the centre leaves a box with well-rounded corners. */
function borderPoint(box: Box, towards: Point): Point {
  const centre = centreOf(box);
  const [dx, dy] = [towards.x - centre.x, towards.y - centre.y];
  const power = box.width === box.height && box.width <= 44 ? 2 : 4;
  const reach =
    (Math.abs(dx / (box.width / 2 + 1)) ** power + Math.abs(dy / (box.height / 2 + 1)) ** power) ** (1 / power);
  return reach === 0 ? centre : { x: centre.x + dx / reach, y: centre.y + dy / reach };
}

/** The route, cut short where its head would lie under a box. Loops stay as they are. */
export function endingBefore(route: Route, box: Box): Route {
  const { controls } = route;
  const isHidden = (point: Point): boolean => overlaps({ ...point, width: 0, height: 0 }, box);
  if (controls.length > 3 || !isHidden(controls[2])) return route;
  let share = 0.99;
  while (share > 0.6 && isHidden(along(controls, share))) share -= 0.01;
  return { ...route, controls: [controls[0], along(controls.slice(0, 2), share), along(controls, share)] };
}

/** A curve through `via`, with its label on it. */
export function routeThrough(source: Box, target: Box, via: Point): Route {
  const controlFor = (a: Point, b: Point): Point => ({
    x: 2 * via.x - (a.x + b.x) / 2,
    y: 2 * via.y - (a.y + b.y) / 2,
  });
  const rough = controlFor(centreOf(source), centreOf(target));
  const [start, tip] = [borderPoint(source, rough), borderPoint(target, rough)];
  return { controls: [start, controlFor(start, tip), tip], label: via, isLabelOnCurve: true };
}

/** A curve bent to the left of travel. Its label stands at a `share` of its course: on it, or to the left (1) or right (-1). */
export function routeBent(source: Box, target: Box, bend: number, share: number, side: number, size: Size): Route {
  const [from, to] = [borderPoint(source, centreOf(target)), borderPoint(target, centreOf(source))];
  const length = Math.hypot(to.x - from.x, to.y - from.y) || 1;
  const left = { x: (to.y - from.y) / length, y: (from.x - to.x) / length };
  const aside = ({ x, y }: Point, distance: number): Point => ({ x: x + left.x * distance, y: y + left.y * distance });
  const { controls } = routeThrough(source, target, aside(along([from, to], 0.5), bend));
  const { width, height } = size;
  // A label may stand on its line only if that leaves enough of the line to see.
  const hidden = Math.min(width / Math.abs(left.y), height / Math.abs(left.x));
  const offset = side || (hidden < 0.45 * length ? 0 : Math.sign(bend) || 1);
  return {
    controls,
    label: aside(along(controls, share), offset * clearance(size, left)),
    isLabelOnCurve: offset === 0,
  };
}

/** A loop on one side of the node, which reaches `rise` further than the least. */
export function routeLoop(box: Box, side: LoopSide, rise: number, size: Size): Route {
  const [centre, out] = [centreOf(box), OUTWARD[side]];
  const base = (Math.abs(out.x) * box.width + Math.abs(out.y) * box.height) / 2;
  const point = (outward: number, across: number): Point => ({
    x: centre.x + out.x * (base + outward) + Math.abs(out.y) * across,
    y: centre.y + out.y * (base + outward) + Math.abs(out.x) * across,
  });
  const reach = LOOP_HEIGHT - 8 + rise;
  const [leave, enter] = [-1, 1].map((way) => point((reach * 4) / 3, way * (22 + 1.5 * rise)));
  const controls = [borderPoint(box, leave), leave, enter, borderPoint(box, enter)];
  return { controls, label: point(reach + clearance(size, out) - 2, 0) };
}

export function drawStateEdge(edge: StateEdge, { controls, label, isLabelOnCurve }: Route): Shape[] {
  const [start, ...rest] = controls;
  const [beforeTip, tip] = controls.slice(-2);
  const path = `M${at(start)}${rest.length === 2 ? "Q" : "C"}${rest.map(at).join(" ")}`;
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
