import { formatNumber } from "../../../core/format.ts";
import { DIGITS } from "../../../models/fdctmc/drawing/figures.ts";
import type { Model } from "../../../models/fdctmc/model.ts";
import { DEFAULT_LOWEST_DELAY, type TimeoutRange, type TimeoutResult } from "../../../models/fdctmc/query.ts";
import type { Study } from "../../../models/fdctmc/study.ts";
import type { CostCurve } from "../../../models/fdctmc/synthesis/cost-curve.ts";
import { HEADROOM } from "../../../models/fdctmc/synthesis/cost-curve.ts";
import { type Block, table } from "../../content.ts";
import { chartBlock } from "../../pictures.ts";

function costPlot({ event, low, high, points, minima }: CostCurve, best: TimeoutResult): Block {
  const delay = best.timeouts[event];
  const top = HEADROOM * Math.max(Math.min(...points.map(([, cost]) => cost)), ...minima.map(([, cost]) => cost));
  const shown = points.map(([x, cost]) => [x, cost <= top ? cost : Number.NaN] as const);
  const mark = {
    x: delay >= low && delay <= high ? delay : undefined,
    y: best.cost,
    label: `best ${formatNumber(delay)}`,
  };
  return chartBlock(
    {
      x: { title: `delay of ${event}`, log: true, domain: [low, high] },
      y: { title: "expected cost" },
      series: [{ name: "cost", points: shown }],
      marks: [{ ...mark, paint: "good" }],
    },
    `The expected cost against the delay of ${event}, with any other timeouts at their best.`,
  );
}

export function timeoutBlocks(model: Model, tune: readonly TimeoutRange[], { best, curves }: Study): Block[] {
  if (!best) return [];
  const spell = (value: number | undefined): string =>
    value === undefined ? "not given" : formatNumber(value, DIGITS);
  const rows = tune.map(({ event, low = DEFAULT_LOWEST_DELAY, high = Infinity }) => [
    event,
    spell(model.events.find(({ name }) => name === event)?.value),
    Object.hasOwn(best.timeouts, event) && !best.unused.includes(event) ? spell(best.timeouts[event]) : "never set",
    `${spell(low)} to ${spell(high)}`,
  ]);
  return [
    table(["Timeout", "#In the model", "#Best", "#Range searched"], rows),
    ...curves.map((curve) => costPlot(curve, best)),
  ];
}
