import { Handle, type Node, type NodeProps, Position } from "@xyflow/react";
import { memo, type ReactNode } from "react";
import type { DiagramNode } from "../../core/drawing/diagram.ts";
import { ShapeList } from "../charts/shape-list.tsx";

export type FlowNode = Node<{ node: DiagramNode }>;

const Drawing = memo(function Drawing({ node }: { node: DiagramNode }): ReactNode {
  return (
    <svg width={node.width} height={node.height} aria-hidden="true">
      <ShapeList shapes={node.draw()} />
    </svg>
  );
});

export function NodeView({ data: { node }, isConnectable }: NodeProps<FlowNode>): ReactNode {
  return (
    <>
      <Drawing node={node} />
      {isConnectable && node.port && (
        <Handle
          type="source"
          position={Position.Bottom}
          className="port"
          style={{ left: node.port.x, top: node.port.y }}
        />
      )}
    </>
  );
}
