import { type ScaleContinuousNumeric, scaleLinear, scaleLog } from "d3-scale";
import { area, curveLinear, curveStepAfter, line } from "d3-shape";
import { formatNumber } from "../format.ts";
import { type Paint, seriesPaint } from "./palette.ts";
import { type Box, fitText, type Picture, type Shape, textWidth } from "./shapes.ts";

export interface Series {
  readonly name: string;
  /** In order of x. A point that the axis cannot show breaks the line. */
  readonly points: readonly (readonly [x: number, y: number])[];
  readonly band?: readonly (readonly [x: number, low: number, high: number])[];
  readonly paint?: Paint;
  readonly dashed?: boolean;
  /** Each value holds until the next. */
  readonly steps?: boolean;
}

export interface Axis {
  readonly title: string;
  readonly log?: boolean;
  /** By default, that of the data. */
  readonly domain?: readonly [number, number];
}

export interface ChartSpec {
  readonly x: Axis;
  readonly y: Axis;
  readonly series: readonly Series[];
  /** With both coordinates a dot, with one a line across the plot. */
  readonly marks?: readonly {
    readonly x?: number;
    readonly y?: number;
    readonly label?: string;
    readonly paint?: Paint;
  }[];
}

type Scale = ScaleContinuousNumeric<number, number>;

export interface Chart extends Picture {
  readonly plot: Box;
  readonly xScale: Scale;
  readonly yScale: Scale;
}

const SIZE = 10.5;
const LEGEND_ROW = 16;

function canShow(axis: Axis, value: number): boolean {
  return Number.isFinite(value) && (!axis.log || value > 0);
}

function scaleFor(axis: Axis, values: readonly number[]): Scale {
  const shown = values.filter((value) => canShow(axis, value));
  let [low, high] = axis.domain ?? [
    shown.reduce((a, b) => Math.min(a, b), Infinity),
    shown.reduce((a, b) => Math.max(a, b), -Infinity),
  ];
  if (!canShow(axis, low) || !canShow(axis, high)) [low, high] = axis.log ? [0.1, 1] : [0, 1];
  if (high - low <= Math.abs(high) * 1e-9)
    [low, high] = low === 0 ? [0, 1] : [low - Math.abs(low) / 2, high + Math.abs(high) / 2];
  return (axis.log ? scaleLog() : scaleLinear()).domain([low, high]).clamp(true);
}

function ticksOf(scale: Scale, axis: Axis, count: number): { value: number; text: string }[] {
  let values = scale.ticks(count);
  if (axis.log) {
    const leading = (value: number): string => value.toExponential(0)[0];
    const decades = values.filter((value) => leading(value) === "1");
    if (decades.length >= 2) values = decades;
    else if (values.length > count) values = values.filter((value) => "125".includes(leading(value)));
    values = values.filter((_, index) => index % Math.ceil(values.length / (count + 1)) === 0);
  }
  // Enough digits to tell neighbours apart, as on a curve that runs from 0.99998 to 1.
  const digits = [4, 7, 12].find((n) => new Set(values.map((value) => formatNumber(value, n))).size === values.length);
  return values.map((value) => ({ value, text: formatNumber(value, digits ?? 15) }));
}

function drawLegend(series: readonly Series[], width: number): { shapes: Shape[]; height: number } {
  const shapes: Shape[] = [];
  let [x, y] = [4, 8];
  for (const [index, { name, paint = seriesPaint(index), dashed }] of series.length > 1 ? series.entries() : []) {
    const text = fitText(name, width - 40, SIZE);
    const room = textWidth(text, SIZE) + 32;
    if (x > 4 && x + room > width) [x, y] = [4, y + LEGEND_ROW];
    shapes.push({ kind: "path", d: `M${x} ${y}h16`, stroke: paint, strokeWidth: 2, dash: dashed ? "5 3" : undefined });
    shapes.push({ kind: "text", x: x + 20, y, text, size: SIZE, anchor: "start" });
    x += room;
  }
  return { shapes, height: shapes.length > 0 ? y + 10 : 0 };
}

