import type { Random } from "../numeric/random.ts";

/** How many random cases a test tries: `quick`, unless FAULTLINE_RUNS asks for another number. */
export function runCount(quick: number): number {
  const { process } = globalThis as { process?: { env: Record<string, string | undefined> } };
  return Number(process?.env.FAULTLINE_RUNS ?? quick);
}

/** A model without its comments, and with a few words or characters cut, copied or replaced by `splinters`. */
export function mutate(text: string, splinters: readonly string[], random: Random): string {
  const pieces = text.replace(/\/\/.*/g, "").split(random.chance(0.5) ? /\b/ : "");
  for (let count = 1 + random.below(3); count > 0; count--) {
    const from = random.below(pieces.length);
    const added = random.pick([[], pieces.slice(from, from + 1 + random.below(8)), [` ${random.pick(splinters)} `]]);
    pieces.splice(random.below(pieces.length), random.below(3), ...added);
  }
  return pieces.join("");
}
