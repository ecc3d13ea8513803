import { escapeMarkup } from "../text/escape.ts";
import { emsOf, isMeasured, MONO, SANS } from "./font.ts";
import { colourOf, type Paint, type Theme } from "./palette.ts";
import { type Picture, type Shape, TEXT_SIZE } from "./shapes.ts";

/** An SVG element, with attribute names in camel case as React wants them. */
export interface SvgElement {
  readonly tag: "rect" | "circle" | "path" | "text" | "g";
  readonly attributes: Readonly<Record<string, string | number | undefined>>;
  readonly text?: string;
  readonly children?: readonly Shape[];
}

export function svgElement(shape: Shape, colour: (paint: Paint) => string): SvgElement {
  if (shape.kind === "group") {
    const attributes = { transform: `translate(${shape.x} ${shape.y})`, opacity: shape.opacity };
    return { tag: "g", attributes, children: shape.shapes };
  }
  const style = {
    fill: shape.fill ? colour(shape.fill) : "none",
    stroke: shape.stroke && colour(shape.stroke),
    strokeWidth: shape.strokeWidth,
    strokeDasharray: shape.dash,
    opacity: shape.opacity,
  };
  switch (shape.kind) {
    case "rect": {
      const { x, y, width, height, radius } = shape;
      return { tag: "rect", attributes: { x, y, width, height, rx: radius, ...style } };
    }
    case "circle":
      return { tag: "circle", attributes: { cx: shape.x, cy: shape.y, r: shape.radius, ...style } };
    case "path":
      return { tag: "path", attributes: { d: shape.d, strokeLinejoin: "round", ...style } };
    case "text": {
      const size = shape.size ?? TEXT_SIZE;
      const halo = shape.halo && {
        stroke: colour(shape.halo),
        strokeWidth: 4,
        strokeLinejoin: "round",
        paintOrder: "stroke",
      };
      const attributes = {
        ...style,
        ...halo,
        x: shape.x,
        // Not `dominant-baseline`, which office programs ignore.
        y: shape.y + size * 0.35,
        fill: colour(shape.fill ?? "ink"),
        fontSize: size,
        fontWeight: shape.bold ? 600 : undefined,
        fontFamily: shape.mono ? MONO : undefined,
        textAnchor: shape.anchor ?? "middle",
      };
      return { tag: "text", attributes, text: shape.text };
    }
  }
}

const CAMEL_CASED = ["textLength", "lengthAdjust"];

/** A file has no font of its own, so each line is told its width: it then fits its box in whichever font stands in. */
function fixedWidth(shape: Shape): SvgElement["attributes"] {
  if (shape.kind !== "text" || shape.mono || shape.text.length < 3 || !isMeasured(shape.text)) return {};
  // Blanks at the ends and in a row are not drawn.
  const ems = emsOf(shape.text.trim().replace(/ +/g, " "), shape.bold ? "bold" : "regular");
  return { textLength: ems * (shape.size ?? TEXT_SIZE), lengthAdjust: "spacingAndGlyphs" };
}

function shapeMarkup(shape: Shape, theme: Theme): string {
  const { tag, attributes, text = "", children = [] } = svgElement(shape, (paint) => colourOf(paint, theme));
  const written = Object.entries({ ...attributes, ...fixedWidth(shape) }).flatMap(([name, value]) => {
    if (value === undefined) return [];
    const short = typeof value === "number" ? String(Math.round(value * 100) / 100) : value;
    const spelled = CAMEL_CASED.includes(name) ? name : name.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`);
    return [` ${spelled}="${escapeMarkup(short)}"`];
  });
  const content = escapeMarkup(text) + children.map((child) => shapeMarkup(child, theme)).join("");
  return `<${tag}${written.join("")}${content === "" ? "/>" : `>${content}</${tag}>`}`;
}

/** A whole SVG document of plain shapes and text, which may also stand inside HTML. */
export function toSvg({ frame, shapes }: Picture, title: string, theme: Theme = "light"): string {
  const [x, y, width, height] = [frame.x, frame.y, frame.width, frame.height].map(Math.round);
  const background: Shape = { kind: "rect", x, y, width, height, fill: "paper" };
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" viewBox="${x} ${y} ${width} ${height}" width="${width}" height="${height}"` +
      ` role="img" font-family="${escapeMarkup(SANS)}">`,
    `<title>${escapeMarkup(title)}</title>`,
    ...[background, ...shapes].map((shape) => shapeMarkup(shape, theme)),
    "</svg>\n",
  ].join("\n");
}
