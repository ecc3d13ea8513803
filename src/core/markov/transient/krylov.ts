import type { Context } from "../../runtime/context.ts";
import type { Automaton } from "../model/automaton.ts";
import { type Observer, observed } from "./observer.ts";
import { addScaled, FAINT, MOST_ITERATIONS, orthogonalize, Resolvent } from "./resolvent.ts";

const MOST_VECTORS = 72;
/** The sums are compared after each so many more vectors. */
const STRIDE = 4;
const TOLERANCE = 2e-10;
/** A sum below this share of its scale has died away, and has only absolute accuracy. */
const FAR_TAIL = 1e-3;
/** One space serves the times from this many of its means to `RANGE` times as many. */
const LEAST_MEANS = 4;
const RANGE = 3;

type Matrix = Float64Array[];

/** What is kept of a Krylov space: the resolvent within it, by columns, and the sums of each vector. */
interface Projection {
  readonly mean: number;
  readonly columns: Float64Array[];
  readonly sums: Float64Array[];
  readonly scales: Float64Array;
}

/**
 * The distribution over time of a large stiff chain with cycles, by Arnoldi's method on the resolvent (shift and invert).
 * The count of vectors does not grow with the stiffness. The error is estimated by comparing ever larger spaces.
 */
export class Krylov {
  private readonly automaton: Automaton;
  private readonly observer: Observer;
  private readonly start: Float64Array;
  private readonly projections = new Map<number, Projection | undefined>();

  constructor(automaton: Automaton, observer: Observer, start: Float64Array) {
    this.automaton = automaton;
    this.observer = observer;
    this.start = start;
  }

  /** Undefined where the method cannot vouch for the sums, or has no room. */
  at(time: number, context: Context, keepsTails: boolean): Float64Array | undefined {
    const { size, targets } = this.automaton;
    if (8 * size * (MOST_VECTORS + MOST_ITERATIONS + 8) + 24 * targets.length > context.limits.memoryBytes)
      return undefined;
    const range = Math.floor(Math.log(time) / Math.log(RANGE));
    const known = this.projections.get(range);
    if (!known && this.projections.has(range)) return undefined;
    let sums = known && settledSums(known, time);
    if (!sums) {
      // Once a second time of the range is asked for, more will be.
      const times = known ? [time, RANGE ** range, RANGE ** (range + 1)] : [time];
      const projection = this.project(RANGE ** range / LEAST_MEANS, times, context);
      this.projections.set(range, projection);
      sums = projection && settledSums(projection, time);
    }
    const scales = this.projections.get(range)?.scales;
    if (!sums || !scales || (keepsTails && sums.some((sum, i) => sum < FAR_TAIL ** 2 * scales[i]))) return undefined;
    return sums.map((sum, i) => (sum > TOLERANCE * FAR_TAIL * scales[i] ? sum : 0));
  }

  private project(mean: number, times: readonly number[], context: Context): Projection | undefined {
    const { automaton, observer, start } = this;
    const resolvent = new Resolvent(automaton, mean, start);
    const { scale } = resolvent;
    const scaledStart = (): Float64Array => start.map((mass, state) => (mass > 0 ? mass / scale[state] : 0));
    const rough = resolvent.apply(scaledStart(), context);
    if (!rough) return undefined;
    resolvent.fit(rough);
    const basis = [scaledStart()];
    const [length] = orthogonalize(basis[0], []);
    const sumsOf = (vector: Float64Array): Float64Array =>
      observed(
        observer,
        vector.map((share, state) => share * scale[state] * length),
      );
    const projection: Projection = {
      mean,
      columns: [],
      sums: [],
      scales: observed(
        observer,
        scale.map((share) => (share > 1e20 * FAINT ? share : 0)),
      ),
    };
    while (basis.length <= MOST_VECTORS) {
      context.progress({ phase: "Solving over time", done: basis.length });
      const next = resolvent.apply(basis[basis.length - 1], context);
      if (!next) return undefined;
      projection.sums.push(sumsOf(basis[basis.length - 1]));
      projection.columns.push(orthogonalize(next, basis, 2));
      basis.push(next);
      const isDue = projection.columns.length % STRIDE === 0 || isInvariant(projection);
      if (isDue && times.every((time) => settledSums(projection, time))) return projection;
    }
    return undefined;
  }
}

