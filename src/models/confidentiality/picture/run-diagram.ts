import type { Diagram, DiagramEdge, DiagramNode } from "../../../core/drawing/diagram.ts";
import type { Paint } from "../../../core/drawing/palette.ts";
import { arrowHead, at, type Box, LABEL_SIZE, type Shape, textWidth } from "../../../core/drawing/shapes.ts";
import { plural } from "../../../core/format.ts";
import { describeKnowledge, type Knowledge, knowledgeAt } from "../knowledge.ts";
import { formatStore, storeOf } from "../machine/system.ts";
import { secretVariables } from "../model.ts";
import { describeSight, isWaiting, type Session, titleOf } from "../play/session.ts";
import type { StepFacts } from "../play/step-facts.ts";
import { laneOf, NO_THREAD, ROOMY_PITCH, type Row, RunLayout } from "./run-layout.ts";
import {
  drawCard,
  drawStep,
  drawTitle,
  LOW,
  label,
  MARKER,
  RUN_PAINTS,
  STEP_HEIGHT,
  type StepLook,
  stepWidth,
} from "./run-shapes.ts";

export interface RunDiagramOptions {
  /** The text that the session runs. */
  readonly text: string;
  /** Where the player is. Left out, all steps are drawn as taken. */
  readonly tick?: number;
  /** By run. An attack has its own. */
  readonly knowledge?: readonly (readonly Knowledge[] | undefined)[];
  /** The width to keep to, as far as the lanes allow. */
  readonly width?: number;
}

export interface RunDiagram extends Diagram {
  /** By node: the tick at which it happens. */
  readonly ticks: ReadonlyMap<string, number>;
  /** The nodes of the present tick, the most important first. */
  readonly present: readonly string[];
}

const TITLE_HEIGHT = 22;
const ROW_HEIGHT = 25;
/**
 * Runs as lanes of steps, with time going down. The attacker's view stands beside the first run, and so between the two
 * of an attack, which ends in a band with the first difference.
 */
export function runDiagram(session: Session, options: RunDiagramOptions): RunDiagram {
  return new RunDrawing(session, options).finish();
}

class RunDrawing {
  private readonly session: Session;
  private readonly options: RunDiagramOptions;
  private readonly layout: RunLayout;
  private readonly nodes: DiagramNode[] = [];
  private readonly edges: DiagramEdge[] = [];
  private readonly bands: Shape[] = [];
  private readonly remarks: Shape[] = [];
  private readonly ticks = new Map<string, number>();
  /** The top of the next row. */
  private y = 0;

  constructor(session: Session, options: RunDiagramOptions) {
    this.session = session;
    this.options = options;
    this.layout = new RunLayout(session, options.text, options.tick, options.width);
  }

  finish(): RunDiagram {
    const { session, nodes, edges, ticks } = this;
    const { half } = this.layout;
    const top = this.addHead();
    const spans = this.layout.rows.map((row) => ({ row, top: this.y, bottom: this.addRow(row) }));
    if (!session.attack) this.addEnding();
    const bottom = this.y;
    const lines = session.runs.flatMap((_, side) =>
      this.layout.lanes.map((lane) => `M${at({ x: this.layout.laneX(side, lane) + MARKER, y: top })}V${bottom}`),
    );
    this.addLoops(spans);
    if (session.attack) this.addDifference(session.attack.index);
    const column = { x: -half, y: 0, width: 2 * half, height: bottom + (session.attack ? 14 : 4) };
    const backdrop: Shape[] = [
      { kind: "rect", ...column, radius: 9, fill: "raised" },
      { kind: "path", d: lines.join(""), stroke: "wire", opacity: 0.45 },
      ...this.bands,
      ...this.remarks,
    ];
    const present = nodes.flatMap(({ id }) => (ticks.get(id) === this.options.tick ? id : []));
    // The start is read from its titles down; at any other tick, the last thing drawn is the outcome.
    if (this.options.tick !== 0) present.reverse();
    return { nodes, edges, backdrop, extent: [this.layout.across(0, this.y + 4)], ticks, present };
  }

  private add(id: string, tick: number, box: Box, name: string, description: string, draw: () => Shape[]): void {
    this.nodes.push({ id, ...box, name, description, draw });
    this.ticks.set(id, tick);
  }

