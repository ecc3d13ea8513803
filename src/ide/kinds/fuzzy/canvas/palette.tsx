import { Circle, CircleDot, LogIn } from "lucide-react";
import type { PlaceKind } from "../../../../models/fuzzy/editing/graph-gestures.ts";
import type { PaletteItem } from "../../../canvas/canvas-props.ts";

const ITEMS: readonly PaletteItem[] = [
  { id: "location", title: "location", hint: "a node of a program graph (N)", icon: <Circle aria-hidden /> },
  {
    id: "state",
    title: "state",
    hint: "a node of a Kripke structure, which fixes every attribute",
    icon: <CircleDot aria-hidden />,
  },
  { id: "initial", title: "initial arrow", hint: "drop it on a node (I)", icon: <LogIn aria-hidden /> },
];

/** A file has one kind of node, which its first node settles. */
export function paletteFor(kind: PlaceKind | undefined): PaletteItem[] {
  return ITEMS.filter(({ id }) => (kind ? id === kind || id === "initial" : id !== "initial"));
}
