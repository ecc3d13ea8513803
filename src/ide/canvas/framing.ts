import { type Box, centreOf } from "../../core/drawing/shapes.ts";
import type { Point } from "../../core/text/layout-comment.ts";

/** A point `p` of the diagram is on screen at `p * zoom + (x, y)`. */
export interface Viewport extends Point {
  readonly zoom: number;
}

/** The zooms between which a view opens. */
export interface ZoomRange {
  readonly readable: number;
  readonly largest: number;
}

export function zoomToFit(bounds: Box, room: Box): number {
  return Math.min(room.width / bounds.width, room.height / bounds.height);
}

/** Centres `point` in the room, but shows no empty margin on one side while the diagram goes on at the other. */
export function viewAround(point: Point, bounds: Box, room: Box, zoom: number): Viewport {
  const along = (axis: "x" | "y", size: "width" | "height"): number => {
    const flushStart = room[axis] - bounds[axis] * zoom;
    const flushEnd = flushStart + room[size] - bounds[size] * zoom;
    if (flushEnd >= flushStart) return (flushStart + flushEnd) / 2;
    return Math.max(flushEnd, Math.min(flushStart, room[axis] + room[size] / 2 - point[axis] * zoom));
  };
  return { x: along("x", "width"), y: along("y", "height"), zoom };
}

/** The whole diagram if that can be read; else the part around `anchor`, at the least size that can. */
export function openingView(bounds: Box, anchor: Box, room: Box, { readable, largest }: ZoomRange): Viewport {
  const zoom = Math.max(readable, Math.min(largest, zoomToFit(bounds, room)));
  return viewAround(centreOf(anchor), bounds, room, zoom);
}

export function onScreen({ x, y, width, height }: Box, view: Viewport): Box {
  const { zoom } = view;
  return { x: x * zoom + view.x, y: y * zoom + view.y, width: width * zoom, height: height * zoom };
}

/** The view moved no further than it takes to have all of the box in the room, or its top left if it is too large. */
export function revealing(box: Box, view: Viewport, room: Box): Viewport {
  const shown = onScreen(box, view);
  const shift = (axis: "x" | "y", size: "width" | "height"): number =>
    Math.max(room[axis] - shown[axis], Math.min(0, room[axis] + room[size] - shown[axis] - shown[size]));
  return { x: view.x + shift("x", "width"), y: view.y + shift("y", "height"), zoom: view.zoom };
}

/** Another zoom, with the point `pivot` of the screen staying where it is. */
export function zoomedAbout(pivot: Point, view: Viewport, zoom: number): Viewport {
  const factor = zoom / view.zoom;
  return { x: pivot.x + (view.x - pivot.x) * factor, y: pivot.y + (view.y - pivot.y) * factor, zoom };
}

// One gesture adds no more nodes than this, unless it pastes or unfolds, which keep the others.
const FEW_NODES = 3;

/** Whether the nodes are those of another diagram, and not of the same one after an edit. */
export function isAnotherDiagram(before: readonly { id: string }[], now: readonly { id: string }[]): boolean {
  const ids = new Set(before.map(({ id }) => id));
  const kept = now.filter(({ id }) => ids.has(id)).length;
  return now.length - kept > FEW_NODES && 2 * kept <= Math.min(before.length, now.length);
}
