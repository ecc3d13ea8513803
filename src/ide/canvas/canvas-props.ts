import type { ReactNode } from "react";
import type { Diagram } from "../../core/drawing/diagram.ts";
import type { Point } from "../../core/text/layout-comment.ts";
import type { Command } from "../services/commands.ts";

export type Direction = "left" | "right" | "up" | "down";

export interface PaletteItem {
  readonly id: string;
  readonly title: string;
  readonly hint?: string;
  readonly icon: ReactNode;
}

/** A canvas without the `on...` gestures is for looking only. Points are nodes' centres, in diagram coordinates. */
export interface CanvasProps {
  /** For screen readers, and the name of a saved picture. */
  readonly title: string;
  /** Memoise it: each node in view of a new diagram is drawn and compared with the old. */
  /** For saved pictures, in place of the title: what the figures on the nodes are. */
  readonly subject?: string;
  readonly diagram: Diagram;
  readonly selection: readonly string[];
  readonly onSelect: (ids: string[]) => void;
  /** Dims the shapes marked `isResult`. */
  readonly isStale?: boolean;
  /** A node to keep in view, such as the present state of a trace. By default, the last selected. Of several, as many as fit. */
  readonly follow?: string | readonly string[];
  /** The view opens anew when this changes: whole if that can be read, else around `follow` or the first node. */
  readonly fitKey?: string | number;
  /** A diagram begun here goes on to the right of its first node, and not under it. */
  readonly growsRight?: boolean;
  /** Their keys work while the canvas has the focus. They are in its context menu and in the command palette too. */
  readonly commands?: readonly Command[];
  readonly palette?: readonly PaletteItem[];
  /** For a diagram that is read from top to bottom, whose end the minimap would cover. */
  readonly hidesMap?: boolean;
  /** Controls at the top right. */
  readonly toolbar?: ReactNode;
  /** A few words at the top left, on what the figures and the shading mean. */
  readonly legend?: string;
  /** Shown in the middle while there are no nodes. */
  readonly emptyHint?: ReactNode;
  /** A palette item was dropped at `point`, perhaps on a node; or it was clicked, and `point` is a free spot. */
  readonly onAdd?: (item: string, place: { point: Point; onto?: string; isDropped: boolean }) => void;
  /** Only the nodes that moved; `centresOf(diagram)` has the others. */
  readonly onMove?: (moved: Map<string, Point>) => void;
  /** An edge was dragged from a node's port to another node or, with no target, to an empty spot. */
  readonly onConnect?: (source: string, target: string | undefined, point: Point) => void;
  /** Why that edge would be refused. It is shown while the edge is still being dragged. */
  readonly checkConnection?: (source: string, target: string) => string | undefined;
  /** Allows renaming in place, by F2 and by double click. */
  readonly onRename?: (id: string, name: string) => void;
  /** Allows editing the nodes' `prose` in place, by Shift+F2 and by a double click on it. */
  readonly onDescribe?: (id: string, text: string) => unknown;
  /** A click on a node, at a point, or Space on the selected one. */
  readonly onActivate?: (id: string, point?: Point) => void;
  /** Where an arrow key leads. By default, to the nearest node that way. */
  readonly neighbour?: (id: string, direction: Direction) => string | undefined;
  /** What search finds, where that is more than the nodes drawn. Choosing one selects its id. */
  readonly searchable?: readonly { readonly id: string; readonly name: string; readonly words?: string }[];
}
