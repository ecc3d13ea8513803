import type { ReactNode } from "react";
import { drawSymbol } from "../../../../models/fault-tree/drawing/index.ts";
import { type ElementKind, isEventKind } from "../../../../models/fault-tree/editing/index.ts";
import { FORMATS, type FormatId } from "../../../../models/fault-tree/formats/index.ts";
import { KINDS } from "../../../../models/fault-tree/model/index.ts";
import type { PaletteItem } from "../../../canvas/canvas-props.ts";
import { ShapeList } from "../../../charts/shape-list.tsx";

type KindInfo = Pick<(typeof KINDS)["or"], "title" | "hint" | "shortcut">;

const EVENTS = {
  event: { title: "basic event", hint: "a part that fails at some rate", shortcut: "E" },
  undeveloped: { title: "undeveloped event", hint: "a failure whose causes are not looked into", shortcut: "U" },
  house: { title: "house event", hint: "a switch, which is on or off", shortcut: "H" },
} satisfies Record<string, KindInfo>;

export function kindInfo(kind: ElementKind): KindInfo {
  return isEventKind(kind) ? EVENTS[kind] : KINDS[kind];
}

/** With all that Galileo has: a gesture that the format cannot hold offers to go on there. */
export function kindsOfFormat(format: FormatId): ElementKind[] {
  return ["event", ...new Set([...FORMATS[format].kinds, ...FORMATS.galileo.kinds]), "undeveloped", "house"];
}

function KindIcon({ kind }: { kind: ElementKind }): ReactNode {
  const shapes = drawSymbol(kind, { stroke: "ink", strokeWidth: isEventKind(kind) ? 1.5 : 2 });
  return (
    <svg width={30} height={21} viewBox={isEventKind(kind) ? "-20 -3 40 28" : "-28 -2 56 38"} aria-hidden="true">
      <ShapeList shapes={shapes} />
    </svg>
  );
}

// The rarer kinds have their keys and the menu, so that the palette fits a small canvas.
const COMMONEST: readonly ElementKind[] = ["event", "undeveloped", "house", "or", "and", "vote", "pand", "spare"];

export function paletteFor(format: FormatId): PaletteItem[] {
  const more: ElementKind[] = format === "open-psa" ? ["not", "xor"] : ["fdep", "seq"];
  return [...COMMONEST, ...more].map((kind) => {
    const { title, hint, shortcut } = kindInfo(kind);
    return { id: kind, title, hint: shortcut ? `${hint} (${shortcut})` : hint, icon: <KindIcon kind={kind} /> };
  });
}
