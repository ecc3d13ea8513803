import { expect, test } from "vitest";
import { Random } from "../../../core/numeric/random.ts";
import { createContext } from "../../../core/runtime/context.ts";
import { compileFormula, readModel } from "../compile/compile.ts";
import robot from "../examples/small-Kripke-structure.fpg?raw";
import { Stepper } from "../stepper.ts";
import { randomFormula } from "../testing/random-formula.ts";
import { randomModel } from "../testing/random-model.ts";
import { focusAt, settleFocus } from "./focus.ts";
import { replay } from "./run.ts";
import { shadeLocations } from "./shading.ts";
import { sweep } from "./sweep.ts";
import { unfold } from "./unfolding.ts";

const context = createContext();
const COUNTER = `const TOP = 0.5; precision 2; attr x = 0; location up, never; initial up;
  edge up -> up when x < TOP do x := x + step; property peak = EF(x);`;

test("the rounds of a fixpoint are those of the textbook", () => {
  const { model } = readModel(robot);
  const { rounds } = unfold(model, model.properties[0].term, context);
  expect(rounds.degrees.map((round) => round.map((degree) => 8 * degree).join(""))).toEqual([
    "0000",
    "0371",
    "3671",
    "6673",
    "6676",
  ]);
});

test("the last round is the engine's result, for every temporal operator", () => {
  let compared = 0;
  for (let seed = 0; seed < 100; seed++) {
    const random = new Random(seed);
    const plain = randomModel(random);
    if (plain.initial.every((degree) => degree === 0)) continue;
    const { model, environment } = readModel(plain.text);
    const { term } = compileFormula(`${"!".repeat(seed % 2)}${randomFormula(random, plain, 2, 1).text}`, environment);
    const unfolding = unfold(model, term, context);
    if (!unfolding) continue;
    expect(unfolding.rounds.degrees.at(-1)).toEqual(unfolding.degrees);
    compared++;
  }
  expect(compared).toBeGreaterThan(50);
});

test("a location is shaded by the part under the cursor, over its reachable states", () => {
  const { model } = readModel(COUNTER);
  const focus = focusAt(model, COUNTER.lastIndexOf("x"));
  expect(focus).toEqual({ property: "peak", path: [0] });
  expect([...shadeLocations(model, settleFocus(model, focus).part.term, context)]).toEqual([
    ["up", { least: 0, most: 0.5 }],
  ]);
});

test("a sweep leaves a gap where the model has an error", () => {
  const points = sweep(COUNTER, { name: "TOP", from: "0.5", to: "1.25", by: "1/4" }, "peak", context);
  expect(points.map(({ degree }) => degree)).toEqual([0.5, 0.75, 1, undefined]);
  expect(points[3].problem).toMatch(/not between 0 and 1/);
  const byPrecision = sweep(COUNTER, { name: "precision", from: "0", to: "1", by: "1" }, "peak", context);
  expect(byPrecision.map(({ degree }) => degree)).toEqual([0, 0.5]);
});

test("a stored run is kept as far as the model allows it", () => {
  const stepper = new Stepper(readModel(COUNTER).model);
  expect(
    replay(
      stepper,
      [0, 1, 2, 3].map((x) => [0, x]),
    ).steps,
  ).toHaveLength(3);
  for (const damaged of [[], [[7, 0]], [[0, 9]], [[0]]]) expect(replay(stepper, damaged)).toBeUndefined();
});
