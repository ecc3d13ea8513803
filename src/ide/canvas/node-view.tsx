import { Handle, type Node, type NodeProps, Position } from "@xyflow/react";
import { memo, type ReactNode } from "react";
import type { DiagramNode } from "../../core/drawing/diagram.ts";
import type { Box, Shape } from "../../core/drawing/shapes.ts";
import type { Point } from "../../core/text/layout-comment.ts";
import { ShapeList } from "../charts/shape-list.tsx";
import { isSameData, useKept } from "../tasks/use-stable.ts";

/** How a node looks, and where the diagram has it. */
type Look = { readonly box: Box; readonly description: string; readonly port?: Point; readonly shapes: Shape[] };

export type FlowNode = Node<Look>;

const looks = new WeakMap<DiagramNode, Look>();

function lookOf(node: DiagramNode): Look {
  const { x, y, width, height, port } = node;
  const look = looks.get(node) ?? {
    box: { x, y, width, height },
    description: node.description,
    port,
    shapes: node.draw(),
  };
  looks.set(node, look);
  return look;
}

type BoxOf = (id: string) => Box | undefined;

/** React Flow redraws a node whose object is new. An edit changes few, so those that look the same keep theirs. */
export function useFlowNodes(nodes: readonly DiagramNode[], boxOf: BoxOf, selected: ReadonlySet<string>): FlowNode[] {
  return useKept<FlowNode[]>((shown = []) => flowNodes(shown, nodes, boxOf, selected));
}

function flowNodes(
  shown: FlowNode[],
  nodes: readonly DiagramNode[],
  boxOf: BoxOf,
  selected: ReadonlySet<string>,
): FlowNode[] {
  const before = new Map(shown.map((node) => [node.id, node]));
  const now = nodes.map((node): FlowNode => {
    const { id, width, height } = node;
    const { x, y } = boxOf(id) ?? node;
    const kept = before.get(id);
    const data = kept && isSameData(kept.data, lookOf(node)) ? kept.data : lookOf(node);
    looks.set(node, data);
    const className = selected.has(id) ? "chosen" : undefined;
    if (kept?.data === data && kept.className === className && kept.position.x === x && kept.position.y === y)
      return kept;
    const size = { width, height, measured: { width, height } };
    return {
      id,
      type: "shape",
      position: { x, y },
      ...size,
      data,
      className,
      ariaRole: "img",
      ariaLabel: data.description,
    };
  });
  return now.length === shown.length && now.every((node, index) => node === shown[index]) ? shown : now;
}

const Drawing = memo(function Drawing({ look: { box, shapes } }: { look: Look }): ReactNode {
  return (
    <svg width={box.width} height={box.height} aria-hidden="true">
      <ShapeList shapes={shapes} />
    </svg>
  );
});

export function NodeView({ data, isConnectable }: NodeProps<FlowNode>): ReactNode {
  const { port } = data;
  return (
    <>
      <Drawing look={data} />
      {isConnectable && port && (
        <Handle type="source" position={Position.Bottom} className="port" style={{ left: port.x, top: port.y }} />
      )}
    </>
  );
}
