import type { ReactNode } from "react";
import { drawSymbol } from "../../../../models/fault-tree/drawing/index.ts";
import type { ElementKind } from "../../../../models/fault-tree/editing/index.ts";
import { FORMATS, type FormatId } from "../../../../models/fault-tree/formats/index.ts";
import { isConnective, KINDS } from "../../../../models/fault-tree/model/index.ts";
import type { PaletteItem } from "../../../canvas/canvas-props.ts";
import { ShapeList } from "../../../charts/shape-list.tsx";

type KindInfo = Pick<(typeof KINDS)["or"], "title" | "hint" | "shortcut">;

const EVENT: KindInfo = { title: "basic event", hint: "a part that fails at some rate", shortcut: "E" };

export function kindInfo(kind: ElementKind): KindInfo {
  return kind === "event" ? EVENT : KINDS[kind];
}

export function kindsOfFormat(format: FormatId): ElementKind[] {
  return ["event", ...FORMATS[format].kinds];
}

function KindIcon({ kind }: { kind: ElementKind }): ReactNode {
  const shapes = drawSymbol(kind, { stroke: "ink", strokeWidth: kind === "event" ? 1.5 : 2 });
  return (
    <svg width={30} height={21} viewBox={kind === "event" ? "-20 -3 40 28" : "-28 -2 56 38"} aria-hidden="true">
      <ShapeList shapes={shapes} />
    </svg>
  );
}

// The rarer kinds have their keys and the menu, so that the palette fits a small canvas.
const PALETTE_SIZE = 10;

export function paletteFor(format: FormatId): PaletteItem[] {
  return kindsOfFormat(format)
    .filter((kind) => !isConnective(kind))
    .slice(0, PALETTE_SIZE)
    .map((kind) => {
      const { title, hint, shortcut } = kindInfo(kind);
      return { id: kind, title, hint: shortcut ? `${hint} (${shortcut})` : hint, icon: <KindIcon kind={kind} /> };
    });
}
