import type { Random } from "../../../core/numeric/random.ts";
import {
  attributeFormula,
  binaryFormula,
  constantFormula,
  degreeIn,
  type Formula,
  type PlainState,
  randomFormula,
  type Vocabulary,
} from "./random-formula.ts";

/** A model's text, with its fuzzy Kripke structure over all states, built straight from the definitions. */
export interface PlainModel extends Vocabulary {
  readonly text: string;
  readonly states: readonly PlainState[];
  readonly initial: readonly number[];
  /** For each state, R to each of its successors. */
  readonly steps: readonly ReadonlyMap<number, number>[];
}

interface PlainEdge {
  readonly source: number;
  readonly target: number;
  readonly guard: Formula;
  readonly updates: ReadonlyMap<number, Formula>;
}

function times<Item>(count: number, make: (index: number) => Item): Item[] {
  return Array.from({ length: count }, (_, index) => make(index));
}

function randomGuard(random: Random, vocabulary: Vocabulary): Formula {
  const { one } = vocabulary;
  return random.chance(0.35) ? constantFormula(one, one) : randomFormula(random, vocabulary, random.below(3));
}

/** Counters and flags are frequent, since the symbolic engine treats them apart. */
function randomUpdate(random: Random, vocabulary: Vocabulary, attribute: number, style: number): Formula {
  const { one } = vocabulary;
  const anything = (): Formula => randomFormula(random, vocabulary, random.below(3));
  if (style === 0)
    return binaryFormula(random.pick(["+", "-"]), attributeFormula(attribute), constantFormula(1, one), one);
  return style === 1 ? binaryFormula("<", anything(), anything(), one) : anything();
}

function randomEdges(random: Random, vocabulary: Vocabulary, isKripke: boolean): PlainEdge[] {
  const { locations, attributes } = vocabulary;
  const styles = times(isKripke ? 0 : attributes, () => random.below(4));
  const randomUpdates = (): Map<number, Formula> =>
    new Map(
      styles.flatMap((style, i) => (random.chance(0.6) ? [[i, randomUpdate(random, vocabulary, i, style)]] : [])),
    );
  const shared = randomUpdates();
  return times(locations + random.below(2 * locations + 1), (index) => ({
    source: random.chance(0.9) ? index % locations : random.below(locations),
    target: random.below(locations),
    guard: randomGuard(random, vocabulary),
    updates: random.chance(0.3) ? shared : randomUpdates(),
  }));
}

function allStates({ one, attributes, locations }: Vocabulary): PlainState[] {
  let states = times(locations, (location) => [location]);
  for (let i = 0; i < attributes; i++) states = states.flatMap((state) => times(one + 1, (value) => [...state, value]));
  return states;
}

function stepsOf(states: readonly PlainState[], edges: readonly PlainEdge[], isKripke: boolean): Map<number, number>[] {
  const indexOf = new Map(states.map((state, index) => [state.join(), index]));
  return states.map((state) => {
    const steps = new Map<number, number>();
    for (const { source, target, guard, updates } of edges) {
      const values = state.slice(1).map((_, i) => degreeIn(updates.get(i) ?? attributeFormula(i), state));
      const next = isKripke ? target : (indexOf.get([target, ...values].join()) as number);
      if (source === state[0] && degreeIn(guard, state) > (steps.get(next) ?? 0))
        steps.set(next, degreeIn(guard, state));
    }
    return steps;
  });
}

export function randomModel(random: Random): PlainModel {
  const isKripke = random.chance(0.2);
  const precision = random.below(5);
  const one = 2 ** precision;
  const attributes = random.below(precision > 2 ? 3 : 4) + (precision < 2 ? 1 : 0);
  const locations = 1 + random.below(isKripke ? 7 : 3);
  const vocabulary = { one, attributes, locations };
  const starts = times(attributes, () => random.pick([undefined, 0, one, random.below(one + 1)]));
  const states = isKripke
    ? times(locations, (location) => [location, ...times(attributes, () => random.below(one + 1))])
    : allStates(vocabulary);
  const entries = times(locations, (i) =>
    i === 0 || random.chance(0.3) ? randomGuard(random, vocabulary) : undefined,
  );
  const edges = randomEdges(random, vocabulary, isKripke);
  const clause = (keyword: string, items: string[]): string =>
    items.length > 0 ? ` ${keyword} ${items.join(", ")}` : "";
  const places = isKripke
    ? states.map(
        ([at, ...values]) =>
          `state s${at}${clause(
            "with",
            values.map((value, i) => `x${i} = ${value}/${one}`),
          )}`,
      )
    : times(locations, (at) => `location s${at}`);
  const lines = [
    `precision ${precision}`,
    ...starts.map((start, i) => `attr x${i}${start === undefined ? "" : ` = ${start}/${one}`}`),
    ...places,
    ...entries.flatMap((guard, at) => (guard ? [`initial s${at} when ${guard.text}`] : [])),
    ...edges.map(({ source, target, guard, updates }) => {
      const assignments = [...updates].map(([i, value]) => `x${i} := ${value.text}`);
      return `edge s${source} -> s${target} when ${guard.text}${clause("do", assignments)}`;
    }),
  ];
  const initial = states.map((state) => {
    const guard = entries[state[0]];
    const fits = isKripke || starts.every((start, i) => start === undefined || start === state[1 + i]);
    return guard && fits ? degreeIn(guard, state) : 0;
  });
  return { ...vocabulary, text: `${lines.join(";\n")};\n`, states, initial, steps: stepsOf(states, edges, isKripke) };
}