  /** Returns the height at which the lanes begin. */
  private addHead(): number {
    const { session } = this;
    const { runWidth, pitch } = this.layout;
    const { system, runs } = session;
    this.remarks.push(label("Attacker sees", 0, TITLE_HEIGHT / 2 + 1, { size: 12, bold: true, fill: LOW }));
    const middle = TITLE_HEIGHT + 4 + this.layout.cardHeight / 2;
    for (const [side, { states }] of runs.entries()) {
      const title = titleOf(session, side);
      const secrets = formatStore(storeOf(secretVariables(system.model), states[0]));
      const box = { x: this.layout.runX(side), y: 0, width: runWidth, height: TITLE_HEIGHT };
      const description = `${title} starts${secrets && ` with ${secrets}`}`;
      this.add(`run-${side + 1}`, 0, box, title, description, () => drawTitle(title, secrets, side, box));
      for (const lane of this.layout.lanes) {
        const isRoomy = pitch >= ROOMY_PITCH || this.layout.lanes.length === 1;
        const name = lane === NO_THREAD ? system.nameOf(states[0]) : isRoomy ? `thread ${lane}` : `t${lane}`;
        const x = this.layout.laneX(side, lane) + (isRoomy ? 4 : MARKER);
        // A number too wide for its lane is left to the steps' descriptions.
        if (name && (isRoomy || name.length <= 3))
          this.remarks.push(label(name, x, middle, { anchor: isRoomy ? "start" : "middle", fill: "muted" }));
      }
    }
    this.addCard("sight-0", 0, 0, this.layout.columnBox(TITLE_HEIGHT + 2), LOW);
    this.y = TITLE_HEIGHT + this.layout.cardHeight + 4;
    return middle + 9;
  }

  /** Returns its bottom. */
  private addRow({ tick, folded }: Row): number {
    const { session, y } = this;
    if (folded) {
      const text = plural(folded, "more step");
      const width = textWidth(text, LABEL_SIZE) + 18;
      const frame = { x: 0, y: 0, width, height: STEP_HEIGHT };
      const line = this.layout.across(y + 2 + STEP_HEIGHT / 2, 0);
      this.bands.push({ kind: "path", d: `M${at(line)}h${line.width}`, stroke: "wire", dash: "2 4" });
      this.add(`fold-${tick}`, tick, { ...frame, x: -width / 2, y: y + 2 }, text, `${text}: go to the first`, () => [
        { kind: "rect", ...frame, radius: 10, fill: "surface", stroke: "wire" },
        label(text, width / 2, STEP_HEIGHT / 2, { fill: "muted" }),
      ]);
      this.y += ROW_HEIGHT;
      return this.y;
    }
    const position = session.timeline.ticks.indexOf(tick);
    const isCommon = position > 0 && position !== session.attack?.index;
    const height = isCommon ? this.layout.cardHeight + 4 : ROW_HEIGHT;
    if (tick === this.options.tick)
      this.bands.push({ kind: "rect", ...this.layout.across(y, height), radius: 6, fill: "accent", opacity: 0.1 });
    for (const side of session.runs.keys()) {
      const step = this.layout.steps[side].get(tick);
      const isSeen = position > 0 && position < session.runs[side].sightings.length;
      if (step) this.addStep(side, tick, step, y + height / 2, { isSeen });
      else this.addPause(side, tick, y + height / 2);
      if (isSeen && isCommon) this.addFlow(side, tick, `sight-${position}`);
    }
    if (isCommon) this.addCard(`sight-${position}`, 0, position, this.layout.columnBox(y + 2), LOW);
    this.y += height;
    return this.y;
  }

  private addStep(side: number, tick: number, step: StepFacts, middle: number, style: Partial<StepLook>): void {
    const { tick: now = Number.POSITIVE_INFINITY } = this.options;
    const time = tick < now ? "past" : tick === now ? "present" : "future";
    const look: StepLook = {
      ...step,
      paint: RUN_PAINTS[side],
      time,
      isSeen: false,
      mono: !this.layout.isNarrow,
      ...style,
    };
    const x = this.layout.laneX(side, laneOf(step));
    const width = Math.min(stepWidth(step, look.mono), this.layout.runX(side) + this.layout.runWidth - x);
    const box = { x, y: middle - STEP_HEIGHT / 2, width, height: STEP_HEIGHT };
    const description = `${titleOf(this.session, side)}: ${step.description}`;
    this.add(`step-${side + 1}-${tick}`, tick, box, step.statement, description, () => drawStep(look, box));
  }

  private addPause(side: number, tick: number, middle: number): void {
    const { runs, timeline } = this.session;
    const { length, showsEnd } = runs[side];
    const hasJustStopped = tick === 1 || timeline.progress[side][tick - 1] > timeline.progress[side][tick - 2];
    const hasEnded = showsEnd && hasJustStopped && timeline.progress[side][tick] === length;
    const text = isWaiting(this.session, side, tick) ? `waits for run ${2 - side}` : hasEnded && "never moves again";
    const x = this.layout.runX(side) + 2 * MARKER - 1;
    if (text) this.remarks.push(label(text, x, middle, { anchor: "start", fill: "muted", halo: "paper" }));
  }

