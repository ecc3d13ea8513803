import { expect, test } from "vitest";
import { readTreeDocument } from "../formats/read.ts";
import { curveTimesFor, envelopeOf } from "./curve.ts";

const [RATE, PERIOD] = [1e-4, 100];
const { draft } = readTreeDocument(`<opsa-mef><define-fault-tree name="F">
  <define-gate name="T"><basic-event name="A"/></define-gate>
  <define-basic-event name="A"><periodic-test>
    <float value="${RATE}"/><float value="${PERIOD}"/><float value="${PERIOD}"/><system-mission-time/>
  </periodic-test></define-basic-event>
</define-fault-tree></opsa-mef>`);

function sawtooth(time, isLog) {
  const sinceTest = (at) => (at === 0 ? 0 : at % PERIOD || PERIOD);
  return {
    name: "down",
    points: curveTimesFor(draft, time, isLog).times.map((at) => [at, -Math.expm1(-RATE * sinceTest(at))]),
  };
}

test("a few teeth are drawn as they are", () => {
  expect(envelopeOf(draft, sawtooth(1000, false), false)).toBeUndefined();
});

test.each([
  [10_025, false],
  [10_025, true],
  [1e6, false],
  [1e6, true],
])("many teeth up to %d become the band from foot to peak (logarithmic: %s)", (time, isLog) => {
  const curve = sawtooth(time, isLog);
  const { points, band } = envelopeOf(draft, curve, isLog);
  expect(points.filter(([at]) => at > 5 * PERIOD)).toEqual([]);
  expect(band.at(-1)[0]).toBe(curve.points.at(-1)[0]);
  for (const [, low, high] of band.slice(1)) {
    expect(low).toBeLessThan(2e-5);
    expect(high).toBeCloseTo(-Math.expm1(-RATE * PERIOD), 12);
  }
});

test("teeth that are low beside the curve leave it a line", () => {
  const points = sawtooth(10_025, false).points.map(([at, down]) => [at, 0.5 + down]);
  expect(envelopeOf(draft, { name: "down", points }, false)).toBeUndefined();
});
