import { expect, test } from "vitest";
import { Random } from "../../../core/numeric/random.ts";
import { readModel } from "../compile/compile.ts";
import { nodeId } from "../model.ts";
import { resolveDelays } from "../resolve-query.ts";
import { BY_CHANCE, replay, Simulator } from "../states/timed-run.ts";
import { Valuation } from "../terms/term.ts";
import { exampleTexts } from "../testing/examples.ts";
import { countedBobs } from "../testing/models.ts";
import { drawingOf } from "./automata.ts";
import { findElement, idsOfMoment, inCanvasNames } from "./elements.ts";
import { moduleGraphs } from "./model-graph.ts";

/** Two workers in one module, which a timeout for each count of finished ones sends back. */
const WORKERS = `fdctmc
  formula ready = (a=2 ? 1 : 0) + (b=2 ? 1 : 0);
  formula all = ready=2;
  label "target" = all;
  module shop
    fdelay first = 1, second = 2;
    a : [0..2]; b : [0..2]; count : [0..1];
    [] a=0 -> (a'=1); [] a=1 -> (a'=2); [] b=0 -> (b'=1); [] b=1 -> (b'=2);
    [] !all & count=0 --first-> (a'=0) & (b' = ready>0 ? 2 : 0) & (count'=ready);
    [] !all & count=1 --second-> (a'=0) & (b' = ready>0 ? 2 : 0) & (count'=ready);
  endmodule`;

const draw = (text) => drawingOf(text, readModel(text));

test("a module of several variables shows each timeout, its clock and the target", () => {
  const drawing = draw(WORKERS);
  const graphs = moduleGraphs(drawing, { best: new Map([["second", 7]]) });
  const [nodes, edges] = [graphs.flatMap((graph) => graph.nodes), graphs.flatMap((graph) => graph.edges)];
  expect(graphs.map(({ groups }) => groups[0].title)).toEqual(["count in shop", "a in shop", "b in shop"]);
  expect(nodes.flatMap(({ badge }) => badge?.text ?? [])).toEqual(["◷ first", "◷ second"]);
  expect(nodes.filter(({ accepting }) => accepting).map(({ id }) => id)).toEqual(["a=2", "b=2"]);
  expect(edges.find(({ result }) => result)).toMatchObject({ lines: ["◷ second = 2", "if !all"], result: "best 7" });
  expect([...nodes, ...edges].filter(({ id }) => !findElement(drawing, id))).toEqual([]);
});

test.each([["workers", WORKERS], ["counted Bobs", countedBobs(3)], ...exampleTexts()])(
  "a run of %s moves along drawn arrows only",
  (_, text) => {
    const drawing = draw(text);
    const { model, automata } = drawing;
    const edges = moduleGraphs(drawing).flatMap((graph) => graph.edges);
    for (let seed = 0; seed < 10; seed++) {
      const run = replay(
        new Simulator(model, { ...drawing, delays: resolveDelays(model) }),
        new Array(30).fill(BY_CHANCE),
        seed,
      );
      for (const [i, moment] of run.slice(1).entries()) {
        const ids = idsOfMoment(drawing, moment, run[i]);
        const taken = edges.filter(({ id }) => ids.includes(id));
        expect(taken.length).toBeGreaterThan(0);
        for (const { index, variable } of automata.map(({ location }) => location)) {
          if (moment.values[index] !== run[i].values[index])
            expect(taken.map(({ target }) => target)).toContain(nodeId(variable.name, moment.values[index]));
        }
      }
    }
  },
);

test("what a drawn state is said to decide of a guard, it decides for all values of the other variable", () => {
  const random = new Random(1);
  const number = (depth) =>
    depth === 0
      ? random.pick(["x", "y", "0", "2", "f"])
      : random.chance(0.4)
        ? `(${condition(depth - 1)} ? ${number(depth - 1)} : ${number(0)})`
        : `(${number(depth - 1)} ${random.pick(["+", "-", "*"])} ${number(depth - 1)})`;
  const condition = (depth) =>
    depth > 0 && random.chance(0.5)
      ? `!(${condition(depth - 1)} ${random.pick(["&", "|", "=>", "="])} ${condition(depth - 1)})`
      : `(${number(depth)} ${random.pick(["=", "!=", "<", "<=", ">", ">="])} ${number(depth)})`;
  let decided = 0;
  for (let round = 0; round < 300; round++) {
    const { model, automata } = draw(
      `ctmc formula f = y=1 ? x : 1; global y : [0..2]; module m x : [0..2]; [] ${condition(2)} -> true; endmodule`,
    );
    const [{ guard, syntax }] = model.modules[0].commands;
    const { location } = automata[0];
    for (const x of [0, 1, 2]) {
      const holds = location.holds(syntax.guard, x);
      if (holds === undefined) continue;
      if (guard.reads < -1) decided++;
      for (const y of [0, 1, 2])
        expect(guard.evaluate(new Valuation([y, y].with(location.index, x))) !== 0).toBe(holds);
    }
  }
  expect(decided).toBeGreaterThan(50);
});

test("messages call a state what the canvas calls it", () => {
  const drawing = draw(exampleTexts().get("retransmission.sm"));
  expect(inCanvasNames(drawing, "stuck in (s=2), not (t=2)")).toBe("stuck in “lost”, not (t=2)");
});
