import { type MouseEvent, memo, type ReactNode, useMemo } from "react";
import type { Diagram, DiagramNode } from "../../core/drawing/diagram.ts";
import { type Box, boundsOf, centreOf, grow, overlaps, type Shape } from "../../core/drawing/shapes.ts";
import { ShapeList } from "../charts/shape-list.tsx";
import { isSameData } from "../tasks/use-stable.ts";
import { boxesPath } from "./geometry.ts";

interface EdgeViewProps {
  readonly id: string;
  readonly description: string;
  readonly shapes: readonly Shape[];
  readonly isSelected: boolean;
}

const EdgeView = memo(function EdgeView({ id, description, shapes, isSelected }: EdgeViewProps): ReactNode {
  return (
    <g className={isSelected ? "edge selected" : "edge"} data-edge={id}>
      <title>{description}</title>
      {shapes[0]?.kind === "path" && <path className="edge-reach" d={shapes[0].d} />}
      <ShapeList shapes={shapes} />
    </g>
  );
}, isSameData);

/** The id of the edge that a mouse event happened on. */
export function edgeUnder({ target }: MouseEvent): string | undefined {
  return (target as Element).closest("[data-edge]")?.getAttribute("data-edge") ?? undefined;
}

interface EdgeLayerProps {
  readonly diagram: Diagram;
  readonly boxOf: (id: string) => Box | undefined;
  readonly area: Box;
  readonly selected: ReadonlySet<string>;
}

// Loops, bends and labels lie outside the box of an edge's two nodes.
const EDGE_MARGIN = 120;

export function EdgeLayer({ diagram, boxOf, area, selected }: EdgeLayerProps): ReactNode {
  const near = grow(area, EDGE_MARGIN);
  return (
    <svg className="edge-layer" aria-hidden="true">
      <ShapeList shapes={diagram.backdrop ?? []} />
      {diagram.edges.map((edge) => {
        const [source, target] = [boxOf(edge.source), boxOf(edge.target)];
        if (!source || !target || !overlaps(boundsOf([source, target]), near)) return null;
        return (
          <EdgeView
            key={edge.id}
            id={edge.id}
            description={edge.description}
            shapes={edge.draw(source, target)}
            isSelected={selected.has(edge.id)}
          />
        );
      })}
    </svg>
  );
}

const SHADES = 5;

/** The diagram from afar: boxes shaded by their heat, and straight lines, in a handful of paths. */
export function Overview({ diagram, area, selected }: Omit<EdgeLayerProps, "boxOf">): ReactNode {
  const { lines, shades, chosen } = useMemo(() => {
    const centres = new Map(diagram.nodes.map((node) => [node.id, centreOf(node)]));
    const inView = diagram.nodes.filter((node) => overlaps(node, area));
    const segments = diagram.edges.map(({ source, target }) => {
      const [a, b] = [centres.get(source), centres.get(target)];
      const isInView = a && b && Math.max(a.x, b.x) >= area.x && Math.min(a.x, b.x) <= area.x + area.width;
      return isInView ? `M${a.x} ${a.y}L${b.x} ${b.y}` : "";
    });
    const shadeOf = ({ heat = 0 }: DiagramNode): number => Math.round(heat * (SHADES - 1));
    return {
      lines: segments.join(""),
      shades: Array.from({ length: SHADES }, (_, shade) => boxesPath(inView.filter((node) => shadeOf(node) === shade))),
      chosen: boxesPath(inView.filter((node) => selected.has(node.id))),
    };
  }, [diagram, area, selected]);
  return (
    <svg className="edge-layer overview" aria-hidden="true">
      <path d={lines} fill="none" stroke="var(--line)" strokeWidth={8} />
      {shades.map((d, shade) => {
        const fill = `color-mix(in srgb, var(--heat) ${(100 * shade) / (SHADES - 1)}%, var(--wire))`;
        return <path key={fill} d={d} fill={fill} />;
      })}
      <path d={chosen} fill="var(--accent)" />
    </svg>
  );
}
