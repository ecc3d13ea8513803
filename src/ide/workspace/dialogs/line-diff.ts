export interface DiffLine {
  readonly text: string;
  /** Which of the two texts has the line. */
  readonly side: "before" | "after" | "both";
}

// Past this, the changed middle is shown as removed and added whole.
const MAX_TABLE_CELLS = 4_000_000;

function marked(lines: readonly string[], side: DiffLine["side"]): DiffLine[] {
  return lines.map((text) => ({ text, side }));
}

/** Along a longest common subsequence. */
function align(before: readonly string[], after: readonly string[]): DiffLine[] {
  const width = after.length + 1;
  const cells = (before.length + 1) * width;
  const lines: DiffLine[] = [];
  let [i, j] = [0, 0];
  if (cells <= MAX_TABLE_CELLS) {
    const common = new Uint16Array(cells);
    for (let row = before.length - 1; row >= 0; row--) {
      for (let column = after.length - 1; column >= 0; column--) {
        const at = row * width + column;
        const isSame = before[row] === after[column];
        common[at] = isSame ? common[at + width + 1] + 1 : Math.max(common[at + width], common[at + 1]);
      }
    }
    while (i < before.length && j < after.length) {
      const at = i * width + j;
      const side = before[i] === after[j] ? "both" : common[at + width] >= common[at + 1] ? "before" : "after";
      lines.push({ text: side === "after" ? after[j] : before[i], side });
      if (side !== "after") i++;
      if (side !== "before") j++;
    }
  }
  return [...lines, ...marked(before.slice(i), "before"), ...marked(after.slice(j), "after")];
}

/** Both texts as one list of lines. */
export function diffLines(beforeText: string, afterText: string): DiffLine[] {
  const [before, after] = [beforeText.split("\n"), afterText.split("\n")];
  const shorter = Math.min(before.length, after.length);
  let head = 0;
  while (head < shorter && before[head] === after[head]) head++;
  let tail = 0;
  while (tail < shorter - head && before.at(-1 - tail) === after.at(-1 - tail)) tail++;
  return [
    ...marked(before.slice(0, head), "both"),
    ...align(before.slice(head, before.length - tail), after.slice(head, after.length - tail)),
    ...marked(before.slice(before.length - tail), "both"),
  ];
}
