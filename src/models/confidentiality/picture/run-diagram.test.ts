import { expect, test } from "vitest";
import { diagramPicture } from "../../../core/drawing/diagram.ts";
import { grow, overlaps } from "../../../core/drawing/shapes.ts";
import { toSvg } from "../../../core/drawing/svg.ts";
import { Random } from "../../../core/numeric/random.ts";
import { readView } from "../../../core/view-state.ts";
import { readModel } from "../compile/compile.ts";
import { VIEWS } from "../examples/views.ts";
import { checkConfidentiality } from "../library.ts";
import { attackSession } from "../play/session.ts";
import { CONFIDENTIALITY_VIEW } from "../settings.ts";
import { EXAMPLES } from "../testing/examples.ts";
import { randomProgram, randomStructure } from "../testing/random-models.ts";
import { runDiagram } from "./run-diagram.ts";

function sessionsOf(text, scheduling = {}) {
  const { attacks } = checkConfidentiality(text, scheduling).results[0];
  return attacks.map((attack) => attackSession(readModel(text).model, scheduling, attack));
}

function openingOf(name) {
  return sessionsOf(EXAMPLES[name], readView(CONFIDENTIALITY_VIEW, VIEWS[`${name}.mt`] ?? {}).query);
}

test("at any tick and width, steps are in time order, nothing overlaps, and the present step is drawn", () => {
  let count = 0;
  for (let seed = 0; seed < 120; seed++) {
    const random = new Random(seed, 4);
    const text = seed % 2 ? randomProgram(random) : randomStructure(random);
    const scheduler = seed % 2 ? random.pick(["uniform", "round-robin", "own"]) : "uniform";
    for (const session of sessionsOf(text, { scheduler })) {
      const tick = random.below(session.timeline.progress[0].length);
      const diagram = runDiagram(session, { text, tick, width: random.pick([400, 740]) });
      const { nodes, edges, ticks, present } = diagram;
      const steps = nodes.filter(({ id }) => id.startsWith("step"));
      expect(steps.map(({ id }) => ticks.get(id))).toEqual(
        steps.toSorted((a, b) => a.y - b.y).map(({ id }) => ticks.get(id)),
      );
      expect(nodes.filter((a, i) => nodes.slice(i + 1).some((b) => overlaps(grow(a, -0.1), b)))).toEqual([]);
      expect(present.length).toBeGreaterThan(0);
      expect(edges.filter(({ source, target }) => !ticks.has(source) || !ticks.has(target))).toEqual([]);
      const [first, second] = nodes.filter(({ id }) => id.startsWith("difference"));
      expect(first.name).not.toBe(second.name);
      expect(toSvg(diagramPicture(diagram), "Attack")).not.toMatch(/NaN|undefined|Infinity/);
      count++;
    }
  }
  expect(count).toBeGreaterThan(50);
});

test("a long attack is drawn from its start, the page of the player, and its end", () => {
  const text = "high h : bool; low n : 0..3000 = 0; while n < 2999 + h do n := n + 1";
  const [session] = sessionsOf(text);
  const [folded, open] = [0, 3001].map((tick) => runDiagram(session, { text, tick }));
  expect(folded.nodes.map(({ name }) => name)).toContain("5,993 more steps");
  expect(open.present).toEqual(["step-2-3001", "step-1-3001"]);
  expect(open.nodes.length).toBeLessThan(130);
  expect(runDiagram(session, { text, tick: 3002 }).extent).toEqual(open.extent);
});

test("the step at which a secret decides is marked, in the program or in the scheduler", () => {
  const marked = (name) =>
    runDiagram(openingOf(name)[0], { text: EXAMPLES[name] })
      .nodes.map(({ description }) => description)
      .filter((description) => /high variable|because of a secret/.test(description));
  expect(marked("timing-leak")).toEqual([
    "Run 1: thread 1, line 9, if key: no. It branches on a high variable",
    "Run 2: thread 1, line 9, if key: yes. It branches on a high variable",
  ]);
  expect(marked("own-scheduler")).toHaveLength(2);
});

test("every example opens on an attack, but for the mended one", () => {
  expect(Object.keys(EXAMPLES).filter((name) => openingOf(name).length === 0)).toEqual(["timing-repaired"]);
});
