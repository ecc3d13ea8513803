import { formatNumber } from "../../../core/format.ts";
import { InputError } from "../../../core/runtime/errors.ts";
import { isClock } from "../model.ts";
import { initialValuation } from "../states/state-space.ts";
import type { Drawing } from "./automata.ts";
import { stateWords } from "./elements.ts";
import { visitFrom } from "./neighbourhood.ts";

const MAX_STATES = 16;
const DIGITS = 6;

/** In TeX, with the states by number, so that no text of the user's is in it. */
export interface Equations {
  readonly states: readonly { readonly id: string; readonly name: string }[];
  /** The generator, or a DTMC's transition matrix. */
  readonly matrix: string;
  readonly balance: string;
}

function tex(value: number): string {
  return formatNumber(value, DIGITS).replace(/e(-?\d+)/, "\\cdot 10^{$1}");
}

/** The matrix and the balance equations of a small chain, over the states that its start reaches. */
export function equationsOf(drawing: Drawing): Equations {
  const { model } = drawing;
  if (model.events.some(isClock))
    throw new InputError("a model with clocks is no Markov chain, and has no generator matrix");
  const visits = [...visitFrom(drawing, initialValuation(model).values)];
  if (visits.length > MAX_STATES) throw new InputError(`the equations are shown for up to ${MAX_STATES} states`);
  visits.sort(([, a], [, b]) => a.values.map((value, i) => value - b.values[i]).find((gap) => gap !== 0) ?? 0);
  const flows = visits.map(([source, { links }]) =>
    visits.map(([id]) => (id === source ? 0 : ([...links.values()].find(({ target }) => target === id)?.weight ?? 0))),
  );
  const exits = flows.map((row) => row.reduce((a, b) => a + b, 0));
  const diagonal = (i: number): number => (model.isDiscrete ? Number((1 - exits[i]).toFixed(14)) : -exits[i]);
  const rows = flows.map((row, i) => row.map((flow, j) => tex(i === j ? diagonal(i) : flow)).join(" & "));
  const term = (flow: number, i: number): string[] =>
    flow > 0 ? [`${flow === 1 ? "" : tex(flow)}\\,\\pi_{${i}}`] : [];
  const sum = (terms: string[]): string => terms.join(" + ") || "0";
  const lines = exits.map((exit, j) => `${sum(term(exit, j))} &= ${sum(flows.flatMap((row, i) => term(row[j], i)))}`);
  return {
    states: visits.map(([id, { values }]) => ({ id, name: stateWords(drawing, values).join(", ") })),
    matrix: `${model.isDiscrete ? "P" : "Q"} = \\begin{pmatrix}${rows.join(" \\\\ ")}\\end{pmatrix}`,
    balance: `\\begin{aligned}${[...lines, `1 &= ${sum(exits.flatMap((_, i) => term(1, i)))}`].join(" \\\\ ")}\\end{aligned}`,
  };
}
