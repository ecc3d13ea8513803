import { deleteStatement, insertAt, type TextEdit } from "../source/edits.ts";
import type { Range } from "../source/range.ts";

export interface Point {
  readonly x: number;
  readonly y: number;
}

/** Where the user put each node, by its id. */
export type Positions = ReadonlyMap<string, Point>;

const LAYOUT_VERSION = 1;
const COMMENT = new RegExp(`^(?://|<!--) faultline-layout ${LAYOUT_VERSION} (\\[.*\\])(?: -->)?[ \\t]*$`, "m");

/** The place of the comment that holds the positions. New statements go before it. */
export function findLayoutComment(text: string): Range | undefined {
  const match = COMMENT.exec(text);
  return match ? { start: match.index, end: match.index + match[0].length } : undefined;
}

/** A damaged comment is only a comment: it gives no positions. */
export function readPositions(text: string): Map<string, Point> {
  const positions = new Map<string, Point>();
  try {
    for (const [id, x, y] of JSON.parse(COMMENT.exec(text)?.[1] ?? "[]")) {
      if (typeof id === "string" && Number.isFinite(x) && Number.isFinite(y)) positions.set(id, { x, y });
    }
  } catch {
    positions.clear();
  }
  return positions;
}

/** The edits that store the positions in a comment on the last line, or that remove it if there are none. */
export function writePositions(text: string, positions: Positions, style: "line" | "xml" = "line"): TextEdit[] {
  const range = findLayoutComment(text);
  if (positions.size === 0) return range ? [deleteStatement(text, range)] : [];
  const entries = [...positions].map(([id, { x, y }]) => [id, Math.round(x), Math.round(y)]);
  // Escaped, so that no name can end the comment or begin another.
  const json = JSON.stringify(entries).replace(
    /-(?=-)|[*\u2028\u2029]/g,
    (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );
  const body = `faultline-layout ${LAYOUT_VERSION} ${json}`;
  const comment = style === "xml" ? `<!-- ${body} -->` : `// ${body}`;
  if (range) return [{ range, text: comment }];
  return [insertAt(text.length, `${text === "" || text.endsWith("\n") ? "" : "\n"}${comment}\n`)];
}
