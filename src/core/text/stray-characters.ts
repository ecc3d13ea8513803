import type { Diagnostic } from "../source/diagnostic.ts";

/** Characters that word processors put in the place of ASCII: what each is called, and what was meant. */
const LOOKALIKES: readonly (readonly [characters: string, name: string, meant: string])[] = [
  ["“”„‟«»″", "a curly quote", '"'],
  ["‘’‚‛′´", "a curly quote", "'"],
  ["−", "a Unicode minus", "-"],
  ["‐‑‒–—", "a typographic dash", "-"],
  ["\u00a0\u2007\u202f", "a no-break space", " "],
  ["\u200b\u200c\u200d\u2060\u00ad", "an invisible character", ""],
  ["×·⋅", "a multiplication sign", "*"],
  ["≤", "a mathematical sign", "<="],
  ["≥", "a mathematical sign", ">="],
  ["≠", "a mathematical sign", "!="],
  ["→", "an arrow", "->"],
  ["…", "an ellipsis", ".."],
  ["\u037e；", "a look-alike of the semicolon", ";"],
];

export function isLookalike(character: string): boolean {
  return LOOKALIKES.some(([characters]) => characters.includes(character));
}

/** The error for a character that the language does not have, with the fix where the intent is plain. */
export function strayCharacter(text: string, offset: number): Diagnostic {
  const code = text.codePointAt(offset) ?? 0;
  const character = String.fromCodePoint(code);
  const range = { start: offset, end: offset + character.length };
  const shown = /[\p{C}\p{Z}\p{M}]/u.test(character)
    ? `U+${code.toString(16).toUpperCase().padStart(4, "0")}`
    : `'${character}'`;
  const lookalike = LOOKALIKES.find(([characters]) => characters.includes(character));
  if (!lookalike) return { severity: "error", message: `unexpected character ${shown}`, range };
  const [, name, meant] = lookalike;
  const cure = meant === "" ? "delete it" : `write ${meant === " " ? "a plain space" : meant} instead`;
  const title = meant === "" ? "Delete it" : `Replace with ${meant === " " ? "a plain space" : meant}`;
  const message = `unexpected character ${shown}, which is ${name}; ${cure}`;
  return { severity: "error", message, range, fix: { title, edits: [{ range, text: meant }] } };
}
