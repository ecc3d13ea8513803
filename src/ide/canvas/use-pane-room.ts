import { useLayoutEffect, useState } from "react";
import { type Size, USUAL_ROOM } from "../../core/drawing/graph-layout.ts";

/** What the toolbar, the palette and the margins take of a canvas. */
const TRIM: Size = { width: 64, height: 56 };

/**
 * The room on the canvas, for a layout to fit. It is measured when the view opens and when `key` changes, and not as
 * panes come and go: the nodes would jump.
 */
export function usePaneRoom(key?: number): Size {
  const [room, setRoom] = useState(USUAL_ROOM);
  // biome-ignore lint/correctness/useExhaustiveDependencies: a new key is the cue
  useLayoutEffect(() => {
    // The panes get their sizes after their content is mounted.
    const frame = requestAnimationFrame(() => {
      const { clientWidth = 0, clientHeight = 0 } = document.querySelector(".workbench .canvas") ?? {};
      const [width, height] = [clientWidth - TRIM.width, clientHeight - TRIM.height];
      // A room much like the last is not worth another layout.
      const isLike = (last: Size): boolean =>
        Math.abs(width / last.width - 1) + Math.abs(height / last.height - 1) < 0.1;
      if (width > 0 && height > 0) setRoom((last) => (isLike(last) ? last : { width, height }));
    });
    return () => cancelAnimationFrame(frame);
  }, [key]);
  return room;
}
