import type { Diagram, DiagramEdge, DiagramNode } from "./diagram.ts";
import type { GraphLayout } from "./graph-layout.ts";
import { arrowHead, type Box, boundsOf, grow, type Shape, textWidth } from "./shapes.ts";
import { drawStateEdge, endingBefore } from "./state-edges.ts";
import {
  around,
  blockSize,
  edgeLines,
  LINE_HEIGHT,
  LINE_SIZE,
  NAME_SIZE,
  nodeSize,
  type StateGraph,
  type StateNode,
  shorten,
} from "./state-graph.ts";
import { chooseRouters, type Router } from "./state-routes.ts";

const INITIAL_ARROW = 30;
// The same for any badge, so that a changing figure does not move the view.
const BADGE_REACH = 36;

function drawInitialArrow(label: string | true, y: number): Shape[] {
  const start = { x: -INITIAL_ARROW, y };
  const text = label === true ? "" : shorten(label);
  return [
    { kind: "path", d: `M${start.x} ${y}H-4`, stroke: "ink", strokeWidth: 1.5 },
    arrowHead(start, { x: -1, y }, "ink"),
    { kind: "text", x: start.x - 4, y, text, size: LINE_SIZE, anchor: "end", halo: "paper" },
  ];
}

/** In the coordinates of a node of this width. */
function badgeBox(text: string, right: number): Box {
  const width = textWidth(text, LINE_SIZE) + 12;
  // Clear of the middle, where arrows arrive.
  return { x: Math.max(right + 8 - width, right / 2 + 14), y: -9, width, height: 16 };
}

function drawBadge({ text, paint = "accent", isResult }: NonNullable<StateNode["badge"]>, right: number): Shape[] {
  const box = badgeBox(text, right);
  return [
    { kind: "rect", ...box, radius: 8, fill: paint, isResult },
    { kind: "text", x: box.x + box.width / 2, y: -1, text, size: LINE_SIZE, bold: true, fill: "surface", isResult },
  ];
}

function drawState(node: StateNode): Shape[] {
  const { name, heat, paint, badge, initial, result } = node;
  const lines = [...(node.lines ?? []), ...(result === undefined ? [] : [result])];
  const size = nodeSize(node);
  const body = { kind: "rect", x: 0, y: 0, ...size, radius: Math.min(22, size.height / 2) } as const;
  if (name === "" && lines.length === 0) return [{ ...body, fill: paint ?? "wire" }];
  const shapes: Shape[] = [{ ...body, fill: node.fill ?? "surface" }];
  if (heat !== undefined) shapes.push({ ...body, fill: "heat", opacity: 0.8 * heat, isResult: true });
  shapes.push({
    ...body,
    stroke: paint ?? "muted",
    strokeWidth: paint ? 2.5 : 1.3,
    dash: node.dashed ? "4 3" : undefined,
  });
  if (node.accepting) shapes.push({ ...body, ...grow(body, -4), radius: body.radius - 4, stroke: paint ?? "muted" });
  const x = size.width / 2;
  const firstLine = size.height / 2 - ((lines.length - 1) * LINE_HEIGHT) / 2 + (name ? 8 : 0);
  if (name)
    shapes.push({ kind: "text", x, y: firstLine - 15, text: shorten(name, NAME_SIZE), size: NAME_SIZE, bold: true });
  for (const [index, text] of lines.entries()) {
    const isResult = result !== undefined && index === lines.length - 1;
    shapes.push({
      kind: "text",
      x,
      y: firstLine + index * LINE_HEIGHT,
      text: shorten(text),
      size: LINE_SIZE,
      isResult,
    });
  }
  if (initial) shapes.push(...drawInitialArrow(initial, size.height / 2));
  if (badge) shapes.push(...drawBadge(badge, size.width));
  return node.faded ? [{ kind: "group", x: 0, y: 0, opacity: 0.4, shapes }] : shapes;
}

