/** Infinite and undefined values must be the same. */
export function isClose(
  actual: number | undefined,
  expected: number | undefined,
  relative: number,
  absolute = 0,
): boolean {
  if (actual === undefined || expected === undefined) return false;
  if (!Number.isFinite(expected)) return Object.is(actual, expected);
  return Math.abs(actual - expected) <= relative * Math.abs(expected) + absolute;
}