function drawSeries(spec: ChartSpec, xScale: Scale, yScale: Scale): Shape[] {
  return spec.series.flatMap(({ points, band = [], paint, dashed, steps }, index): Shape[] => {
    const stroke = paint ?? seriesPaint(index);
    const curve = steps ? curveStepAfter : curveLinear;
    const bandPath = area<readonly [number, number, number]>()
      .defined(([x, , high]) => canShow(spec.x, x) && canShow(spec.y, high))
      .x(([x]) => xScale(x))
      .y0(([, low]) => (canShow(spec.y, low) ? yScale(low) : yScale.range()[0]))
      .y1(([, , high]) => yScale(high))
      .curve(curve);
    const linePath = line<readonly [number, number]>()
      .defined(([x, y]) => canShow(spec.x, x) && canShow(spec.y, y))
      .x(([x]) => xScale(x))
      .y(([, y]) => yScale(y))
      .curve(curve);
    return [
      { kind: "path", d: bandPath(band) ?? "", fill: stroke, opacity: 0.22, isResult: true },
      {
        kind: "path",
        d: linePath(points) ?? "",
        stroke,
        strokeWidth: 2,
        dash: dashed ? "5 3" : undefined,
        isResult: true,
      },
    ];
  });
}

function drawMarks(spec: ChartSpec, plot: Box, xScale: Scale, yScale: Scale): Shape[] {
  return (spec.marks ?? []).flatMap(({ x, y, label = "", paint = "muted" }): Shape[] => {
    if ((x !== undefined && !canShow(spec.x, x)) || (y !== undefined && !canShow(spec.y, y))) return [];
    const point = { x: x === undefined ? plot.x + plot.width : xScale(x), y: y === undefined ? plot.y : yScale(y) };
    const isDot = x !== undefined && y !== undefined;
    const rule = x === undefined ? `M${plot.x} ${point.y}h${plot.width}` : `M${point.x} ${plot.y}v${plot.height}`;
    const isLeft = point.x + textWidth(label, SIZE) + 8 > plot.x + plot.width;
    const text = { x: point.x + (isLeft ? -6 : 6), y: point.y + (point.y < plot.y + 16 ? 9 : -9), text: label };
    return [
      isDot
        ? { kind: "circle", ...point, radius: 4, fill: paint, stroke: "surface", strokeWidth: 1.5, isResult: true }
        : { kind: "path", d: rule, stroke: paint, dash: "3 3" },
      {
        kind: "text",
        ...text,
        size: SIZE,
        anchor: isLeft ? "end" : "start",
        fill: paint,
        halo: "surface",
        isResult: isDot,
      },
    ];
  });
}

export function lineChart(spec: ChartSpec, width: number, height: number): Chart {
  const marks = spec.marks ?? [];
  const rows = spec.series.flatMap(({ points, band = [] }) => [...points, ...band]);
  const xScale = scaleFor(spec.x, [...rows.map(([x]) => x), ...marks.flatMap(({ x }) => x ?? [])]);
  const yScale = scaleFor(spec.y, [...rows.flatMap(([, ...ys]) => ys), ...marks.flatMap(({ y }) => y ?? [])]);
  const legend = drawLegend(spec.series, width);
  const [top, bottom] = [legend.height + 22, height - 32];
  const yCount = Math.max(2, Math.floor((bottom - top) / 32));
  if (!spec.y.domain) yScale.nice(yCount);
  const yTicks = ticksOf(yScale.range([bottom, top]), spec.y, yCount);
  const left = Math.max(16, ...yTicks.map(({ text }) => textWidth(text, SIZE))) + 10;
  // Half of the last tick's label overhangs the plot.
  const right = Math.max(16, Math.ceil(textWidth(formatNumber(xScale.domain()[1], 2), SIZE) / 2) + 1);
  const plot = { x: left, y: top, width: width - left - right, height: bottom - top };
  const xTicks = ticksOf(xScale.range([left, left + plot.width]), spec.x, Math.max(2, Math.floor(plot.width / 64)));
  const label = { kind: "text", size: SIZE, fill: "muted" } as const;
  const axes: Shape[] = [
    { kind: "path", d: yTicks.map(({ value }) => `M${left} ${yScale(value)}h${plot.width}`).join(""), stroke: "line" },
    {
      kind: "path",
      d: `M${left} ${bottom}h${plot.width}${xTicks.map(({ value }) => `M${xScale(value)} ${bottom}v4`).join("")}`,
      stroke: "wire",
    },
    ...yTicks.map(({ value, text }): Shape => ({ ...label, x: left - 6, y: yScale(value), text, anchor: "end" })),
    ...xTicks.map(({ value, text }): Shape => ({ ...label, x: xScale(value), y: bottom + 12, text })),
    { ...label, x: 2, y: top - 14, text: fitText(spec.y.title, width, SIZE), anchor: "start" },
    { ...label, x: left + plot.width / 2, y: height - 7, text: fitText(spec.x.title, plot.width, SIZE) },
  ];
  const shapes = [
    ...legend.shapes,
    ...axes,
    ...drawSeries(spec, xScale, yScale),
    ...drawMarks(spec, plot, xScale, yScale),
  ];
  return { frame: { x: 0, y: 0, width, height }, shapes, plot, xScale, yScale };
}
