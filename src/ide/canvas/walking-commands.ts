import type { DiagramNode } from "../../core/drawing/diagram.ts";
import { centreOf } from "../../core/drawing/shapes.ts";
import type { Command } from "../services/commands.ts";
import { announce } from "../services/messages.ts";
import type { CanvasProps, Direction } from "./canvas-props.ts";
import { nearestTowards, STEPS } from "./geometry.ts";
import { movedCentres } from "./use-pointer-gestures.ts";

const ARROWS: Readonly<Record<Direction, string>> = {
  left: "ArrowLeft",
  right: "ArrowRight",
  up: "ArrowUp",
  down: "ArrowDown",
};
const NUDGE = 20;

/** What lets the keyboard and a screen reader walk any diagram, and connect and move its nodes. */
export function walkingCommands(props: CanvasProps, nodes: ReadonlyMap<string, DiagramNode>): Command[] {
  const { diagram, selection, onSelect, onMove, onConnect, onActivate, neighbour } = props;
  const edge = diagram.edges.find(({ id }) => id === selection.at(-1));
  const here = nodes.get(edge?.source ?? selection.at(-1) ?? "");

  const walk = (direction: Direction, extend: boolean): void => {
    const id = here
      ? (neighbour?.(here.id, direction) ?? nearestTowards(diagram.nodes, here, direction))
      : diagram.nodes[0]?.id;
    if (id !== undefined) onSelect(extend ? [...selection.filter((other) => other !== id), id] : [id]);
    announce(id === undefined ? `Nothing further ${direction}.` : (nodes.get(id)?.description ?? id));
  };
  const outgoing = diagram.edges.filter(({ source }) => source === here?.id);
  const nextEdge = (): void => {
    const next = outgoing[((edge ? outgoing.indexOf(edge) : -1) + 1) % outgoing.length];
    onSelect([next.id]);
    announce(next.description);
  };
  const [source, target = source] = selection.map((id) => nodes.get(id));
  const connect: Command = {
    id: "connect",
    title: "Connect the first selected node to the second",
    keys: ["C"],
    isDisabled: !source || !target || selection.length > 2,
    run: () => source && target && onConnect?.(source.id, target.id, centreOf(target)),
  };
  const activate: Command = {
    id: "take-step",
    title: "Take the selected node's step",
    keys: ["Space"],
    isDisabled: !here,
    run: () => here && onActivate?.(here.id),
  };
  return [
    ...(Object.keys(ARROWS) as Direction[]).flatMap((direction): Command[] => [
      { id: `go-${direction}`, title: `Go ${direction}`, keys: [ARROWS[direction]], run: () => walk(direction, false) },
      {
        id: `extend-${direction}`,
        title: `Extend the selection ${direction}`,
        keys: [`Shift+${ARROWS[direction]}`],
        run: () => walk(direction, true),
      },
      {
        id: `move-${direction}`,
        title: `Move the selection ${direction}`,
        keys: [`Mod+${ARROWS[direction]}`],
        isDisabled: !onMove || !here,
        run: () =>
          onMove?.(movedCentres(nodes, selection, { x: STEPS[direction].x * NUDGE, y: STEPS[direction].y * NUDGE })),
      },
    ]),
    {
      id: "next-edge",
      title: "Go to the node's next edge",
      keys: ["]"],
      isDisabled: outgoing.length === 0,
      run: nextEdge,
    },
    {
      id: "select-all",
      title: "Select all",
      keys: ["Mod+A"],
      run: () => onSelect(diagram.nodes.map((node) => node.id)),
    },
    {
      id: "select-nothing",
      title: "Select nothing",
      keys: ["Escape"],
      isDisabled: selection.length === 0,
      run: () => onSelect([]),
    },
    ...(onConnect ? [connect] : []),
    ...(onActivate ? [activate] : []),
  ];
}
