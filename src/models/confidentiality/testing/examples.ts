import type { Random } from "../../../core/random.ts";

/** The texts of the example models, by the names of their files without the extension. */
export const EXAMPLES: Readonly<Record<string, string>> = Object.fromEntries(
  Object.entries(import.meta.glob<string>("../examples/*.mt", { query: "?raw", import: "default", eager: true })).map(
    ([path, text]) => [path.replace(/^.*\/|\.mt$/g, ""), text],
  ),
);

const SPLINTERS =
  "{ } ( ) [ ] || ; , .. := -> if else while par state init atomic 0 -1 / 99 chosen __proto__ − é".split(" ");

/** A text with a few pieces cut, doubled or replaced. */
export function mutate(text: string, random: Random): string {
  const pieces = text.replace(/\/\/.*/g, "").split(/\b/);
  for (let count = 1 + random.below(3); count > 0; count--) {
    const added = random.pick([[], [random.pick(pieces)], [` ${random.pick(SPLINTERS)} `]]);
    pieces.splice(random.below(pieces.length), random.below(3), ...added);
  }
  return pieces.join("");
}
