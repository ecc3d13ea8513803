import { expect, test } from "vitest";
import { Random } from "../../core/numeric/random.ts";
import { createContext } from "../../core/runtime/context.ts";
import { describeKnowledge, knowledgeAt } from "./knowledge.ts";
import { checkConfidentiality } from "./library.ts";
import { observe } from "./observe.ts";
import { firstWords, longerWords, view } from "./testing/brute-force.ts";
import { plainGraph } from "./testing/plain-semantics.ts";
import { randomProgram, randomStructure } from "./testing/random-models.ts";

/** By position: the initial states with the same low values whose listed observations include the word so far. */
function possibleStarts(graph, store, word, observed) {
  let tracks = graph.initial
    .filter((start) => view(start, graph.low) === view({ store }, graph.low))
    .map((start) => ({ start, words: firstWords(start, observed) }));
  return word.map((_, position) => {
    const wanted = word.slice(0, position + 1).join(" ");
    tracks = tracks.flatMap(({ start, words }) => {
      const entered = (position === 0 ? words : longerWords(words, observed)).get(wanted);
      return entered ? [{ start, words: new Map([[wanted, entered]]) }] : [];
    });
    return tracks.map(({ start }) => start);
  });
}

function expectKnowledge(history, graph, store, word, observed, text) {
  const starts = possibleStarts(graph, store, word.map(String), observed);
  const valuesOf = (name, position) =>
    [...new Set(starts[position].map((start) => start.store[name]))].sort((a, b) => a - b);
  const names = Object.keys(store).filter((name) => valuesOf(name, 0).length > 1);
  const expected = starts
    .map(({ length }, index) => ({
      index,
      left: length,
      of: starts[0].length,
      secrets: names.map((name) => {
        const values = valuesOf(name, index);
        return { name, left: values.length, of: valuesOf(name, 0).length, values };
      }),
    }))
    .filter(({ index, left }) => left !== starts[index - 1]?.length);
  expect(history, text).toEqual(expected);
}

test("what attacks and random walks give away agrees with a listing of each start's observations", () => {
  const tally = { attacks: 0, telling: 0, gradual: 0, early: 0 };
  for (let seed = 0; seed < 400; seed++) {
    const random = new Random(seed, 3);
    const text = seed % 2 ? randomProgram(random) : randomStructure(random);
    const scheduler = random.pick(seed % 2 ? ["uniform", "round-robin", "own"] : ["uniform", "leftmost"]);
    const graph = plainGraph(text, { scheduler, quantum: 1 });
    const { results } = checkConfidentiality(text, { scheduler, definitions: ["ssod", "terauchi", "zdancewic-myers"] });
    for (const { runs, common, observed } of results.flatMap(({ attacks }) => attacks)) {
      for (const { knowledge, initial, next } of runs) {
        expectKnowledge(knowledge, graph, initial, [...common, next], observed, text);
        tally.attacks++;
        if (knowledge.length > 1) tally.telling++;
      }
    }

    const path = [random.pick(graph.initial)];
    while (path.length < 25 && path.at(-1).edges.length > 0) path.push(random.pick(path.at(-1).edges).target);
    const shown = path
      .filter((state, i) => i === 0 || view(state, graph.low) !== view(path[i - 1], graph.low))
      .map(({ store }) => graph.low.map((name) => store[name]));
    const ends = path.at(-1).edges.length === 0;
    const history = observe({ text, scheduler, shown, ends }, createContext());
    expectKnowledge(history, graph, path[0].store, ends ? [...shown, "end"] : shown, graph.low, text);
    if (history.length > 2) tally.gradual++;
    if (history[1]?.index < shown.length - 1) tally.early++;
  }
  expect(Math.min(tally.attacks, tally.telling)).toBeGreaterThan(100);
  expect(Math.min(tally.gradual, tally.early)).toBeGreaterThan(0);
});

test("a counter gives its bound away one value at a time", () => {
  const text = "high pin : 0..3; low n : 0..3 = 0; while n < pin do n := n + 1";
  const history = observe({ text, shown: [[0], [1], [2]], ends: true }, createContext());
  expect([0, 1, 2, 3].map((position) => describeKnowledge(knowledgeAt(history, position)))).toEqual([
    "pin: 4 of 4 left",
    "pin: 3 of 4 left (1, 2, 3)",
    "pin: 2 of 4 left (2, 3)",
    "pin: 1 of 4 left (it is 2)",
  ]);
});

test("a leak of a relation narrows the starts, though no secret alone", () => {
  const { attack } = checkConfidentiality("high a, b : 0..19; low l : bool = 0; l := a == b").results[0];
  const { knowledge } = attack.runs.find(({ next }) => next !== "end");
  expect(describeKnowledge(knowledge[1])).toBe("starts: 20 of 400 left");
  expect(knowledge[1].secrets[0]).toEqual({ name: "a", left: 20, of: 20 });
});

test("a structure's secrets are the values that its starts have, however wide their range", () => {
  const text = `high h : -9000..9000; low l : bool = 0;
    init state a (h = 9000) -> z; init state b (h = -7) -> z; init state c (h = 3); state z (h = 0, l = 1);`;
  const history = observe({ text, shown: [[0], [1]], ends: false }, createContext());
  expect(history.map((known) => describeKnowledge(known))).toEqual(["h: 3 of 3 left", "h: 2 of 3 left (-7, 9000)"]);
});

test("an observation of too large a program is refused at the limit", () => {
  const text = "high h : 0..1999999; low l : bool = 0; l := h";
  expect(() => observe({ text, shown: [[0]], ends: false }, createContext())).toThrow(/state limit/);
});
