import { MONO, SANS } from "./font.ts";

/** Every colour of the product, light then dark. The series stay apart for colour-blind readers. */
const COLOURS = {
  paper: ["#fafbfc", "#14171c"],
  surface: ["#ffffff", "#1b1f26"],
  raised: ["#f1f3f6", "#262b34"],
  line: ["#dde1e7", "#333a45"],
  wire: ["#79828f", "#7f8998"],
  muted: ["#5a6370", "#a2abb8"],
  ink: ["#1b2029", "#e6e9ee"],
  accent: ["#2358cf", "#84adff"],
  "accent-soft": ["#e6edfc", "#21304d"],
  danger: ["#b92626", "#ff948c"],
  "danger-soft": ["#fdeae8", "#452425"],
  warning: ["#875800", "#eebc55"],
  "warning-soft": ["#fdf3da", "#3a301a"],
  good: ["#0d6f50", "#62d3a8"],
  "good-soft": ["#e0f4ec", "#173a2f"],
  heat: ["#f58a2e", "#b9570e"],
  "series-1": ["#2358cf", "#84adff"],
  "series-2": ["#a84700", "#ffa057"],
  "series-3": ["#00785a", "#4fd0a5"],
  "series-4": ["#a83f86", "#ee94d0"],
  "series-5": ["#1f7a9c", "#7ad4f2"],
  "series-6": ["#7a6a00", "#dccf5c"],
} as const;

export type Paint = keyof typeof COLOURS;
export type Theme = "light" | "dark";

export function colourOf(paint: Paint, theme: Theme): string {
  return COLOURS[paint][theme === "light" ? 0 : 1];
}

export function seriesPaint(index: number): Paint {
  return `series-${(index % 6) + 1}` as Paint;
}

/** The palette as CSS declarations: `--ink: #1b2029; ...`. */
export function cssVariables(theme: Theme): string {
  const colours = (Object.keys(COLOURS) as Paint[]).map((paint) => `--${paint}:${colourOf(paint, theme)};`);
  return `color-scheme:${theme};--sans:${SANS};--mono:${MONO};${colours.join("")}`;
}
