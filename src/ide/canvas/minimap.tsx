import { useReactFlow, useViewportStore } from "@xyflow/react";
import { type PointerEvent, type ReactNode, useMemo } from "react";
import { type Diagram, diagramBounds } from "../../core/drawing/diagram.ts";
import type { Box } from "../../core/drawing/shapes.ts";
import { boxesPath } from "./geometry.ts";

const [WIDTH, HEIGHT] = [150, 84];
const RIM = 9;
/** A diagram of so few nodes has a map of half the size, which says as much and covers less. */
const FEW_NODES = 16;
// A very wide tree is stretched up to this much, or it would be a hairline.
const MAX_STRETCH = 40;

/** The most of a canvas of this size that the map may cover. A small canvas has no room for one. */
export function minimapPlace(width: number, height: number): Box | undefined {
  const size = { width: WIDTH + 2 * RIM, height: HEIGHT + 2 * RIM };
  return width < 520 || height < 300 ? undefined : { x: width - size.width, y: height - size.height, ...size };
}

/** Appears once part of the diagram is out of view. React Flow's own would show only the nodes being drawn. */
export function Minimap({ diagram, onPan }: { diagram: Diagram; onPan: () => void }): ReactNode {
  const flow = useReactFlow();
  const { transform, width, height } = useViewportStore();
  const [x, y, zoom] = transform;
  const { bounds, scaleX, scaleY, boxes } = useMemo(() => {
    const all = diagramBounds(diagram);
    const across = Math.min(WIDTH / all.width, HEIGHT / all.height) / (diagram.nodes.length > FEW_NODES ? 1 : 2);
    const down = all.width > 8 * all.height ? Math.min(HEIGHT / all.height, across * MAX_STRETCH) : across;
    const cells = new Map<string, { x: number; y: number; width: number; height: number }>();
    for (const node of diagram.nodes) {
      const [left, top] = [Math.round((node.x - all.x) * across), Math.round((node.y - all.y) * down)];
      cells.set(`${left} ${top}`, {
        x: left,
        y: top,
        width: Math.max(1, node.width * across),
        height: Math.max(1, node.height * down),
      });
    }
    return { bounds: all, scaleX: across, scaleY: down, boxes: boxesPath([...cells.values()]) };
  }, [diagram]);
  const view = { x: -x / zoom - bounds.x, y: -y / zoom - bounds.y, width: width / zoom, height: height / zoom };
  const seesAll =
    view.x <= 0 && view.y <= 0 && view.x + view.width >= bounds.width && view.y + view.height >= bounds.height;
  if (seesAll || diagram.nodes.length === 0 || !minimapPlace(width, height)) return null;

  const pan = (event: PointerEvent): void => {
    if (event.buttons !== 1) return;
    event.currentTarget.setPointerCapture(event.pointerId);
    const { left, top } = event.currentTarget.getBoundingClientRect();
    onPan();
    void flow.setCenter(bounds.x + (event.clientX - left) / scaleX, bounds.y + (event.clientY - top) / scaleY, {
      zoom,
    });
  };
  return (
    <div className="minimap floating">
      <svg
        width={bounds.width * scaleX}
        height={bounds.height * scaleY}
        aria-hidden="true"
        onPointerDown={pan}
        onPointerMove={pan}
      >
        <path d={boxes} fill="var(--wire)" opacity={0.6} />
        <rect
          x={view.x * scaleX}
          y={view.y * scaleY}
          width={Math.max(2, view.width * scaleX)}
          height={view.height * scaleY}
        />
      </svg>
    </div>
  );
}
