import { useReactFlow, useViewportStore } from "@xyflow/react";
import { useEffect, useEffectEvent, useLayoutEffect, useMemo, useRef } from "react";
import { type Diagram, type DiagramNode, diagramBounds } from "../../core/drawing/diagram.ts";
import { type Box, centreOf, grow } from "../../core/drawing/shapes.ts";

export const MIN_ZOOM = 0.004;
export const MAX_ZOOM = 3;
const MAX_FIT_ZOOM = 1.2;
// A diagram that would fit only below this opens on its first node instead, at a size that can be read.
const MIN_OPENING_ZOOM = 0.3;
const READABLE_ZOOM = 0.7;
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
  readonly fit: () => void;
  /** The user has taken over: the view no longer follows the diagram's size. */
  readonly release: () => void;
}

interface CameraOptions {
  readonly diagram: Diagram;
  readonly followed?: DiagramNode;
  readonly fitKey?: string | number;
  /** Pixels at the left that a palette covers. */
  readonly inset: number;
}

/** Keeps the whole diagram in view until the user pans or zooms, and the followed node in view always. */
export function useCamera({ diagram, followed, fitKey, inset }: CameraOptions): Camera {
  const flow = useReactFlow();
  const width = useViewportStore((state) => state.width);
  const height = useViewportStore((state) => state.height);
  const bounds = useMemo(() => diagramBounds(diagram), [diagram]);
  const isAutomatic = useRef(true);
  const room = { x: inset + 14, y: 40, width: width - inset - 28, height: height - 54 };
  const zoomToFit = Math.max(MIN_ZOOM, Math.min(MAX_FIT_ZOOM, room.width / bounds.width, room.height / bounds.height));

  const show = (box: Box, zoom: number, heightShare = 0.5): void => {
    const { x, y } = centreOf(box);
    void flow.setViewport({
      x: room.x + room.width / 2 - x * zoom,
      y: room.y + room.height * heightShare - y * zoom,
      zoom,
    });
  };
  const frame = useEffectEvent((): void => {
    if (!isAutomatic.current || room.width <= 0 || room.height <= 0) return;
    if (zoomToFit >= MIN_OPENING_ZOOM || diagram.nodes.length === 0) show(bounds, zoomToFit);
    else show(followed ?? diagram.nodes[0], READABLE_ZOOM, followed ? 0.5 : 0.15);
  });
  const reveal = useEffectEvent((): void => {
    if (!followed || room.width <= 0 || (isAutomatic.current && zoomToFit >= MIN_OPENING_ZOOM)) return;
    const { x, y, zoom } = flow.getViewport();
    const centre = centreOf(followed);
    const [left, top] = [centre.x * zoom + x, centre.y * zoom + y];
    const isInView = left > room.x && left < width - 20 && top > 20 && top < height - 20;
    if (!isInView || zoom < MIN_OPENING_ZOOM) show(followed, Math.max(zoom, READABLE_ZOOM));
  });

  // biome-ignore lint/correctness/useExhaustiveDependencies: a new key is the cue
  useLayoutEffect(() => {
    isAutomatic.current = true;
  }, [fitKey]);
  const isLarge = zoomToFit < MIN_OPENING_ZOOM;
  const shapeKey = isLarge ? `large ${diagram.nodes[0]?.x}` : Object.values(bounds).join();
  // biome-ignore lint/correctness/useExhaustiveDependencies: these are the cues to frame anew
  useLayoutEffect(() => frame(), [shapeKey, width, height, fitKey, flow.viewportInitialized]);
  // biome-ignore lint/correctness/useExhaustiveDependencies: a new node, or a new place for it, is the cue
  useEffect(() => reveal(), [followed?.id, followed?.x, followed?.y]);

  return {
    fit: () => {
      isAutomatic.current = !isLarge;
      show(bounds, zoomToFit);
    },
    release: () => {
      isAutomatic.current = false;
    },
  };
}
