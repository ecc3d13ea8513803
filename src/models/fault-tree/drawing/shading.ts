// The figures and the heat on the nodes, for the canvas and the report alike.
import { formatNumber } from "../../../core/format.ts";
import type { TreeDraft } from "../model/tree.ts";
import type { FaultTreeResult } from "../query/query.ts";
import { resultText, spanOf } from "../query/result-text.ts";
import type { NodeMark } from "./node-shapes.ts";

type Probability = Parameters<typeof spanOf>[0] & { readonly element: string };

/** Beyond this ratio between the probabilities, a linear scale would leave most nodes blank. */
const LINEAR_RATIO = 100;
const MOST_DECADES = 15;
const FAINTEST = 0.06;

/** Heat against the largest probability below 1: in proportion, or by decades where they lie far apart. */
export function heatScale(probabilities: readonly number[]): (probability: number) => number {
  const inner = probabilities.filter((value) => value > 0 && value < 1);
  const most = inner.reduce((a, b) => Math.max(a, b), 0) || 1;
  const least = inner.reduce((a, b) => Math.min(a, b), most);
  if (most <= LINEAR_RATIO * least) return (value) => Math.min(1, value / most);
  const decades = Math.min(MOST_DECADES, Math.log10(most / least));
  // Squared, or the many nodes within a decade or two of the largest would all look alike.
  const height = (value: number): number => Math.max(0, Math.min(1, 1 + Math.log10(value / most) / decades)) ** 2;
  return (value) => (value > 0 ? FAINTEST + (1 - FAINTEST) * height(value) : 0);
}

export function probabilityMarks(nodes: readonly Probability[]): (name: string) => NodeMark | undefined {
  const byName = new Map(nodes.map((node) => [node.element, node]));
  const heatOf = heatScale(nodes.map((node) => spanOf(node)?.[1] ?? 0));
  return (name) => {
    const found = byName.get(name);
    const full = found && resultText(found);
    if (!found || !full) return undefined;
    const figure = resultText(found, found.value === undefined ? 2 : 3)?.text.replace(" to ", "–");
    const note = `Failed with probability ${full.text}${found.value === undefined ? ` (${full.quality})` : ""}.`;
    // Of sound bounds or a range, the upper end; of an estimate, its middle. The hover has the whole.
    const [low, high] = spanOf(found) ?? [0, 1];
    const upper = found.interval ? undefined : figure?.split("–")[1];
    const shortFigure = upper ? `≤${upper}` : `≈${formatNumber(found.value ?? (low + high) / 2, 2)}`;
    return { figure, shortFigure, note, heat: heatOf(high), isResult: true };
  };
}

export function formatShare(share: number): string {
  const size = Math.abs(share);
  return size > 0 && size < 1e-4
    ? `${share < 0 ? ">-" : "<"}0.01%`
    : `${formatNumber(100 * share, size < 0.01 ? 2 : 3)}%`;
}

/**
 * From the results of `improvement` and the top's probability. An event's contribution is the share of that which goes
 * if it never fails by itself. These do not add up, so a gate shows the largest below it, and the heat leads from the
 * top to the events that matter.
 */
export function contributionMarks(
  { elements }: TreeDraft,
  results: readonly FaultTreeResult[],
): (name: string) => NodeMark | undefined {
  const top = results.find(({ measure }) => measure !== "improvement")?.value;
  const shares = results
    .flatMap(({ measure, element, value }) =>
      measure === "improvement" && element !== undefined && value !== undefined && top
        ? [{ element, share: value / top }]
        : [],
    )
    .sort((a, b) => b.share - a.share);
  const gates = new Map<string, string[]>();
  for (const gate of elements) {
    for (const input of gate.role === "gate" ? gate.inputs : [])
      if (!gates.get(input)?.push(gate.name)) gates.set(input, [gate.name]);
  }
  const leaders = new Map<string, (typeof shares)[number]>();
  for (const leader of shares) {
    for (const queue = [leader.element]; queue.length > 0; ) {
      const name = queue.pop() as string;
      if (leaders.has(name)) continue;
      leaders.set(name, leader);
      for (const gate of gates.get(name) ?? []) queue.push(gate);
    }
  }
  return (name) => {
    const leader = leaders.get(name);
    if (!leader) return undefined;
    const [text, isOwn] = [formatShare(leader.share), leader.element === name];
    const whose = isOwn ? "It contributes" : `Of the events below, ${leader.element} contributes most:`;
    const heat = shares[0].share > 0 ? Math.max(0, leader.share / shares[0].share) : 0;
    const note = `${whose} ${text} of the top's probability.`;
    return { figure: isOwn ? text : `max ${text}`, shortFigure: `≤${text}`, heat, isResult: true, note };
  };
}