  private addCard(id: string, side: number, position: number, box: Box, paint: Paint): void {
    const { session, options } = this;
    const { attack, timeline } = session;
    const known = knowledgeAt(attack?.runs[side].knowledge ?? options.knowledge?.[side], position);
    const hasSecrets = known !== undefined && known.of > 1;
    const knowledge = hasSecrets ? [describeKnowledge(known), describeKnowledge(known, { isBrief: true })] : [];
    const tick = timeline.ticks[position] ?? timeline.progress[0].length - 1;
    const sight = describeSight(session, side, position);
    const hasLearned = position > 0 && known?.index === position;
    const look = { sight, knowledge, paint, hasLearned, isPresent: tick === options.tick };
    const where = position === attack?.index ? `The first difference. In run ${side + 1} the` : "The";
    const description = [`${where} attacker sees ${sight}`, ...knowledge.slice(0, 1)].join("; ");
    this.add(id, tick, box, sight, description, () => drawCard(look, box));
  }

  /** From a step to what it shows: straight across or, with `turn`, across to there and then down. */
  private addFlow(side: number, tick: number, target: string, turn?: number): void {
    const source = `step-${side + 1}-${tick}`;
    const draw = (from: Box, to: Box): Shape[] => {
      const start = { x: side === 0 ? from.x + from.width : from.x, y: from.y + from.height / 2 };
      const corner = turn === undefined ? start : { x: turn, y: start.y };
      const tip = turn === undefined ? { x: side === 0 ? to.x : to.x + to.width, y: start.y } : { x: turn, y: to.y };
      const d = `M${at(start)}L${at(corner)}L${at(tip)}`;
      return [{ kind: "path", d, stroke: LOW, strokeWidth: 1.5 }, arrowHead(corner, tip, LOW, 8)];
    };
    this.edges.push({ id: `${source}>${target}`, source, target, description: "The attacker sees this step", draw });
  }

  /** A frame around the steps that a run repeats. It makes room for its caption under the last row. */
  private addLoops(spans: readonly { row: Row; top: number; bottom: number }[]): void {
    const { runs, timeline } = this.session;
    const { loopStart } = timeline;
    if (loopStart === undefined) return;
    const first = spans.find(({ row }) => row.tick + (row.folded ?? 1) > loopStart) as (typeof spans)[number];
    for (const [side, { stem, length }] of runs.entries()) {
      if (stem === length) continue;
      const last = spans.findLast(({ row }) => row.tick < loopStart + length - stem) ?? first;
      const [x, paint] = [this.layout.runX(side) - 4, RUN_PAINTS[side]];
      const frame = { x, y: first.top, width: this.layout.runWidth + 8, height: last.bottom - first.top + 16 };
      this.bands.push({ kind: "rect", ...frame, radius: 8, stroke: paint, dash: "4 3" });
      const style = { anchor: "end", bold: true, fill: paint, halo: "paper" } as const;
      this.remarks.push(label("repeats for ever", x + frame.width - 7, last.bottom + 7, style));
    }
    this.y += 14;
  }

  private addDifference(index: number): void {
    const { runs, timeline } = this.session;
    const band = this.layout.across(this.y + 8, this.layout.cardHeight + 34);
    const width = Math.min(210, band.width / 2 - 24);
    const y = band.y + 8;
    const middle = y + (this.layout.cardHeight + 4) / 2;
    this.bands.push({ kind: "rect", ...band, radius: 10, fill: "danger-soft", stroke: "danger" });
    this.remarks.push(
      { kind: "circle", x: 0, y: middle, radius: 13, fill: "danger" },
      { kind: "path", d: `M-6 ${middle - 3}h12m-12 6h12M3.5 ${middle - 8}l-7 16`, stroke: "surface", strokeWidth: 1.8 },
      label("First difference", 0, band.y + band.height - 11, { size: 12, bold: true, fill: "danger" }),
    );
    for (const [side, { sightings }] of runs.entries()) {
      const [id, sign] = [`difference-${side + 1}`, side === 0 ? -1 : 1];
      const box = { x: side === 0 ? -18 - width : 18, y, width, height: this.layout.cardHeight + 4 };
      this.addCard(id, side, index, box, RUN_PAINTS[side]);
      if (index < sightings.length) this.addFlow(side, timeline.ticks[index], id, sign * (this.layout.half - 18));
    }
    this.y = band.y + band.height;
  }

  /** What follows the last step of a single run. */
  private addEnding(): void {
    const [{ showsEnd, sightings, length }] = this.session.runs;
    const { failing } = this.layout;
    if (failing) {
      this.addStep(0, length + 1, failing, this.y + ROW_HEIGHT / 2, { paint: "danger", time: "present" });
      this.ticks.set(`step-1-${length + 1}`, length);
    } else if (showsEnd) {
      this.addCard("sight-end", 0, sightings.length, this.layout.columnBox(this.y + 2), "wire");
    }
    this.y += showsEnd ? this.layout.cardHeight + 2 : ROW_HEIGHT;
  }
}
