import { type Picture, type Shape, TEXT_SIZE, textWidth } from "./shapes.ts";

const MARGIN = 12;
const MIN_WIDTH = 320;

/** The picture with a text under it, in as many lines as that takes. */
export function withCaption({ frame, shapes }: Picture, caption: string): Picture {
  const wanted = Math.max(frame.width, MIN_WIDTH);
  // A wide picture is looked at from afar.
  const size = Math.max(TEXT_SIZE, Math.round(wanted / 90));
  const lines: string[] = [];
  for (const word of caption.split(" ")) {
    const fits = lines.length > 0 && textWidth(`${lines.at(-1)} ${word}`, size) <= wanted - 2 * MARGIN;
    lines.push(fits ? `${lines.pop()} ${word}` : word);
  }
  const width = Math.max(wanted, ...lines.map((line) => textWidth(line, size) + 2 * MARGIN));
  const leading = 1.4 * size;
  const texts = lines.map((text, i): Shape => {
    const y = frame.y + frame.height + leading * (i + 0.75);
    return { kind: "text", x: frame.x + MARGIN, y, text, size, anchor: "start" };
  });
  const height = frame.height + leading * lines.length + MARGIN;
  return { frame: { ...frame, width, height }, shapes: [...shapes, ...texts] };
}
