import type { Context } from "../runtime/context.ts";
import { functionLimit } from "./function-limit.ts";
import {
  content,
  degreeIn,
  divideExactly,
  foldIntegers,
  fromCoefficients,
  largerMagnitude,
  magnitude,
  mainVariable,
  mapIntegers,
  multiply,
  type Polynomial,
  splitContent,
  substitute,
  subtract,
  variablesOf,
} from "./polynomial.ts";

/** Below 2^26, so that a product of two residues is exact in a double. */
const PRIME = 67108859;
const BIG_PRIME = BigInt(PRIME);
/** Euclid's algorithm takes seconds on integers beyond this. */
const LARGEST_IMAGE = 1n << 400_000n;

/** The value that stands in for a variable. Any would do: an unlucky one costs time, never the answer. */
function sampleOf(index: number): number {
  return (Math.imul(index + 1, 0x9e3779b1) >>> 7) + 3;
}

/** `p` modulo the prime, as a polynomial in the variable `kept`, with samples for all others. */
function imageOf(p: Polynomial, kept: number): number[] {
  const image: number[] = [];
  const visit = (part: Polynomial, power: number, weight: number): void => {
    if (typeof part === "bigint") {
      while (image.length <= power) image.push(0);
      image[power] = (image[power] + weight * (Number(part % BIG_PRIME) + PRIME)) % PRIME;
      return;
    }
    const sample = part.variable === kept ? 1 : sampleOf(part.variable);
    for (let i = 0, scale = weight; i < part.coefficients.length; i++, scale = (scale * sample) % PRIME) {
      visit(part.coefficients[i], part.variable === kept ? i : power, scale);
    }
  };
  visit(p, 0, 1);
  return trimmed(image);
}

function trimmed(image: number[]): number[] {
  while (image.at(-1) === 0) image.pop();
  return image;
}

function imagesAreCoprime(first: readonly number[], second: readonly number[]): boolean {
  let [a, b] = [[...first], [...second]];
  while (b.length > 0) {
    while (a.length >= b.length) {
      const [scale, opposite, shift] = [b[b.length - 1], PRIME - a[a.length - 1], a.length - b.length];
      for (let i = 0; i < a.length; i++) a[i] = (a[i] * scale + (i < shift ? 0 : opposite * b[i - shift])) % PRIME;
      trimmed(a);
    }
    [a, b] = [b, a];
  }
  return a.length === 1;
}

/**
 * Finds the common divisors of one polynomial with many others. Most are coprime to it, which their images modulo a
 * prime prove at little cost. The result has content 1 and a positive leading coefficient. No argument is 0.
 */
export function commonDivisorsWith(p: Polynomial, context: Context): (other: Polynomial) => Polynomial {
  const images: number[][] = [];
  const isAbsentFromDivisor = (other: Polynomial, index: number): boolean => {
    const image = imageOf(other, index);
    images[index] ??= imageOf(p, index);
    return image.length === degreeIn(other, index) + 1 && imagesAreCoprime(images[index], image);
  };
  return (other) => {
    const shared = [...variablesOf(other)].filter((index) => !isAbsentFromDivisor(other, index));
    if (shared.length === 0) return 1n;
    const { primitive } = splitContent(other);
    if (divides(primitive, p, context)) return primitive;
    return divisorIn(shared, p, other, context) ?? splitContent(heuristicGcd(p, other, context)).primitive;
  };
}

function divides(divisor: Polynomial, p: Polynomial, context: Context): boolean {
  return divideExactly(p, divisor, context) !== undefined;
}

/** The common divisor, given that it holds only these variables: the others can then be small numbers. */
function divisorIn(shared: number[], a: Polynomial, b: Polynomial, context: Context): Polynomial | undefined {
  const others = [...variablesOf(a, variablesOf(b))].filter((index) => !shared.includes(index));
  const [first, second] = [a, b].map((p) =>
    others.reduce((rest, index) => substitute(rest, index, BigInt(2 + (sampleOf(index) % 97))), p),
  );
  if (first === 0n || second === 0n) return undefined;
  const { primitive } = splitContent(heuristicGcd(first, second, context));
  return divides(primitive, a, context) && divides(primitive, b, context) ? primitive : undefined;
}

function largestCoefficient(p: Polynomial): bigint {
  return foldIntegers(p, 0n, largerMagnitude);
}

function integerGcd(first: bigint, second: bigint, context: Context): bigint {
  let [a, b] = [magnitude(first), magnitude(second)];
  if (a > LARGEST_IMAGE && b > LARGEST_IMAGE) {
    throw functionLimit("a fraction is too large to cancel");
  }
  for (let step = 1; b !== 0n; step++) {
    if (step % 256 === 0) context.checkpoint();
    [a, b] = [b, a % b];
  }
  return a;
}

/**
 * The method of Char, Geddes and Gonnet: put a large integer for one variable, take the GCD there, and read the
 * polynomial off its digits. If that divides both, it is the GCD; and it does once the integer is large enough.
 */
function heuristicGcd(a: Polynomial, b: Polynomial, context: Context): Polynomial {
  if (a === 0n || b === 0n) return a === 0n ? b : a;
  if (typeof a === "bigint" && typeof b === "bigint") return integerGcd(a, b, context);
  const common = content(a, content(b));
  if (typeof a === "bigint" || typeof b === "bigint") return common;
  const [first, second] = [splitContent(a).primitive, splitContent(b).primitive];
  const index = Math.min(mainVariable(first), mainVariable(second));
  const sizes = [largestCoefficient(first), largestCoefficient(second)];
  const smaller = sizes[0] + sizes[1] - largerMagnitude(sizes[0], sizes[1]);
  for (let base = 2n * smaller + 1021n; ; base = base * 7919n + 1n) {
    context.checkpoint();
    const image = heuristicGcd(substitute(first, index, base), substitute(second, index, base), context);
    const { primitive } = splitContent(fromCoefficients(index, balancedDigits(image, base)));
    if (divides(primitive, first, context) && divides(primitive, second, context)) return multiply(primitive, common);
  }
}

function balancedDigits(value: Polynomial, base: bigint): Polynomial[] {
  const digits: Polynomial[] = [];
  const half = base / 2n;
  for (let rest = value; rest !== 0n; ) {
    const digit = mapIntegers(rest, (coefficient) => (((coefficient % base) + base + half) % base) - half);
    digits.push(digit);
    rest = mapIntegers(subtract(rest, digit), (coefficient) => coefficient / base);
  }
  return digits;
}
