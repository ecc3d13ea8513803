/** A tick of the player, or a stretch of them that is folded away. */
export type Row = { readonly tick: number; readonly folded?: number };

/** Up to this many ticks are all drawn. */
const MAX_UNFOLDED = 16;
const HEAD = 3;
const TAIL = 4;
/** In a longer run the ticks around the present one are drawn by the page, so that most steps move nothing. */
const PAGE = 30;
const OVERLAP = 3;

/**
 * The rows after the start. A long run shows its beginning, the steps up to each landmark and, once the player is
 * between those, the page that it is on. So the cost of a picture does not grow with the run.
 */
export function rowsOf(last: number, present: number | undefined, landmarks: readonly number[]): Row[] {
  const spans = [[1, last <= MAX_UNFOLDED ? last : HEAD], ...[...landmarks, last].map((end) => [end - TAIL + 1, end])];
  if (present && !spans.some(([from, to]) => from <= present && present <= to)) {
    const first = present - (present % PAGE);
    spans.push([first - OVERLAP, first + PAGE + OVERLAP]);
  }
  const rows: Row[] = [];
  let next = 1;
  for (const [from, to] of spans.sort((a, b) => a[0] - b[0])) {
    if (from - next > 1) {
      rows.push({ tick: next, folded: from - next });
      next = from;
    }
    for (; next <= Math.min(to, last); next++) rows.push({ tick: next });
  }
  return rows;
}