/** Nodes that the user has placed stay put. The others keep the layout's arrangement, under those. */
function placeNodes({ nodes }: StateGraph, layout: GraphLayout): DiagramNode[] {
  const laidOut = (node: StateNode): Box => around(layout.centres.get(node.id) ?? { x: 0, y: 0 }, nodeSize(node));
  const placed = nodes.flatMap((node) => (node.position ? [around(node.position, nodeSize(node))] : []));
  const [taken, loose] = [boundsOf(placed), boundsOf(nodes.filter((node) => !node.position).map(laidOut))];
  const shift =
    placed.length === 0 ? { x: 0, y: 0 } : { x: taken.x - loose.x, y: taken.y + taken.height + 80 - loose.y };
  return nodes.map((node) => {
    const auto = laidOut(node);
    const box = node.position ? around(node.position, auto) : { ...auto, x: auto.x + shift.x, y: auto.y + shift.y };
    const facts = [
      node.name,
      ...(node.lines ?? []),
      node.result,
      node.initial ? "initial" : "",
      node.badge?.text,
      node.hint,
    ];
    const description = facts.filter(Boolean).join(", ");
    const port = { x: box.width, y: box.height / 2 };
    return { ...box, id: node.id, name: node.name, description, heat: node.heat, port, draw: () => drawState(node) };
  });
}

/** What is drawn around a node: its initial arrow, and the room for a badge of any usual width. */
function trimmings({ initial, badge }: StateNode, { x, y, width, height }: Box): Box[] {
  const reach = INITIAL_ARROW + (typeof initial === "string" ? blockSize([initial]).width + 4 : 0);
  const badgeWidth = Math.max(width / 2 + 8, 14 + textWidth(badge?.text ?? "", LINE_SIZE) + 12);
  return [
    ...(initial ? [{ x: x - reach, y: y + height / 2 - 8, width: reach, height: 16 }] : []),
    ...(badge ? [{ x: x + width / 2, y: y - 10, width: 24 * Math.ceil(badgeWidth / 24), height: 18 }] : []),
  ];
}

export function stateDiagram(graph: StateGraph, layout: GraphLayout): Diagram {
  const nodes = placeNodes(graph, layout);
  const byId = new Map(nodes.map((node) => [node.id, node]));
  // What each node takes with its arrows and labels, so that frames and exports enclose those too.
  const room = new Map<string, Box[]>(nodes.map((node) => [node.id, [node]]));
  for (const [index, { id, initial, badge }] of graph.nodes.entries()) {
    const reach = INITIAL_ARROW + (typeof initial === "string" ? blockSize([initial]).width + 4 : 0);
    if (initial) room.get(id)?.push({ ...nodes[index], x: nodes[index].x - reach });
    if (badge) room.get(id)?.push({ ...nodes[index], width: nodes[index].width + BADGE_REACH });
  }
  const drawn = graph.edges.filter(({ source, target }) => byId.has(source) && byId.has(target));
  const obstacles = graph.nodes.flatMap((node, index) => trimmings(node, nodes[index]));
  const isAutomatic = graph.nodes.every((node) => !node.position);
  const routers = chooseRouters(drawn, byId, obstacles, isAutomatic ? layout : undefined);
  const badges = new Map(graph.nodes.map(({ id, badge }) => [id, badge]));
  const edges = drawn.map((edge): DiagramEdge => {
    const [source, target] = [byId.get(edge.source) as DiagramNode, byId.get(edge.target) as DiagramNode];
    const router = routers.get(edge) as Router;
    room.get(source.id)?.push(around(router(source, target).label, blockSize(edgeLines(edge))));
    const description = [`${source.name} → ${target.name}`, ...edgeLines(edge), edge.hint].filter(Boolean).join(", ");
    const badge = badges.get(target.id);
    const draw = (from: Box, to: Box): Shape[] => {
      const route = router(from, to);
      const box = badge && badgeBox(badge.text, to.width);
      return drawStateEdge(
        edge,
        box ? endingBefore(route, grow({ ...box, x: box.x + to.x, y: box.y + to.y }, 3)) : route,
      );
    };
    return { id: edge.id, source: source.id, target: target.id, description, draw };
  });
  const frames = (graph.groups ?? [])
    .filter((group) => group.nodes.some((id) => room.has(id)))
    .map((group) => ({ ...group, box: grow(boundsOf(group.nodes.flatMap((id) => room.get(id) ?? [])), 16) }));
  const backdrop = frames.flatMap(({ title, paint, box }): Shape[] => [
    { kind: "rect", ...box, radius: 12, fill: paint ?? "wire", opacity: 0.07 },
    { kind: "rect", ...box, radius: 12, stroke: paint ?? "line", dash: paint && "5 4" },
    { kind: "text", x: box.x + 8, y: box.y - 10, text: title, anchor: "start", bold: true, fill: paint ?? "muted" },
  ]);
  return { nodes, edges, backdrop, extent: [...[...room.values()].flat(), ...frames.map(({ box }) => grow(box, 18))] };
}
