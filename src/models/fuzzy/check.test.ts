import { expect, test } from "vitest";
import { LimitError } from "../../core/runtime/errors.ts";
import dFlipFlop from "./examples/D-flip-flop.fpg?raw";
import jkFlipFlop from "./examples/JK-flip-flop.fpg?raw";
import robot from "./examples/small-Kripke-structure.fpg?raw";
import { checkFuzzyModel } from "./library.ts";

const degreesOf = (text, options) => checkFuzzyModel(text, options).results.map(({ degree }) => degree);
const FREE_GATES = dFlipFlop.replace(/\b(y\d|Q|N) = 0(?=[,;])/g, "$1");

test.each(["explicit", "symbolic"])(
  "the examples have the degrees worked out for them, with the %s engine",
  (engine) => {
    expect(degreesOf(robot, { engine })).toEqual([0.75, 0.625, 0.25, 0.625]);
    expect(degreesOf(dFlipFlop, { engine })).toEqual([0, 0, 1]);
    expect(degreesOf(jkFlipFlop, { engine })).toEqual([0, 1]);
    expect(degreesOf(jkFlipFlop, { engine, constants: { LUKASIEWICZ: 1 } })).toEqual([1, 1]);
    expect(degreesOf(jkFlipFlop, { engine, constants: { LUKASIEWICZ: 1, GRAIN: "1/2" } })[0]).toBe(0);
  },
);

test("auto turns to the symbolic engine, where the explicit one refuses", () => {
  const questions = [{ property: "three_values" }];
  expect(() => checkFuzzyModel(FREE_GATES, { engine: "explicit" })).toThrow(/--engine symbolic/);
  expect(checkFuzzyModel(FREE_GATES, { questions })).toMatchObject({
    results: [{ degree: 1 }],
    stats: { engine: "symbolic" },
  });
  expect(degreesOf(FREE_GATES, { questions, constants: { BETA: 3 } })).toEqual([0]);
  expect(checkFuzzyModel(robot, { maxStates: 4 }).stats).toMatchObject({ engine: "explicit", states: 4 });
  expect(checkFuzzyModel(robot, { maxStates: 3 }).stats.engine).toBe("symbolic");
});

test("the race gets past a direction that would take 2^32 images", () => {
  const text = `precision 16; attr a = 0, b = 0; location s; initial s;
    edge s -> s do a := if(a = 1, 0, a + step), b := if(a = 1, b + step, b);
    property p = AG(a = 1 -> AX(a = 0));`;
  expect(degreesOf(text, { engine: "symbolic" })).toEqual([1]);
});

test("a lasso may be longer than one look around", () => {
  const text = "precision 12; attr t = 0; location s; initial s; edge s -> s do t := if(t = 1, 0.5, t + step);";
  const { trace } = checkFuzzyModel(text, { questions: [{ formula: "EG(true)" }] }).results[0];
  expect([trace.states.length, trace.loop]).toEqual([4097, 2048]);
});

test("the memory limit ends the race with a message", () => {
  const check = () => checkFuzzyModel(FREE_GATES, { engine: "symbolic", maxMemory: 1, constants: { D: 8 } });
  expect(check).toThrow(LimitError);
  expect(check).toThrow(/memory limit/);
});
