import { type ReactFlowProps, useReactFlow } from "@xyflow/react";
import { type DragEvent, type MouseEvent, useRef, useState } from "react";
import type { DiagramNode } from "../../core/drawing/diagram.ts";
import { type Box, centreOf, overlaps } from "../../core/drawing/shapes.ts";
import type { Point } from "../../core/text/layout-comment.ts";
import { PALETTE_ITEM_TYPE } from "./canvas-overlays.tsx";
import type { CanvasProps } from "./canvas-props.ts";
import { edgeUnder } from "./edge-layer.tsx";
import { nodeAt } from "./geometry.ts";
import type { FlowNode } from "./node-view.tsx";

interface PointerGestures {
  /** Where a node is now, which during a drag is not where the diagram has it. */
  readonly boxOf: (id: string) => Box | undefined;
  readonly isDragging: boolean;
  readonly handlers: Partial<ReactFlowProps<FlowNode>>;
}

type Nodes = ReadonlyMap<string, DiagramNode>;

export function movedCentres(nodes: Nodes, ids: Iterable<string>, by: Point): Map<string, Point> {
  const moved = new Map<string, Point>();
  for (const id of ids) {
    const node = nodes.get(id);
    if (node) moved.set(id, { x: Math.round(centreOf(node).x + by.x), y: Math.round(centreOf(node).y + by.y) });
  }
  return moved;
}

/** Selecting, dragging, connecting and dropping. React Flow knows only the nodes in view, so the selection is ours. */
export function usePointerGestures(props: CanvasProps, nodes: Nodes, holdCamera: () => void): PointerGestures {
  const { diagram, selection, onSelect, onMove, onConnect, onAdd, onActivate } = props;
  const flow = useReactFlow();
  const [drag, setDrag] = useState<{ ids: ReadonlySet<string>; by: Point }>();
  const hasConnected = useRef(false);
  const boxStart = useRef<Point>(undefined);
  const pointOf = ({ clientX, clientY }: { clientX: number; clientY: number }): Point => {
    const { x, y } = flow.screenToFlowPosition({ x: clientX, y: clientY });
    return { x: Math.round(x), y: Math.round(y) };
  };
  const choose = (id: string, event: MouseEvent): void => {
    if (!event.shiftKey && !event.ctrlKey && !event.metaKey) onSelect([id]);
    else onSelect(selection.includes(id) ? selection.filter((other) => other !== id) : [...selection, id]);
  };
  const draggedWith = (id: string): Set<string> => new Set(selection.includes(id) ? selection : [id]);
  const offsetOf = ({ position, data }: FlowNode): Point => ({
    x: position.x - data.box.x,
    y: position.y - data.box.y,
  });

  const handlers: Partial<ReactFlowProps<FlowNode>> = {
    onNodeClick: (event, { id }) => {
      // An edge dragged back to its own node ends in a click too.
      if (hasConnected.current) return;
      choose(id, event);
      if (!event.shiftKey) onActivate?.(id, pointOf(event));
    },
    onClick: (event) => {
      const target = event.target as Element;
      if (hasConnected.current || !target.closest(".react-flow__pane") || target.closest(".react-flow__node")) return;
      const id = edgeUnder(event) ?? nodeAt(diagram.nodes, pointOf(event))?.id;
      if (id !== undefined) choose(id, event);
    },
    onPaneClick: (event) => {
      if (!event.shiftKey && !hasConnected.current && edgeUnder(event) === undefined) onSelect([]);
    },
    onPointerDownCapture: (event) => {
      hasConnected.current = false;
      boxStart.current = pointOf(event);
    },
    onSelectionEnd: (event) => {
      const [a, b] = [boxStart.current ?? pointOf(event), pointOf(event)];
      const box = {
        x: Math.min(a.x, b.x),
        y: Math.min(a.y, b.y),
        width: Math.abs(a.x - b.x),
        height: Math.abs(a.y - b.y),
      };
      onSelect(diagram.nodes.filter((node) => overlaps(node, box)).map((node) => node.id));
    },
    onNodeDragStart: holdCamera,
    onNodeDrag: (_event, node) => setDrag({ ids: draggedWith(node.id), by: offsetOf(node) }),
    onNodeDragStop: (_event, node) => {
      setDrag(undefined);
      if (!selection.includes(node.id)) onSelect([node.id]);
      if (drag) onMove?.(movedCentres(nodes, drag.ids, drag.by));
    },
    onConnectEnd: (event, { fromNode }) => {
      const point = pointOf("changedTouches" in event ? event.changedTouches[0] : event);
      hasConnected.current = true;
      if (fromNode) onConnect?.(fromNode.id, nodeAt(diagram.nodes, point)?.id, point);
    },
    onDragOver: (event: DragEvent) => {
      if (event.dataTransfer.types.includes(PALETTE_ITEM_TYPE)) event.preventDefault();
    },
    onDrop: (event: DragEvent) => {
      const [item, point] = [event.dataTransfer.getData(PALETTE_ITEM_TYPE), pointOf(event)];
      if (item) onAdd?.(item, { point, onto: nodeAt(diagram.nodes, point)?.id, isDropped: true });
    },
  };
  const boxOf = (id: string): Box | undefined => {
    const node = nodes.get(id);
    return node && drag?.ids.has(id) ? { ...node, x: node.x + drag.by.x, y: node.y + drag.by.y } : node;
  };
  return { boxOf, isDragging: drag !== undefined, handlers };
}
