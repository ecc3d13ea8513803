/** The page ships Inter. The stand-in is a local font scaled to Inter's size, which serves until that has loaded. */
export const SANS = '"Inter Variable", Inter, "Inter stand-in", Arial, Helvetica, sans-serif';
export const MONO = 'ui-monospace, "SF Mono", "Cascadia Mono", Menlo, Consolas, "DejaVu Sans Mono", monospace';

// Inter's advances from " " to "~" with tabular figures, in hundredths of an em. e2e/screen.spec.ts measures them again.
// biome-ignore format: a row for each 32 characters
const REGULAR = [
  27, 29, 47, 63, 64, 98, 64, 30, 39, 39, 65, 65, 27, 65, 27, 36, 65, 65, 65, 65, 65, 65, 65, 65, 65, 65, 27, 27, 65, 65, 65, 51,
  97, 69, 65, 73, 72, 60, 59, 75, 74, 27, 57, 67, 57, 90, 75, 76, 64, 76, 64, 64, 65, 74, 69, 99, 68, 68, 63, 39, 36, 39, 47, 46,
  32, 56, 61, 57, 61, 58, 37, 61, 59, 24, 24, 55, 24, 88, 59, 60, 61, 61, 38, 53, 33, 59, 56, 82, 55, 56, 55, 39, 33, 39, 65,
];
// biome-ignore format: as above
const BOLD = [
  27, 32, 52, 64, 65, 100, 66, 33, 39, 39, 65, 65, 27, 65, 27, 38, 65, 65, 65, 65, 65, 65, 65, 65, 65, 65, 27, 27, 65, 65, 65, 54,
  100, 73, 66, 74, 72, 61, 59, 75, 75, 28, 58, 70, 57, 92, 76, 77, 65, 77, 65, 65, 66, 74, 73, 102, 72, 71, 65, 39, 38, 39, 48, 47,
  35, 57, 62, 58, 62, 59, 39, 63, 61, 26, 26, 57, 26, 90, 61, 61, 62, 62, 40, 55, 35, 61, 59, 84, 57, 59, 57, 39, 36, 39, 65,
];
const SIGNS: Readonly<Record<string, number>> = { λ: 67, μ: 61, τ: 50, "×": 65, "…": 96, "–": 50, "·": 32 };
const MONO_ADVANCE = 61;

/** A letter with an accent is as wide as one without. Other scripts get an estimate that errs on the wide side. */
function advanceOf(character: string, table: readonly number[]): number {
  const known = table[character.charCodeAt(0) - 32] ?? SIGNS[character];
  if (known !== undefined) return known;
  if (/\p{M}/u.test(character)) return 0;
  const guess = /[жмфшщыюæœωφψ]/.test(character)
    ? 92
    : /\p{Ll}/u.test(character)
      ? 66
      : /\p{Lu}/u.test(character)
        ? 86
        : 100;
  return table[character.normalize("NFD").charCodeAt(0) - 32] ?? guess;
}

/** The width of a line in ems. It comes from a table, as there is nothing to measure with in a worker or in Node. */
export function emsOf(text: string, face: "regular" | "bold" | "mono"): number {
  let sum = 0;
  for (const character of text) {
    if (character >= "\u2e80") sum += 100;
    else sum += face === "mono" ? MONO_ADVANCE : advanceOf(character, face === "bold" ? BOLD : REGULAR);
  }
  return sum / 100;
}

/** Whether `emsOf` knows the width, and does not guess it. */
export function isMeasured(text: string): boolean {
  return [...text].every((character) => (character >= " " && character <= "~") || character in SIGNS);
}
