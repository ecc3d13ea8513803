import { diffArrays } from "diff";

export interface DiffLine {
  readonly text: string;
  /** Which of the two texts has the line. */
  readonly side: "before" | "after" | "both";
}

// The time grows with the square of this. Past it, the texts are shown as removed and added whole.
const MAX_CHANGED_LINES = 2000;

/** Both texts as one list of lines. */
export function diffLines(beforeText: string, afterText: string): DiffLine[] {
  const [before, after] = [beforeText.split("\n"), afterText.split("\n")];
  const changes = diffArrays(before, after, { maxEditLength: MAX_CHANGED_LINES }) ?? [
    { value: before, removed: true, added: false },
    { value: after, removed: false, added: true },
  ];
  return changes.flatMap(({ value, removed, added }) =>
    value.map((text): DiffLine => ({ text, side: removed ? "before" : added ? "after" : "both" })),
  );
}
