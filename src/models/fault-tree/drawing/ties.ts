// Tests, renewals, crews and common causes: a small badge on each member, and lines only while one is selected.
import { type Box, centreOf, LABEL_SIZE, type Shape } from "../../../core/drawing/shapes.ts";
import type { TreeDraft } from "../model/tree.ts";
import { isTie, TIE_KINDS, type Tie, type TieKind } from "../model/upkeep.ts";
import { FOOT } from "./labels.ts";
import type { PlacedNode, TreeLayout } from "./placed.ts";

const LETTERS: Readonly<Record<TieKind, string>> = { insp: "T", renew: "R", crew: "C", ccf: "β" };
const BADGE = 14;
/** From the middle of an event's symbol to that of a badge beside it. */
const ASIDE = 21;

export function tiesByMember({ elements }: TreeDraft): Map<string, Tie[]> {
  const ties = new Map<string, Tie[]>();
  for (const tie of elements.filter(isTie))
    for (const input of tie.inputs) if (!ties.get(input)?.push(tie)) ties.set(input, [tie]);
  return ties;
}

/** One badge for each kind: beside the symbol or, in a row of a stack, along the top of the box. */
export function drawBadges({ width, height, isRow }: PlacedNode, ties: readonly Tie[], isGate: boolean): Shape[] {
  const kinds = TIE_KINDS.filter((kind) => ties.some((tie) => tie.kind === kind));
  return kinds.flatMap((kind, index): Shape[] => {
    const aside = (ASIDE + (isGate ? 14 : 0)) * (index % 2 === 0 ? 1 : -1);
    const x = isRow ? 10 + index * (BADGE + 1) : width / 2 + aside;
    const y = isRow ? 0 : height - FOOT + (kinds.length > 2 ? 9 : 16) + (index >> 1) * (BADGE + 1);
    const frame = { x: x - BADGE / 2, y: y - BADGE / 2, width: BADGE, height: BADGE };
    return [
      { kind: "rect", ...frame, radius: 4, fill: "raised", stroke: "line" },
      { kind: "text", x, y, text: LETTERS[kind], size: LABEL_SIZE, fill: "muted" },
    ];
  });
}

function line(tie: Box, member: Box): Shape {
  const [from, to] = [
    { x: centreOf(tie).x, y: tie.y + tie.height - 8 },
    { x: member.x + member.width - 12, y: member.y },
  ];
  const bend = Math.max(30, Math.abs(to.y - from.y) / 2);
  const d = `M${from.x} ${from.y}C${from.x} ${from.y + bend} ${to.x} ${to.y - bend} ${to.x} ${to.y}`;
  return { kind: "path", d, stroke: "accent", strokeWidth: 1.3, dash: "5 3" };
}

/** From a selected link to its members, and from a selected member to its links, as far as they are on this layout. */
export function tieLines({ elements }: TreeDraft, { nodes }: TreeLayout, selection: readonly string[]): Shape[] {
  const selected = new Set(selection);
  const pairs = elements
    .filter(isTie)
    .flatMap(({ name, inputs }) =>
      inputs.filter((input) => selected.has(name) || selected.has(input)).map((input) => [name, input]),
    );
  if (pairs.length === 0) return [];
  const boxes = new Map(nodes.map((node) => [node.id, node]));
  return pairs.flatMap((pair) => {
    const [tie, member] = pair.map((id) => boxes.get(id));
    return tie && member ? [line(tie, member)] : [];
  });
}
