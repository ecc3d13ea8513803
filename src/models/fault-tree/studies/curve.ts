// The times at which a tree's curve is computed.
import type { Series } from "../../../core/drawing/line-chart.ts";
import type { ProbabilityFormula, TreeElement, Value } from "../model/tree.ts";
import { evaluate } from "../model/values/index.ts";

/** A draft will do. */
type Tree = { readonly elements: readonly TreeElement<Value, unknown>[] };
type Call = ProbabilityFormula<Value> & { kind: "call" };

const STEPS = 40;
/** Each test takes two points. */
const MOST_TESTS = 600;
/** More teeth than this, side by side, run together into a block. */
const MOST_TEETH = 30;

function callsIn(formula: ProbabilityFormula<Value>): Call[] {
  return formula.kind === "call" ? [formula, ...formula.operands.flatMap(callsIn)] : [];
}

function callsOf({ elements }: Tree): Call[] {
  return elements.flatMap((event) =>
    event.role === "event" && event.lifetime.kind === "formula" ? callsIn(event.lifetime.formula) : [],
  );
}

/** Whether formulas bring failed events back. The top's probability at a time is then its unavailability. */
export function hasRestoringFormulas(tree: Tree): boolean {
  return callsOf(tree).some(({ operator }) => operator === "periodic-test" || operator === "GLM");
}

function testSchedules(tree: Tree): { period: number; first: number }[] {
  const schedules = callsOf(tree).flatMap(({ operator, operands }) => {
    if (operator !== "periodic-test") return [];
    const [, period = 0, first = 0] = operands.map((one) => (one.kind === "value" ? evaluate(one.value) : undefined));
    return period > 0 ? [[`${period} ${first}`, { period, first }] as const] : [];
  });
  return [...new Map(schedules).values()];
}

/**
 * Up to twice the mission time: evenly or, for a logarithmic axis, over the four decades before it too. Even steps would
 * alias the sawtooth of periodic tests, so the peak and the foot of each tooth are added. Where there are too many teeth
 * for that, the curve keeps to those around the mission time, and `isCropped`.
 */
export function curveTimesFor(tree: Tree, time: number, isLog: boolean): { times: number[]; isCropped: boolean } {
  const share = (step: number): number => (isLog ? 10 ** ((step - 37) / 10) : step / (STEPS / 2));
  const grid = Array.from({ length: STEPS + 1 }, (_, step) =>
    share(step) === 1 ? time : Number((time * share(step)).toPrecision(6)),
  );
  const schedules = testSchedules(tree);
  const [start, end] = [grid[0], grid[STEPS]];
  const shortest = Math.min(...schedules.map(({ period }) => period));
  const testsWithin = (reach: number): number[] | undefined => {
    const [from, to] = [Math.max(start, time - reach), Math.min(end, time + reach)];
    const tests = new Set<number>();
    for (const { period, first } of schedules) {
      const skipped = Math.max(0, Math.ceil((from - first) / period));
      const count = Math.floor((to - first) / period) - skipped + 1;
      if (count > MOST_TESTS) return undefined;
      for (let i = 0; i < count; i++) tests.add(first + (skipped + i) * period);
      if (tests.size > MOST_TESTS) return undefined;
    }
    return [...tests];
  };
  let reach = time;
  let tests = testsWithin(reach);
  for (; !tests; tests = testsWithin(reach)) reach /= 2;
  const teeth = tests.flatMap((test) => [test, Number((test + shortest / 1000).toPrecision(12))]);
  const shown = grid.filter((at) => reach === time || Math.abs(at - time) <= reach);
  return { times: [...new Set([...shown, ...teeth])].sort((a, b) => a - b), isCropped: reach < time };
}

/**
 * A curve at `curveTimesFor` whose teeth are too dense to tell apart, as the band from their feet to their peaks. On a
 * logarithmic axis the first teeth are wide, and stay. Undefined if the curve can be drawn as it is.
 */
export function envelopeOf(tree: Tree, curve: Series, isLog: boolean): Series | undefined {
  const { points } = curve;
  if (points.length === 0 || curve.band?.length) return undefined;
  const [start, end] = [points[0][0], points[points.length - 1][0]];
  const dense = testSchedules(tree).filter(({ period }) => end - start > MOST_TEETH * period);
  if (dense.length === 0) return undefined;
  // A window of twice the longest such period holds a whole tooth of each, wherever it starts.
  const width = 2 * Math.max(...dense.map(({ period }) => period));
  const from = isLog ? Math.max(start, (MOST_TEETH / 12) * width) : start;
  const count = Math.floor((end - from) / width);
  const windows = Array.from({ length: count }, (): number[] => []);
  for (const [x, y] of points) if (x >= from) windows[Math.min(count - 1, Math.floor((x - from) / width))].push(y);
  const rowAt = (x: number, window: number[]): [number, number, number] => [
    x,
    Math.min(...window),
    Math.max(...window),
  ];
  const band = [...windows.map((window, i) => rowAt(from + i * width, window)), rowAt(end, windows[count - 1])];
  // Low teeth only thicken the line, and their band would be too thin to see.
  const peak = Math.max(...points.map(([, y]) => y));
  if (band.every(([, low, high]) => high - low <= peak / 10)) return undefined;
  return { ...curve, points: points.filter(([x]) => x < from), band };
}
