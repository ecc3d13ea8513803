import type { Range } from "../../../core/source/range.ts";
import type { Inspection } from "../../../models/confidentiality/inspect.ts";
import type { Session } from "../../../models/confidentiality/play/session.ts";
import { rangesOf } from "../../../models/confidentiality/play/snapshot.ts";
import type { Decoration } from "../../editor/language.ts";

const LEVEL_CLASSES = new Map([
  ["low variable", "mt-low"],
  ["high variable", "mt-high"],
]);

/** Tells low from high variables, and puts the threads' numbers in the margin. */
export function textDecorations({ symbols, threadMarks }: Inspection): Decoration[] {
  const levels = symbols.flatMap(({ kind, definition, references }) => {
    const className = LEVEL_CLASSES.get(kind);
    return className ? [definition, ...references].map((range) => ({ range, className })) : [];
  });
  return [...levels, ...threadMarks.map(({ range, text }) => ({ range, margin: text }))];
}

/** Where each run stands. */
export function runDecorations({ system, runs, timeline }: Session, tick: number): Decoration[] {
  return runs.flatMap(({ states }, side) =>
    rangesOf(system, states[timeline.progress[side][tick]]).map((range) => ({ range, className: `mt-at-${side + 1}` })),
  );
}

/** The statements that the runs have just executed. The editor marks them, and scrolls to keep up. */
export function lastExecuted({ system, runs, timeline }: Session, tick: number): Range[] {
  return runs.flatMap(({ states, moves }, side) => {
    const count = timeline.progress[side][tick];
    const move = moves[count - 1];
    const hasMoved = count > timeline.progress[side][tick - 1];
    return hasMoved && typeof move === "number" ? [system.sourceOf(states[count - 1], move).range] : [];
  });
}
