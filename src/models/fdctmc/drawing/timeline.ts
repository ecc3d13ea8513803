import { fitText, type Picture, type Shape } from "../../../core/drawing/shapes.ts";
import { formatNumber } from "../../../core/format.ts";
import { NONE } from "../model.ts";
import type { Moment } from "../states/timed-run.ts";
import type { Drawing } from "./automata.ts";
import { stateWords } from "./elements.ts";
import { clockPaint } from "./model-graph.ts";

const ROW = 18;
const AXIS = 16;
const TEXT = 10.5;
const MAX_ROWS = 4;
/** The last state of a run has no end, and gets this much of the width. */
const LAST_WIDTH = 64;

export interface Timeline extends Picture {
  readonly xOf: (time: number) => number;
}

/** A row of stays for each of the first few variables, and a mark wherever a clock rings. */
export function timelineOf(drawing: Drawing, run: readonly Moment[], width: number): Timeline {
  const { model, automata } = drawing;
  const located = automata.flatMap(({ location }) => location?.index ?? []);
  const rows = [...new Set([...located, ...model.variables.keys()])].slice(0, MAX_ROWS);
  const [begin, end] = [run[0].time, run[run.length - 1].time];
  const xOf = (time: number): number =>
    1 + (end > begin ? ((time - begin) / (end - begin)) * (width - LAST_WIDTH - 2) : 0);
  const words = run.map(({ values }) => stateWords(drawing, values));
  const stays = rows.flatMap((variable, row) => {
    const starts = [...run.keys()].filter((i) => i === 0 || words[i][variable] !== words[i - 1][variable]);
    return starts.flatMap((start, i): Shape[] => {
      const x = xOf(run[start].time);
      const room = (i + 1 < starts.length ? xOf(run[starts[i + 1]].time) : width - 1) - x;
      const text = room > 22 ? fitText(words[start][variable], room - 6, TEXT) : "";
      return [
        { kind: "rect", x, y: row * ROW + 1, width: room, height: ROW - 2, radius: 3, fill: "raised", stroke: "wire" },
        { kind: "text", x: x + room / 2, y: (row + 0.5) * ROW, text, size: TEXT },
      ];
    });
  });
  const bottom = rows.length * ROW;
  const rings = run.slice(1).flatMap(({ via, time }): Shape[] => {
    if (!via || via.clock === NONE) return [];
    return [{ kind: "path", d: `M${xOf(time)} ${bottom}l4 6h-8z`, fill: clockPaint(model, via.clock) }];
  });
  const label = { kind: "text", y: bottom + AXIS / 2 + 2, size: TEXT, fill: "muted", anchor: "start" } as const;
  const axis: Shape[] = [
    { ...label, x: 1, text: formatNumber(begin) },
    ...(end > begin ? [{ ...label, x: xOf(end) + 7, text: formatNumber(end) }] : []),
  ];
  return { frame: { x: 0, y: 0, width, height: bottom + AXIS }, shapes: [...stays, ...rings, ...axis], xOf };
}
