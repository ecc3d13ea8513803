import { useReactFlow, useViewportStore } from "@xyflow/react";
import { useEffectEvent, useLayoutEffect, useMemo, useRef } from "react";
import { type Diagram, type DiagramNode, diagramBounds } from "../../core/drawing/diagram.ts";
import { type Box, boundsOf, centreOf, grow, LABEL_SIZE, overlaps } from "../../core/drawing/shapes.ts";
import { LARGE_TYPE_SCALE, usePresenter } from "../services/settings.ts";
import {
  isAnotherDiagram,
  onScreen,
  openingView,
  revealing,
  type Viewport,
  viewAround,
  zoomedAbout,
  zoomToFit,
} from "./framing.ts";
import { minimapPlace } from "./minimap.tsx";

export const MIN_ZOOM = 0.004;
export const MAX_ZOOM = 3;
const MAX_FIT_ZOOM = 1.2;
// The smallest labels then have 10 px, and a little to spare for rounding.
const READABLE_ZOOM = 10.05 / LABEL_SIZE;
// From further away than this, a node that is selected is also brought near.
const FAR_ZOOM = 0.3;
const MARGIN = 10;
const TOOLBAR_HEIGHT = 42;
const FOOT_HEIGHT = 14;
const TILE = 256;

/** The part of the diagram that is worth drawing. It changes in tiles, so that most frames of a pan render nothing. */
export function useDrawnArea(): Box {
  const key = useViewportStore(({ transform: [x, y, zoom], width, height }) => {
    const level = 2 ** (Math.round(Math.log2(zoom) * 2) / 2);
    const tile = TILE / level;
    const [left, top] = [Math.floor(-x / zoom / tile), Math.floor(-y / zoom / tile)];
    const [across, down] = [width, height].map((pixels) => Math.ceil(pixels / zoom / tile) + 1);
    return [left * tile, top * tile, across * tile, down * tile].join();
  });
  return useMemo(() => {
    const [x, y, width, height] = key.split(",").map(Number);
    return grow({ x, y, width, height }, 80);
  }, [key]);
}

export interface Camera {
  /** Shows the whole diagram, however small that makes it. */
  readonly fit: () => void;
  /** Zooms about the followed node if that is in view, and else about the middle. */
  readonly zoomBy: (factor: number) => void;
  /** The user is at work on the diagram: edits no longer move the view. */
  readonly hold: () => void;
  /** The user has placed the view: another size of the pane no longer moves it either. */
  readonly release: () => void;
}

interface CameraOptions {
  readonly diagram: Diagram;
  readonly followed?: DiagramNode;
  /** Kept in view with the followed node, as far as they fit. */
  readonly companions: readonly Box[];
  readonly fitKey?: string | number;
  /** Pixels at the left that a palette covers. */
  readonly inset: number;
  readonly growsRight?: boolean;
}

function hasMiddleIn(part: Box, node: Box, view: Viewport): boolean {
  return overlaps({ ...centreOf(onScreen(node, view)), width: 0, height: 0 }, part);
}

