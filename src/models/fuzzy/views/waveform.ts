import { type Paint, seriesPaint } from "../../../core/drawing/palette.ts";
import { fitText, type Picture, type Shape, textWidth } from "../../../core/drawing/shapes.ts";
import { attributeValue } from "../model.ts";
import { formatNumerator, type ShownRun } from "./run.ts";

export interface WaveformOptions {
  /** The step under the cursor. */
  readonly index: number;
  /** These attributes come first, and in colour. */
  readonly stressed: readonly number[];
  readonly width: number;
  readonly laneHeight: number;
}

export interface Waveform extends Picture {
  readonly stepAt: (x: number) => number;
}

interface Lane {
  readonly name: string;
  readonly numerator: (step: number) => number;
  readonly paint?: Paint;
}

/** The steps in view, and where each begins. */
interface Timeline {
  readonly steps: readonly number[];
  readonly pitch: number;
  readonly x: (step: number) => number;
}

const HEADER = 34;
const SIZE = 11;
const MIN_PITCH = 10;
const MAX_PITCH = 90;

function lanesOf({ model, steps }: ShownRun, stressed: readonly number[]): Lane[] {
  const order = [...new Set([...stressed, ...model.attributes.keys()])];
  const lanes = order.map(
    (attribute, rank): Lane => ({
      name: model.attributes[attribute].name,
      numerator: (step) => attributeValue(model, steps[step].state, attribute),
      paint: rank < stressed.length ? seriesPaint(rank) : undefined,
    }),
  );
  const isGraded = steps.some(({ degree }) => degree < model.terms.one);
  return isGraded ? [...lanes, { name: "step degree", numerator: (step) => steps[step].degree }] : lanes;
}

/** A long run turns by pages, so that the picture stands still while the cursor moves. */
function timelineOf(length: number, index: number, left: number, room: number): Timeline {
  const page = Math.min(length, Math.max(1, Math.floor(room / MIN_PITCH)));
  const first = Math.min(index - (index % page), length - page);
  const pitch = Math.min(MAX_PITCH, room / page);
  return {
    steps: Array.from({ length: page }, (_, i) => first + i),
    pitch,
    x: (step) => left + (step - first) * pitch,
  };
}

function drawLane(
  { numerator, paint }: Lane,
  { steps, x }: Timeline,
  top: number,
  height: number,
  one: number,
): Shape[] {
  const base = top + height - 2;
  const y = (step: number): number => base - ((height - 5) * numerator(step)) / one;
  const [left, right] = [x(steps[0]), x(steps[steps.length - 1] + 1)];
  const line = `M${left} ${y(steps[0])}${steps.map((step) => `V${y(step)}H${x(step + 1)}`).join("")}`;
  return [
    { kind: "path", d: `M${left} ${base}H${right}`, stroke: "line" },
    { kind: "path", d: `${line}V${base}H${left}Z`, fill: paint ?? "wire", opacity: 0.16 },
    { kind: "path", d: line, stroke: paint ?? "wire", strokeWidth: paint ? 1.7 : 1.2 },
  ];
}

/** One box for each stay in a location. */
function drawLocations({ model, steps: all }: ShownRun, { steps, x }: Timeline): Shape[] {
  const entries = steps.filter((step, i) => i === 0 || all[step].state[0] !== all[step - 1].state[0]);
  return entries.flatMap((step, i): Shape[] => {
    const width = x(entries[i + 1] ?? steps[steps.length - 1] + 1) - x(step) - 2;
    const text = width < 16 ? "" : fitText(model.locations[all[step].state[0]].name, width - 2, 10);
    return [
      { kind: "rect", x: x(step) + 1, y: 17, width, height: 15, radius: 3, fill: "raised", stroke: "line" },
      { kind: "text", x: x(step) + 1 + width / 2, y: 25, text, size: 10 },
    ];
  });
}

/** The loop and the limiting step, each with its name in the top row. */
function drawMarks({ loop, bottleneck }: ShownRun, { steps, x, pitch }: Timeline, height: number): Shape[] {
  const end = steps[steps.length - 1] + 1;
  const shapes: Shape[] = [];
  if (loop && loop.start < end) {
    const left = x(Math.max(loop.start, steps[0]));
    shapes.push(
      { kind: "rect", x: left, y: 0, width: x(end) - left, height, fill: "accent", opacity: 0.06 },
      { kind: "path", d: `M${left} 0V${height}`, stroke: "accent", dash: "3 3" },
      { kind: "text", x: left + 3, y: 8, text: "↻ loop", size: 10, anchor: "start", fill: "accent", bold: true },
    );
  }
  if (bottleneck && steps.includes(bottleneck.step)) {
    const box = { x: x(bottleneck.step), y: 15.5, width: pitch, height: height - 16 };
    const shift = bottleneck.step === loop?.start ? 44 : 3;
    shapes.push(
      { kind: "rect", ...box, radius: 3, stroke: "danger", strokeWidth: 1.5 },
      { kind: "text", x: box.x + shift, y: 8, text: "limit", size: 10, anchor: "start", fill: "danger", bold: true },
    );
  }
  return shapes;
}

/** One lane for each attribute, from 0 at its foot to 1 at its top, with the values at the cursor on the left. */
export function drawWaveform(run: ShownRun, { index, stressed, width, laneHeight }: WaveformOptions): Waveform {
  const { model } = run;
  const lanes = lanesOf(run, stressed);
  const nameWidth = Math.min(110, Math.max(24, ...lanes.map(({ name }) => textWidth(name, SIZE) + 4)));
  const left = nameWidth + textWidth(`${model.terms.one}/${model.terms.one}`, SIZE) + 16;
  const timeline = timelineOf(run.steps.length, index, left, Math.max(MIN_PITCH, width - left - 28));
  const { steps, pitch, x } = timeline;
  const height = HEADER + lanes.length * laneHeight;
  const rows = lanes.flatMap((lane, rank): Shape[] => {
    const top = HEADER + rank * laneHeight;
    const label = { kind: "text", y: top + laneHeight / 2, size: SIZE, bold: lane.paint !== undefined } as const;
    return [
      { ...label, x: 0, text: fitText(lane.name, nameWidth, SIZE), anchor: "start", fill: lane.paint ?? "muted" },
      { ...label, x: left - 8, text: formatNumerator(model, lane.numerator(index)), anchor: "end" },
      ...drawLane(lane, timeline, top, laneHeight, model.terms.one),
    ];
  });
  const cursor: Shape = {
    kind: "rect",
    x: x(index),
    y: 16,
    width: pitch,
    height: height - 16,
    fill: "accent",
    opacity: 0.16,
  };
  return {
    frame: { x: 0, y: 0, width, height },
    shapes: [...drawLocations(run, timeline), cursor, ...rows, ...drawMarks(run, timeline, height)],
    stepAt: (at) => steps[Math.max(0, Math.min(steps.length - 1, Math.floor((at - left) / pitch)))],
  };
}