function isInvariant({ columns }: Projection): boolean {
  return columns[columns.length - 1][columns.length] < 1e-15;
}

/** The sums at a time, if smaller spaces give the same. */
function settledSums(projection: Projection, time: number): Float64Array | undefined {
  const { columns, scales } = projection;
  if (isInvariant(projection)) return sumsIn(projection, columns.length, time);
  if (columns.length <= 2 * STRIDE) return undefined;
  const sums = sumsIn(projection, columns.length, time);
  const agrees = (fewer: number): boolean =>
    sumsIn(projection, columns.length - fewer, time).every(
      (sum, i) => Math.abs(sum - sums[i]) <= TOLERANCE * (Math.abs(sums[i]) + FAR_TAIL * scales[i]) * fewer,
    );
  return agrees(STRIDE) && agrees(1) ? sums : undefined;
}

const SQUARINGS = 9;
/** Of exp(-w / (1 - w)) in powers of w: the differences of Laguerre's polynomials at 1. Their sum is nearly 0. */
const SERIES = [1, -1, -1 / 2, -1 / 6, 1 / 24, 19 / 120, 151 / 720, 1091 / 5040];

/**
 * With H for the resolvent, the generator is (I - H⁻¹) / mean. H is nearly singular, so it is never inverted: a short step
 * is a series in w = I - E, where E is the implicit Euler step, and w = (H - B)⁻¹(-B) with B = step·(H - I) / mean.
 */
function sumsIn({ mean, columns, sums }: Projection, size: number, time: number): Float64Array {
  const step = time / mean / 2 ** SQUARINGS;
  const matrixOf = (entry: (row: number, column: number) => number): Matrix =>
    Array.from({ length: size }, (_, row) => new Float64Array(size).map((__, column) => entry(row, column)));
  const h = (row: number, column: number): number => columns[column][row] ?? 0;
  const minusB = matrixOf((row, column) => step * (+(row === column) - h(row, column)));
  const w = solved(
    matrixOf((row, column) => h(row, column) + minusB[row][column]),
    minusB,
  );
  let power = matrixOf(() => 0);
  for (const coefficient of SERIES.toReversed()) {
    power = product(power, w);
    for (let i = 0; i < size; i++) power[i][i] += coefficient;
  }
  for (let i = 0; i < SQUARINGS; i++) power = product(power, power);
  const result = new Float64Array(sums[0].length);
  for (let i = 0; i < size; i++) addScaled(result, power[i][0], sums[i]);
  return result;
}

function product(left: Matrix, right: Matrix): Matrix {
  return left.map((row) => {
    const sum = new Float64Array(row.length);
    for (let i = 0; i < row.length; i++) if (row[i] !== 0) addScaled(sum, row[i], right[i]);
    return sum;
  });
}

/** Gaussian elimination with pivoting, for a Hessenberg matrix. It uses up both arguments. */
function solved(left: Matrix, right: Matrix): Matrix {
  const size = left.length;
  for (let i = 0; i + 1 < size; i++) {
    if (Math.abs(left[i + 1][i]) > Math.abs(left[i][i])) {
      for (const rows of [left, right]) [rows[i], rows[i + 1]] = [rows[i + 1], rows[i]];
    }
    const factor = -left[i + 1][i] / left[i][i];
    for (const rows of [left, right]) addScaled(rows[i + 1], factor, rows[i]);
  }
  for (let i = size - 1; i >= 0; i--) {
    for (let j = i + 1; j < size; j++) addScaled(right[i], -left[i][j], right[j]);
    right[i] = right[i].map((entry) => entry / left[i][i]);
  }
  return right;
}
