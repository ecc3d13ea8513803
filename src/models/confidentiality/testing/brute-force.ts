import type { SecurityCondition } from "../definitions.ts";
import type { PlainGraph, PlainState } from "./plain-graph.ts";

const MAX_LENGTH = 60;
const MAX_WORDS = 200;

export function view(state: PlainState, observed: readonly string[]): string {
  return observed.map((name) => state.store[name]).join();
}

/** The states that one or more stuttering steps reach. */
function stutteringFrom(state: PlainState, observed: readonly string[]): Set<PlainState> {
  const stutter = ({ edges }: PlainState): PlainState[] =>
    edges.map(({ target }) => target).filter((target) => view(target, observed) === view(state, observed));
  const reached = new Set(stutter(state));
  for (const other of reached) for (const target of stutter(other)) reached.add(target);
  return reached;
}

/** The beginnings of the observations of one initial state, all of one length, each with the states just entered. */
export type Words = Map<string, Set<PlainState>>;

export function firstWords(state: PlainState, observed: readonly string[]): Words {
  return new Map([[view(state, observed), new Set([state])]]);
}

export function longerWords(words: Words, observed: readonly string[]): Words {
  const longer: Words = new Map();
  for (const [word, entered] of words) {
    const inside = new Set([...entered].flatMap((state) => [state, ...stutteringFrom(state, observed)]));
    for (const state of inside) {
      if (state.edges.length === 0 || stutteringFrom(state, observed).has(state)) longer.set(`${word} end`, new Set());
      for (const { target } of state.edges) {
        if (inside.has(target)) continue;
        const key = `${word} ${view(target, observed)}`;
        longer.set(key, (longer.get(key) ?? new Set<PlainState>()).add(target));
      }
    }
  }
  return longer;
}

/** The least index at which the condition fails, by listing observations. It is sure of all indexes up to `depth`. */
export function leastIndex(graph: PlainGraph, condition: SecurityCondition): { index: number; depth: number } {
  const isAlone = ["ssod-1", "huisman", "zdancewic-myers"].includes(condition);
  const classes = [...new Set(graph.initial.map((state) => view(state, graph.low)))].map((key) =>
    graph.initial.filter((state) => view(state, graph.low) === key),
  );
  let tracks = (isAlone ? graph.low.map((name) => [name]) : [graph.low]).flatMap((observed) =>
    classes.map((members) => ({ observed, words: members.map((state) => firstWords(state, observed)) })),
  );
  for (let index = 1; ; index++) {
    tracks = tracks.map(({ observed, words }) => ({ observed, words: words.map((own) => longerWords(own, observed)) }));
    if (tracks.some(({ words }) => violates(condition, words))) return { index, depth: index };
    const isTooMany = tracks.some(({ words }) => words.some(({ size }) => size > MAX_WORDS));
    if (index === MAX_LENGTH || isTooMany) return { index: Number.POSITIVE_INFINITY, depth: index };
  }
}

function violates(condition: SecurityCondition, words: readonly Words[]): boolean {
  const all = [...new Set(words.flatMap((own) => [...own.keys()]))];
  if (condition === "ssod-2") return words.some(({ size }) => size < all.length);
  const upToPrefix = condition === "zdancewic-myers" || condition === "terauchi";
  return all.filter((word) => !(upToPrefix && word.endsWith("end"))).length > 1;
}

/** The fewest steps, and then the shortest loop, with which a run from `start` shows the word. */
export function fewestSteps(
  start: PlainState,
  word: readonly string[],
  observed: readonly string[],
): [number, number?] {
  const endless = word.at(-1) === "end";
  const last = word.length - (endless ? 2 : 1);
  let reached = word.map((_, position) => new Set(position === 0 ? [start] : []));
  for (let steps = 0; ; steps++) {
    if (!endless && reached[last].size > 0) return [steps];
    const loop = Math.min(...[...reached[last]].map((state) => shortestLoop(state, observed)));
    if (Number.isFinite(loop)) return [steps, loop];
    reached = word.map((shown, position) =>
      successorsShowing([...reached[position], ...(reached[position - 1] ?? [])], shown, observed),
    );
  }
}

function successorsShowing(states: Iterable<PlainState>, shown: string, observed: readonly string[]): Set<PlainState> {
  const targets = [...states].flatMap(({ edges }) => edges.map(({ target }) => target));
  return new Set(targets.filter((target) => view(target, observed) === shown));
}

function shortestLoop(state: PlainState, observed: readonly string[]): number {
  if (state.edges.length === 0) return 0;
  if (!stutteringFrom(state, observed).has(state)) return Number.POSITIVE_INFINITY;
  let reached = new Set([state]);
  for (let length = 1; ; length++) {
    reached = successorsShowing(reached, view(state, observed), observed);
    if (reached.has(state)) return length;
  }
}
