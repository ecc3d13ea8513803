import type { Box } from "../../../core/drawing/shapes.ts";
import { secretVariables } from "../model.ts";
import type { Session } from "../play/session.ts";
import { threadPositions } from "../play/snapshot.ts";
import { type StepFacts, statementAt, stepFacts } from "../play/step-facts.ts";
import { stepWidth } from "./run-shapes.ts";

/** A tick of the player, or a stretch of them that is folded away. */
export type Row = { readonly tick: number; readonly folded?: number };

/** Up to this many ticks are all drawn. */
const MAX_UNFOLDED = 16;
const HEAD = 3;
const TAIL = 4;
/** In a longer run the ticks around the present one are drawn by the page, so that most steps move nothing. */
const PAGE = 30;
const OVERLAP = 3;

/**
 * The rows after the start. A long run shows its beginning, the steps up to each landmark and, once the player is
 * between those, the page that it is on. So the cost of a picture does not grow with the run.
 */
function rowsOf(last: number, present: number | undefined, landmarks: readonly number[]): Row[] {
  const spans = [[1, last <= MAX_UNFOLDED ? last : HEAD], ...[...landmarks, last].map((end) => [end - TAIL + 1, end])];
  if (present && !spans.some(([from, to]) => from <= present && present <= to)) {
    const first = present - (present % PAGE);
    spans.push([first - OVERLAP, first + PAGE + OVERLAP]);
  }
  const rows: Row[] = [];
  let next = 1;
  for (const [from, to] of spans.sort((a, b) => a[0] - b[0])) {
    if (from - next > 1) {
      rows.push({ tick: next, folded: from - next });
      next = from;
    }
    for (; next <= Math.min(to, last); next++) rows.push({ tick: next });
  }
  return rows;
}

const USUAL_WIDTH = 740;
const NARROW_WIDTH = 560;
const MIN_PITCH = 24;
/** A lane this wide is headed "thread 1", and not "t1". */
export const ROOMY_PITCH = 64;
const MAX_STEP_WIDTH = 250;
/** Of more threads than this, only those that move in the rows drawn get a lane. */
const MAX_IDLE_LANES = 6;
/** The lane of an explicit structure's steps. */
export const NO_THREAD = -1;

/** In a longer run the lanes' headings scroll away, so each step names its thread. */
const MAX_UNTAGGED = 12;

export function laneOf({ move }: StepFacts): number {
  return typeof move === "number" ? move : NO_THREAD;
}

/** The statement at which a run to an error stops. */
function failureOf({ kind, system, runs }: Session, text: string): StepFacts | undefined {
  const state = runs[0].states[runs[0].length];
  const failed = kind === "error" ? threadPositions(system, state).find(({ error }) => error) : undefined;
  if (!failed) return undefined;
  const { id, line, range, error } = failed;
  const statement = statementAt(text, range);
  return { move: id, statement, note: "fails", description: `thread ${id}, line ${line}, ${statement}: ${error}` };
}

/** Which steps of a session are drawn, and where across the picture its runs and lanes lie. */
export class RunLayout {
  readonly rows: readonly Row[];
  /** By run and by tick. */
  readonly steps: readonly ReadonlyMap<number, StepFacts>[];
  readonly lanes: readonly number[];
  readonly isNarrow: boolean;
  readonly cardHeight: number;
  /** The attacker's column reaches this far to each side of x = 0. */
  readonly half: number;
  readonly gap: number;
  readonly runWidth: number;
  readonly pitch: number;
  readonly failing?: StepFacts;

  constructor(session: Session, text: string, tick: number | undefined, width = USUAL_WIDTH) {
    const { runs, timeline, attack, system } = session;
    this.rows = rowsOf(timeline.progress[0].length - 1, tick, attack ? [timeline.ticks[attack.index]] : []);
    const isTagged = system.model.threads.length > 1 && timeline.progress[0].length > MAX_UNTAGGED;
    const factsOf = (side: number, count: number): StepFacts => {
      const facts = stepFacts(session, text, side, count);
      return isTagged ? { ...facts, statement: `t${facts.move}: ${facts.statement}` } : facts;
    };
    this.steps = timeline.progress.map((counts, side) => {
      const moving = this.rows.filter((row) => !row.folded && counts[row.tick] > counts[row.tick - 1]);
      return new Map(moving.map((row) => [row.tick, factsOf(side, counts[row.tick])]));
    });
    this.failing = failureOf(session, text);
    const all = [...this.steps.flatMap((steps) => [...steps.values()]), ...(this.failing ? [this.failing] : [])];
    const working = system.model.threads.filter(({ code }) => code.some((each) => each && !each.children));
    const idle = working.length <= MAX_IDLE_LANES ? working.map(({ id }) => id) : [];
    const lanes = [...new Set([...idle, ...all.map(laneOf)])];
    this.lanes = lanes.length > 0 ? lanes.sort((a, b) => a - b) : [NO_THREAD];

    this.isNarrow = width < NARROW_WIDTH;
    this.cardHeight = secretVariables(system.model).length > 0 ? 36 : 24;
    this.half = runs.length === 1 ? (this.isNarrow ? 70 : 95) : this.isNarrow ? 52 : 72;
    this.gap = this.isNarrow ? 12 : 26;
    // A run takes one step in a row, so where room is short its lanes may be narrower than its steps.
    const others = this.lanes.length - 1;
    const room = (width - 2 * this.half) / runs.length - this.gap - (this.isNarrow ? 0 : 12);
    const widths = all.map((step) => stepWidth(step, !this.isNarrow));
    const least = others * ROOMY_PITCH + 150 <= room ? ROOMY_PITCH : MIN_PITCH;
    const widest = Math.min(MAX_STEP_WIDTH, Math.max(96, ...widths), Math.max(96, room - others * least));
    this.pitch = Math.max(least, Math.min(widest + 8, (room - widest) / Math.max(1, others)));
    this.runWidth = Math.max(Math.min(room, 170), widest + others * this.pitch);
  }

  runX(side: number): number {
    return side === 0 ? -this.half - this.gap - this.runWidth : this.half + this.gap;
  }

  laneX(side: number, lane: number): number {
    return this.runX(side) + this.lanes.indexOf(lane) * this.pitch;
  }

  across(y: number, height: number): Box {
    const margin = this.isNarrow ? 0 : 12;
    const x = this.runX(0) - margin;
    return { x, y, width: this.steps.length > 1 ? -2 * x : this.half + margin - x, height };
  }

  columnBox(y: number): Box {
    return { x: 3 - this.half, y, width: 2 * this.half - 6, height: this.cardHeight };
  }
}
