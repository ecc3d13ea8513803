import type { ReactNode } from "react";
import type { ChartSpec } from "../../../../core/drawing/line-chart.ts";
import { formatNumber } from "../../../../core/format.ts";
import type { CostCurve, CurvePoint } from "../../../../models/fdctmc/synthesis/cost-curve.ts";
import { HEADROOM } from "../../../../models/fdctmc/synthesis/cost-curve.ts";
import { LineChart } from "../../../charts/line-chart.tsx";

interface CostPlotProps {
  readonly curve: CostCurve;
  readonly best: CurvePoint;
  readonly now?: CurvePoint;
  readonly isStale: boolean;
  readonly onPick: (delay: number) => void;
}

function specOf({ curve, best, now }: CostPlotProps): ChartSpec {
  const { event, low, high, points, present, minima } = curve;
  const [bestDelay, bestCost] = best;
  const isInView = ([delay, cost]: CurvePoint): boolean => delay >= low && delay <= high && Number.isFinite(cost);
  const others = minima.filter(([delay]) => !(Math.abs(delay / bestDelay - 1) < 0.01));
  const shownNow =
    now && isInView(now) && Math.abs(now[0] / bestDelay - 1) + Math.abs(now[1] / bestCost - 1) > 1e-4 ? [now] : [];
  const lowest = (line: readonly CurvePoint[] = points): number => Math.min(...line.map(([, cost]) => cost));
  const marked = Math.max(lowest(), ...[lowest(present)].filter(Number.isFinite), ...others.map(([, cost]) => cost));
  const top = Math.max(HEADROOM * marked, ...shownNow.map(([, cost]) => 1.1 * cost));
  const cut = (line: readonly CurvePoint[]): CurvePoint[] =>
    line.map(([delay, cost]) => [delay, cost <= top ? cost : Number.NaN]);
  const isNow = (delay: number): boolean =>
    shownNow.some(([x]) => Math.abs(Math.log(x / delay)) < 0.1 * Math.log(high / low));
  const bestLabel = `best ${formatNumber(bestDelay)}`;
  return {
    x: { title: `delay of ${event}`, log: true, domain: [low, high] },
    y: { title: "expected cost" },
    series: [
      { name: present ? "others at their best" : "cost", points: cut(points), paint: "accent" },
      ...(present ? [{ name: "others as now", points: cut(present), paint: "muted", dashed: true } as const] : []),
    ],
    marks: [
      ...others.map(([x, y]) => ({ x, y, label: isNow(x) ? "" : "local", paint: "muted" }) as const),
      ...shownNow.map(([x, y]) => ({ x, y, label: "now", paint: "series-2" }) as const),
      { x: isInView(best) ? bestDelay : undefined, y: bestCost, label: bestLabel, paint: "good" },
    ],
  };
}

export function CostPlot(props: CostPlotProps): ReactNode {
  const { curve, isStale, onPick } = props;
  return (
    <LineChart
      title={`Cost against the delay of ${curve.event}`}
      spec={specOf(props)}
      isStale={isStale}
      onPick={(delay) => onPick(Number(delay.toPrecision(3)))}
    />
  );
}
