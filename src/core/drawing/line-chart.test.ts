import { expect, test } from "vitest";
import { type ChartSpec, lineChart } from "./line-chart.ts";
import { toSvg } from "./svg.ts";

function chartOf(ys: number[], log: boolean) {
  const spec: ChartSpec = {
    x: { title: "t" },
    y: { title: "p", log },
    series: [{ name: "p", points: ys.map((y, x) => [x, y]) }],
  };
  return lineChart(spec, 400, 240);
}

const yLabels = (chart) =>
  chart.shapes.filter((shape) => shape.kind === "text" && shape.anchor === "end").map((shape) => shape.text);

test("a logarithmic axis names tiny decades", () => {
  expect(yLabels(chartOf([0, 1e-15, 1e-12], true))).toEqual(["1e-15", "1e-14", "1e-13", "1e-12"]);
});

test("ticks near 1 are told apart", () => {
  const labels = yLabels(chartOf([0.999998, 1], false));
  expect(new Set(labels).size).toBe(labels.length);
  expect(labels.length).toBeGreaterThan(2);
});

test.each([[[]], [[0, 0]], [[Number.POSITIVE_INFINITY, 1]], [[Number.NaN]]])(
  "%j draws without a broken number",
  (ys) => {
    for (const log of [false, true]) expect(toSvg(chartOf(ys, log), "")).not.toMatch(/NaN|Infinity/);
  },
);