/** Opens each diagram at a readable size, and from then on moves only to keep the followed node in view. */
export function useCamera({ diagram, followed, companions, fitKey, inset, growsRight }: CameraOptions): Camera {
  const flow = useReactFlow();
  const width = useViewportStore((state) => state.width);
  const height = useViewportStore((state) => state.height);
  const scale = usePresenter(({ hasLargeType }) => (hasLargeType ? LARGE_TYPE_SCALE : 1));
  const bounds = useMemo(() => diagramBounds(diagram), [diagram]);
  const mode = useRef<"automatic" | "held" | "released">("automatic");
  const seen = useRef({ nodes: diagram.nodes, width, height, fitKey });
  const top = TOOLBAR_HEIGHT * scale;
  const room = { x: inset + MARGIN, y: top, width: width - inset - 2 * MARGIN, height: height - top - FOOT_HEIGHT };
  const zooms = { readable: READABLE_ZOOM * scale, largest: MAX_FIT_ZOOM * scale ** 2 };
  const isReady = flow.viewportInitialized && room.width > 0 && room.height > 0;
  const show = (view: Viewport): void => void flow.setViewport(view);
  const isInView = (node: Box, view: Viewport): boolean => hasMiddleIn(room, node, view);

  const withCompanions = (node: Box, zoom: number): Box =>
    companions.reduce((box, other) => {
      const both = boundsOf([box, grow(other, 8)]);
      return zoomToFit(both, room) >= zoom ? both : box;
    }, node);

  const opening = (): Viewport =>
    diagram.nodes.length === 0
      ? // The first node of an automatic layout comes at the origin, and the others under it or beside it.
        { x: room.x + (growsRight ? 60 : room.width / 2), y: room.y + (growsRight ? room.height / 3 : 60), zoom: scale }
      : openingView(bounds, withCompanions(followed ?? diagram.nodes[0], zooms.readable), room, zooms);
  /** A node whose middle shows may be under the pointer, and stays there, unless it has just been drawn. */
  const following = (view: Viewport, isNew: boolean): Viewport => {
    if (!followed) return view;
    if (view.zoom < FAR_ZOOM && isNew) return viewAround(centreOf(followed), bounds, room, zooms.readable);
    const isThere = !isNew && [followed, ...companions].every((node) => isInView(node, view));
    const moved = isThere ? view : revealing(withCompanions(grow(followed, 8), view.zoom), view, room);
    const map = minimapPlace(width, height);
    const all = onScreen(bounds, moved);
    const seesAll = all.x >= 0 && all.y >= 0 && all.x + all.width <= width && all.y + all.height <= height;
    const isUnderMap = map && !seesAll && hasMiddleIn(map, followed, moved);
    return isUnderMap ? revealing(followed, moved, { ...room, height: map.y - room.y }) : moved;
  };

  const frame = useEffectEvent((): void => {
    if (!isReady) return;
    const before = seen.current;
    seen.current = { nodes: diagram.nodes, width, height, fitKey };
    if (fitKey !== before.fitKey || (diagram.nodes !== before.nodes && isAnotherDiagram(before.nodes, diagram.nodes)))
      mode.current = "automatic";
    // A strip that opens under the canvas only covers its foot.
    const hasNewRoom = width !== before.width || height > before.height;
    const view = flow.getViewport();
    const isLost = (): boolean => !followed && !diagram.nodes.some((node) => isInView(node, view));
    if (mode.current === "automatic" || (mode.current === "held" && (hasNewRoom || isLost()))) show(opening());
    else if (followed && !before.nodes.some(({ id }) => id === followed.id)) show(following(view, true));
    else if (mode.current === "held") show(following(view, false));
  });
  const follow = useEffectEvent((): void => {
    const view = flow.getViewport();
    if (!isReady || !followed) return;
    if (mode.current === "automatic") mode.current = "held";
    show(following(view, view.zoom < FAR_ZOOM));
  });

  const shapeKey = [...Object.values(bounds), diagram.nodes.length, diagram.nodes[0]?.id].join();
  // biome-ignore lint/correctness/useExhaustiveDependencies: these are the cues to frame anew
  useLayoutEffect(() => frame(), [shapeKey, width, height, fitKey, isReady]);
  // biome-ignore lint/correctness/useExhaustiveDependencies: a new node, or a new place for it, is the cue
  useLayoutEffect(() => follow(), [followed?.id, followed?.x, followed?.y, companions[0]?.x, companions[0]?.y]);

  return {
    fit: () => {
      const zoom = Math.max(MIN_ZOOM, Math.min(zooms.largest, zoomToFit(bounds, room)));
      mode.current = zoom < zooms.readable ? "released" : "held";
      show(viewAround(centreOf(bounds), bounds, room, zoom));
    },
    zoomBy: (factor) => {
      mode.current = "released";
      const view = flow.getViewport();
      const zoom = Math.max(MIN_ZOOM, Math.min(MAX_ZOOM, view.zoom * factor));
      if (followed && isInView(followed, view))
        show(revealing(followed, zoomedAbout(centreOf(onScreen(followed, view)), view, zoom), room));
      else show(zoomedAbout(centreOf(room), view, zoom));
    },
    hold: () => {
      if (mode.current === "automatic") mode.current = "held";
    },
    release: () => {
      mode.current = "released";
    },
  };
}
