import type { ReactNode } from "react";
import { drawSymbol } from "../../../../models/fault-tree/drawing/index.ts";
import type { ElementKind } from "../../../../models/fault-tree/editing/index.ts";
import type { FormatId } from "../../../../models/fault-tree/formats/index.ts";
import type { PaletteItem } from "../../../canvas/canvas-props.ts";
import { ShapeList } from "../../../charts/shape-list.tsx";

interface KindInfo {
  readonly title: string;
  readonly hint: string;
  /** The key that adds one. */
  readonly key: string;
}

export const KINDS: Readonly<Record<ElementKind, KindInfo>> = {
  event: { title: "basic event", hint: "a part that fails at some rate", key: "E" },
  or: { title: "OR gate", hint: "fails with any input", key: "O" },
  and: { title: "AND gate", hint: "fails with all inputs", key: "A" },
  vote: { title: "voting gate", hint: "fails with K of its inputs", key: "V" },
  pand: { title: "priority AND gate", hint: "all inputs fail, from left to right", key: "Shift+A" },
  por: { title: "priority OR gate", hint: "the first input fails first", key: "Shift+O" },
  spare: { title: "spare gate", hint: "a primary and its spares", key: "S" },
  fdep: { title: "dependency", hint: "the first input takes the others down", key: "D" },
  seq: { title: "sequence enforcer", hint: "inputs can fail only in order", key: "Q" },
  mutex: { title: "mutual exclusion", hint: "at most one input can fail", key: "M" },
  pdep: { title: "probabilistic dependency", hint: "the first input may take the others down", key: "Shift+D" },
  inhibit: { title: "inhibition", hint: "the first input's failure saves the others", key: "I" },
  not: { title: "NOT gate", hint: "failed while its input is not", key: "N" },
  xor: { title: "XOR gate", hint: "failed while exactly one input is", key: "Shift+N" },
};

const STATIC_KINDS: readonly ElementKind[] = ["event", "or", "and", "vote"];
const DYNAMIC_KINDS: readonly ElementKind[] = [...STATIC_KINDS, "pand", "por", "spare", "fdep", "seq", "mutex", "pdep"];

/** The kinds that each format can hold. */
export const KINDS_OF_FORMAT: Readonly<Record<FormatId, readonly ElementKind[]>> = {
  galileo: [...DYNAMIC_KINDS, "inhibit"],
  json: DYNAMIC_KINDS,
  "open-psa": [...STATIC_KINDS, "not", "xor"],
};

function KindIcon({ kind }: { kind: ElementKind }): ReactNode {
  const shapes = drawSymbol(
    kind,
    { stroke: "ink", strokeWidth: kind === "event" ? 1.5 : 2 },
    kind === "vote" ? "k" : undefined,
  );
  return (
    <svg width={30} height={21} viewBox={kind === "event" ? "-20 -3 40 28" : "-28 -2 56 38"} aria-hidden="true">
      <ShapeList shapes={shapes} />
    </svg>
  );
}

// The rarer kinds have their keys and the menu, so that the palette fits a small canvas.
const PALETTE_SIZE = 10;

export function paletteFor(format: FormatId): PaletteItem[] {
  return KINDS_OF_FORMAT[format].slice(0, PALETTE_SIZE).map((kind) => {
    const { title, hint, key } = KINDS[kind];
    return { id: kind, title, hint: `${hint} (${key})`, icon: <KindIcon kind={kind} /> };
  });
}
