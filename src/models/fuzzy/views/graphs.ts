import type { StateEdge, StateGraph, StateNode } from "../../../core/drawing/state-graph.ts";
import type { Diagnostic } from "../../../core/source/diagnostic.ts";
import { touches } from "../../../core/source/range.ts";
import type { Compilation } from "../compile/compile.ts";
import { formatFraction } from "../degree.ts";
import { bindingTexts, type Elements, guardText, rangesOf } from "../editing/elements.ts";
import type { Span } from "../solver.ts";
import type { ShownRun } from "./run.ts";
import type { Shading } from "./shading.ts";
import type { Unfolding } from "./unfolding.ts";

/** A run, and the step of it that is shown. */
export interface Playhead {
  readonly run: ShownRun;
  readonly index: number;
}

export interface Drawing {
  readonly text: string;
  readonly compilation: Compilation;
  readonly elements: Elements;
}

interface RunMarks {
  readonly node: (id: string) => Partial<StateNode>;
  readonly edge: (id: string) => Partial<StateEdge>;
}

const MAX_LINES = 4;
const LINE_LENGTH = 32;
const MAX_MARKED_PROBLEMS = 200;

/** As many to a line as fit. */
function packUpdates(updates: readonly string[]): string[] {
  const lines = updates.slice(0, 1).map((update) => `do ${update}`);
  for (const update of updates.slice(1)) {
    if (lines[lines.length - 1].length + update.length < LINE_LENGTH) lines[lines.length - 1] += `, ${update}`;
    else lines.push(update);
  }
  return lines;
}

function capped(lines: readonly string[]): readonly string[] {
  return lines.length <= MAX_LINES
    ? lines
    : [...lines.slice(0, MAX_LINES - 1), `and ${lines.length - MAX_LINES + 1} more`];
}

function shade({ least, most }: Span): Partial<StateNode> {
  const text = least === most ? formatFraction(least) : `${formatFraction(least)} to ${formatFraction(most)}`;
  return { heat: (least + most) / 2, badge: { text, paint: "ink", isResult: true } };
}

/** How a run shows on a graph, given the ids that each of its steps enters and takes. */
function traceMarks({ run, index }: Playhead, idsOf: (step: number) => { node: string; edge?: string }): RunMarks {
  const { steps, loop, bottleneck, isTrace } = run;
  const taken = Array.from({ length: steps.length + (loop ? 1 : 0) }, (_, step) => idsOf(step));
  const [nodes, edges] = [new Set(taken.map(({ node }) => node)), new Set(taken.map(({ edge }) => edge))];
  const limiting = bottleneck && taken[bottleneck.step + (bottleneck.cause === "loop" ? 1 : 0)];
  const limitsEdge = bottleneck?.cause === "step" || bottleneck?.cause === "loop";
  return {
    node: (id) =>
      id === taken[index].node ? { paint: "accent", hint: "the run is here" } : { faded: isTrace && !nodes.has(id) },
    edge: (id) => ({
      faded: isTrace && !edges.has(id),
      ...(id === taken[index].edge && { paint: "accent", bold: true }),
      ...(limitsEdge &&
        id === limiting?.edge && { paint: "danger", result: "limit", hint: "this step limits the trace" }),
    }),
  };
}

/** The model as it is drawn and edited. `findings` are the diagnostics that come from an engine. */
export function programGraph(
  drawing: Drawing,
  findings: readonly Diagnostic[],
  shading?: Shading,
  playhead?: Playhead,
): StateGraph {
  const { text, compilation, elements } = drawing;
  const positions = new Map(compilation.locations.map(({ name, position }) => [name, position]));
  const problems = [...findings, ...compilation.diagnostics]
    .sort((a, b) => Number(b.severity === "error") - Number(a.severity === "error"))
    .slice(0, MAX_MARKED_PROBLEMS);
  const problemOf = (id: string): Diagnostic | undefined => {
    const parts = rangesOf(elements, id);
    return problems.find(({ range }) => range && parts.some((part) => touches(part, range.start)));
  };
  const edgeIds = [...elements.edges.keys()];
  const marks =
    playhead &&
    traceMarks(playhead, (step) => {
      const { state, edge } = playhead.run.steps[step] ?? playhead.run.loop;
      return { node: playhead.run.model.locations[state[0]].name, edge: edgeIds[edge] };
    });
  const nodes = [...elements.places].map(([id, { place, initial }]): StateNode => {
    const [span, problem] = [shading?.get(id), problemOf(id)];
    const values = capped(bindingTexts(text, place.with));
    return {
      ...{ id, name: id, position: positions.get(id), initial: initial && (guardText(text, initial.when) || true) },
      lines: problem ? [...values, problemTag(problem)] : values,
      ...(span
        ? shade(span)
        : shading && { dashed: true, badge: { text: "unreachable", paint: "muted", isResult: true } }),
      ...(problem && { paint: problem.severity === "error" ? "danger" : "warning", hint: problem.message }),
      ...marks?.node(id),
    };
  });
  const edges = [...elements.edges].map(([id, edge]): StateEdge => {
    const [guard, problem] = [guardText(text, edge.when), problemOf(id)];
    const lines = capped([...(guard ? [`when ${guard}`] : []), ...packUpdates(bindingTexts(text, edge.do))]);
    return {
      ...{ id, source: edge.source.text, target: edge.target.text },
      lines: problem ? [...lines, problemTag(problem)] : lines,
      ...(problem && { paint: problem.severity === "error" ? "danger" : "warning", hint: problem.message }),
      ...marks?.edge(id),
    };
  });
  return { nodes, edges };
}

function problemTag({ severity, elements }: Diagnostic): string {
  if (severity === "error") return "⚠ error";
  return elements ? "⚠ dead end" : "⚠ rounded";
}

/** The Kripke structure, shaded by `degrees`. A state whose degree differs from that in `before` says so. */
export function unfoldedGraph(
  { states }: Unfolding,
  degrees?: readonly number[],
  before?: readonly number[],
  playhead?: Playhead,
): StateGraph {
  const marks =
    playhead &&
    traceMarks(playhead, (step) => {
      const { steps, loop } = playhead.run;
      const node = (steps[step] ?? loop).state.join();
      return { node, edge: `${steps[step - 1]?.state.join()}>${node}` };
    });
  const nodes = states.map(({ id, location, values, initial, steps }, index): StateNode => {
    const degree = degrees?.[index];
    const was = before && before[index] !== degree ? `${formatFraction(before[index])} → ` : "";
    return {
      ...{ id, name: location, hint: values.length > MAX_LINES ? values.join(", ") : undefined },
      lines: [...capped(values), ...(steps.length === 0 ? ["⚠ dead end"] : [])],
      initial: initial === 1 || (initial > 0 && formatFraction(initial)),
      heat: degree,
      badge:
        degree === undefined
          ? undefined
          : { text: was + formatFraction(degree), paint: was ? "accent" : "ink", isResult: true },
      ...marks?.node(id),
    };
  });
  const edges = states.flatMap(({ id: source, steps }) =>
    steps.map(({ target, degree }): StateEdge => {
      const id = `${source}>${target}`;
      return { id, source, target, lines: degree < 1 ? [formatFraction(degree)] : [], ...marks?.edge(id) };
    }),
  );
  return { nodes, edges };
}
