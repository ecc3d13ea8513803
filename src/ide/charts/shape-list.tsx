import { createElement, type ReactNode } from "react";
import type { Shape } from "../../core/drawing/shapes.ts";
import { svgElement } from "../../core/drawing/svg.ts";

function renderShape(shape: Shape, key: number): ReactNode {
  const { tag, attributes, text, children } = svgElement(shape, (paint) => `var(--${paint})`);
  const className = shape.kind !== "group" && shape.isResult ? "result" : undefined;
  return createElement(tag, { key, className, ...attributes }, text ?? children?.map(renderShape));
}

/** Shapes as the children of an `<svg>`, in the page's theme. */
export function ShapeList({ shapes }: { shapes: readonly Shape[] }): ReactNode {
  return shapes.map(renderShape);
}
