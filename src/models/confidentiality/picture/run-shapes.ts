import type { Paint } from "../../../core/drawing/palette.ts";
import { type Box, fitText, LABEL_SIZE, type Shape, type TextShape, textWidth } from "../../../core/drawing/shapes.ts";
import type { StepFacts } from "../play/step-facts.ts";

type Size = Pick<Box, "width" | "height">;

/** The text editor has the same colours for runs and for levels. */
export const RUN_PAINTS: readonly Paint[] = ["series-1", "series-2"];
export const LOW: Paint = "series-3";
export const HIGH: Paint = "series-4";

export const STEP_HEIGHT = 21;
/** From a step's left edge to its marker, which sits on the lane's line. */
export const MARKER = 11;
const INDENT = 21;
const PADDING = 7;

export function label(text: string, x: number, y: number, style: Partial<TextShape> = {}): Shape {
  return { kind: "text", text, x, y, size: LABEL_SIZE, ...style };
}

export interface StepLook extends StepFacts {
  readonly paint: Paint;
  readonly time: "past" | "present" | "future";
  /** It changes what the attacker watches. */
  readonly isSeen: boolean;
  /** Code is set in a narrower face where room is short. */
  readonly mono: boolean;
}

function noteWidth(note: string | undefined): number {
  return note ? textWidth(note, LABEL_SIZE) + PADDING : 0;
}

export function stepWidth({ statement, note }: StepFacts, mono: boolean): number {
  return Math.ceil(INDENT + textWidth(statement, LABEL_SIZE, mono) + noteWidth(note) + PADDING) + 1;
}

export function drawStep(look: StepLook, { width, height }: Size): Shape[] {
  const { statement, secrecy, time, isSeen, mono } = look;
  const isBranch = secrecy === "branch";
  const paint = isBranch ? HIGH : isSeen ? LOW : look.paint;
  const y = height / 2;
  const note = isBranch || stepWidth(look, mono) <= width ? look.note : undefined;
  const frame = { kind: "rect", x: 0, y: 0, width, height, radius: 6 } as const;
  const marker = { fill: time === "future" ? "surface" : paint, stroke: paint, strokeWidth: 1.5 } as const;
  const room = width - INDENT - PADDING - noteWidth(note);
  return [
    { ...frame, fill: "surface" },
    ...(isBranch || isSeen ? [{ ...frame, fill: paint, opacity: 0.1 }] : []),
    {
      ...frame,
      stroke: isBranch || isSeen || time !== "future" ? paint : "line",
      strokeWidth: time === "present" ? 2 : 1,
    },
    isBranch
      ? { kind: "path", d: `M${MARKER} ${y - 5}l5 5l-5 5l-5 -5Z`, ...marker }
      : { kind: "circle", x: MARKER, y, radius: 3, ...marker },
    label(fitText(statement, room, LABEL_SIZE, mono), INDENT, y, {
      anchor: "start",
      mono,
      fill: secrecy ? HIGH : "ink",
    }),
    ...(note
      ? [label(note, width - PADDING, y, { anchor: "end", bold: isBranch, fill: isBranch ? HIGH : "muted" })]
      : []),
  ];
}

export interface CardLook {
  readonly sight: string;
  /** Wordings of what the attacker then knows, the fullest first. */
  readonly knowledge: readonly string[];
  readonly paint: Paint;
  readonly hasLearned: boolean;
  readonly isPresent: boolean;
}

/** One observation, with what it leaves possible. */
export function drawCard(
  { sight, knowledge, paint, hasLearned, isPresent }: CardLook,
  { width, height }: Size,
): Shape[] {
  const room = width - 6;
  const known = knowledge.find((text) => textWidth(text, LABEL_SIZE) <= room) ?? knowledge.at(-1);
  const [x, y] = [width / 2, height / 2];
  const style = { fill: hasLearned ? HIGH : "muted", bold: hasLearned, isResult: true } as const;
  return [
    {
      kind: "rect",
      x: 0,
      y: 0,
      width,
      height,
      radius: 7,
      fill: "surface",
      stroke: paint,
      strokeWidth: isPresent ? 2 : 1,
    },
    label(fitText(sight, room, 12), x, known ? y - 7 : y, { size: 12, bold: true, isResult: true }),
    ...(known ? [label(fitText(known, room, LABEL_SIZE), x, y + 8, style)] : []),
  ];
}

/** A run's name and its secrets, over a rule that is dashed for the second, as its underline is in the text. */
export function drawTitle(title: string, secrets: string, side: number, { width, height }: Size): Shape[] {
  const paint = RUN_PAINTS[side];
  const indent = textWidth(title, 13) + 10;
  return [
    label(title, 0, height / 2 - 1, { anchor: "start", size: 13, bold: true, fill: paint }),
    label(fitText(secrets, width - indent, 12), indent, height / 2 - 1, { anchor: "start", size: 12, fill: HIGH }),
    { kind: "path", d: `M0 ${height}h${width}`, stroke: paint, strokeWidth: 2, dash: side === 1 ? "6 3" : undefined },
  ];
}
