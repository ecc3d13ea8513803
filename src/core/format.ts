/** A number for people: `digits` significant figures, no trailing zeros, and an exponent only where it is shorter. */
export function formatNumber(value: number, digits = 4): string {
  if (Number.isNaN(value)) return "undefined";
  if (!Number.isFinite(value)) return value > 0 ? "∞" : "-∞";
  const rounded = Number(value.toPrecision(digits));
  const size = Math.abs(rounded);
  if (size !== 0 && (size < 1e-3 || size >= 1e7)) return rounded.toExponential().replace("e+", "e");
  return String(size >= 10 ** digits ? Math.round(value) : rounded);
}

export function formatCount(count: number | bigint): string {
  // The first use of a locale loads its data, which takes 20 ms of a short command.
  const digits = String(count);
  return /^\d{1,15}$/.test(digits) ? digits.replace(/\B(?=(\d{3})+$)/g, ",") : count.toLocaleString("en-US");
}

/** "1 state", "2,048 states". */
export function plural(count: number, noun: string, nouns = `${noun}s`): string {
  return `${formatCount(count)} ${count === 1 ? noun : nouns}`;
}

export function formatSeconds(seconds: number): string {
  return seconds < 1 ? `${Math.max(1, Math.round(seconds * 1000))} ms` : `${formatNumber(seconds, 3)} s`;
}

/** Whether a text is a finite decimal number. Strict, unlike `Number`: "", "0x10" and "1,5" are not. */
export function isDecimal(text: string): boolean {
  return /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i.test(text) && Number.isFinite(Number(text));
}

/**
 * Shortens the numbers in a text that are a short decimal but for the rounding of a double, as programs write them:
 * 1.0000000000000009e-07 becomes 1e-7. Digits that mean something stay, and so does a number just short of 1.
 */
export function withoutNoise(text: string): string {
  return text.replace(/(?<![\p{L}\p{N}_.])\d+\.\d{12,}(e[+-]?\d+)?/giu, (written) => {
    const short = Number(Number(written).toPrecision(14));
    const isNoise = short === Number(short.toPrecision(10)) && short !== 1 && short !== 0 && Number.isFinite(short);
    return isNoise ? String(short) : written;
  });
}
