import { expect, test } from "vitest";
import { createContext } from "../../../core/runtime/context.ts";
import { equationsOf } from "../drawing/equations.ts";
import { formatChance } from "../drawing/figures.ts";
import { check } from "../properties/check.ts";
import { dependability, dependabilityCurves } from "../properties/dependability.ts";
import { sweepProperty } from "../properties/sweep.ts";
import { scriptOf } from "../states/timed-run.ts";
import { connect, setWeight } from "./arrow-gestures.ts";
import { setLaw } from "./delays.ts";
import { deleteElements } from "./deletion.ts";
import { Draft } from "./draft.ts";
import { deleteConstant, renameState, renameSymbol } from "./name-gestures.ts";
import { addProperty, deleteProperty, renameProperty } from "./property-gestures.ts";
import { toggleDown } from "./state-gestures.ts";
import { addFromTemplate, TEMPLATES } from "./templates.ts";

/** A unit that fails at rate 1 and is repaired at rate 3. State 1 is never reached. */
const UNIT = `ctmc
const double L = 1;
const double T = 2;
label "up" = s=0;
label "down" = s=2;
module m
  s : [0..2] init 0;
  [] s=0 -> L : (s'=2);
  [] s=2 -> 3 : (s'=0);
endmodule
rewards "loss" s=2 : 8; endrewards
`;
const downAt = (time) => (1 - Math.exp(-4 * time)) / 4;
const valuesOf = ({ drawing }) => check(drawing.text, {}, createContext()).results.map(({ value }) => value);
const apply = (draft, gesture, ...rest) => draft.apply(gesture(draft.drawing, ...rest));
const near = (values) => values.map((value) => expect.closeTo(value, 5));

test("availability, MTTF and the curves are those of the closed form, whatever the costs", () => {
  const { model } = new Draft(UNIT).drawing;
  const { availability, mttf } = dependability(model, createContext());
  expect([availability, mttf]).toEqual(near([0.75, 1]));
  const { unavailability, unreliability } = dependabilityCurves(model, undefined, createContext());
  expect([unavailability.at(-1)[0], unreliability.at(-1)[0]]).toEqual([2, 10]);
  for (const [time, chance] of unavailability) expect(chance).toBeCloseTo(downAt(time), 6);
  for (const [time, chance] of unreliability) expect(chance).toBeCloseTo(1 - Math.exp(-time), 6);
  expect(formatChance(1 - 1.23e-9)).toBe("0.99999999877");
});

test("each template means what its words say", () => {
  const draft = new Draft(UNIT);
  for (const template of TEMPLATES) addFromTemplate(draft, template, { states: "down", others: "s=1", time: "T/4" });
  const within = 1 - Math.exp(-0.5);
  const loss = 8 * (0.5 / 4 - downAt(0.5) / 4);
  expect(valuesOf(draft)).toEqual(near([within, downAt(0.5), 1 - within, 1, 1, 0.25, 1, 0, loss, 2]));
});

test("properties keep their meaning through renaming and renumbering", () => {
  const draft = new Draft(UNIT);
  apply(draft, addProperty, '"a": P=? [ "up" U<=T s=2 ]');
  apply(draft, addProperty, '2 * "a"');
  const expected = near([1, 2].map((factor) => factor * (1 - Math.exp(-2))));
  expect(() => deleteConstant(draft, "T")).toThrow("in use");
  expect(() => apply(draft, deleteProperty, 0)).toThrow("another property");
  for (const gesture of [
    () => deleteElements(draft, ["s=1"]),
    () => renameSymbol(draft, "value", "T", "END"),
    () => renameState(draft, "s=0", "fine"),
    () => renameState(draft, "s=0", ""),
    () => renameState(draft, "s=1", "broken"),
    () => renameSymbol(draft, "value", "s", "x"),
    () => apply(draft, renameProperty, 0, "b"),
  ]) {
    gesture();
    expect(valuesOf(draft)).toEqual(expected);
  }
  expect(dependability(draft.drawing.model, createContext()).availability).toBeCloseTo(0.75, 6);
});

test("a sweep gives each value, or why there is none", () => {
  const query = { property: 'S<0.3 [ "down" ]', name: "L", isDelay: false, values: [-1, 1, 3] };
  const [bad, ...good] = sweepProperty(UNIT, query, createContext());
  expect(bad.problem).toMatch(/negative/);
  expect(good.map(({ value }) => value)).toEqual(near([0.25, 0.5]));
});

test("the arrows of a dtmc keep adding up to 1, and it takes no timeout", () => {
  const draft = new Draft("dtmc module m s : [0..2]; endmodule");
  apply(draft, connect, "s=0", "s=1", "rate");
  apply(draft, setWeight, draft.drawing.automata[0].arrows[0].id, "0.2");
  apply(draft, connect, "s=0", "s=2", "rate");
  apply(draft, toggleDown, "s=2");
  const { matrix, balance } = equationsOf(draft.drawing);
  expect(matrix).toContain("0.4 & 0.1 & 0.5");
  expect(balance).toContain("0.6\\,\\pi_{0} &= 0");
  expect(dependability(draft.drawing.model, createContext())).toMatchObject({
    availability: expect.closeTo(1 / 6, 6),
    mttf: Infinity,
  });
  expect(() => apply(draft, connect, "s=1", "s=0", "timeout")).toThrow("no timeouts");
  const [{ trace }] = check(draft.drawing.text, { properties: ["P=? [F s=2]"], trace: true }, createContext()).results;
  expect(scriptOf(draft.drawing.model, trace)).toEqual({ start: [0], steps: [2] });
});

test("a clock keeps its mean from law to law", () => {
  const draft = new Draft(
    `fdctmc label "down" = s=1; module m fdelay t = 3; s : [0..1]; [] s=0 --t-> (s'=1); endmodule`,
  );
  const mttf = () => dependability(draft.drawing.model, createContext()).mttf;
  for (const law of ["uniform", "erlang", "weibull", undefined]) {
    setLaw(draft, "t", law);
    expect([draft.drawing.model.events[0].law?.name, mttf()]).toEqual([law, expect.closeTo(3, 4)]);
  }
  setLaw(draft, "t", "uniform", "1, 9");
  expect(mttf()).toBeCloseTo(5, 5);
  expect(() => setLaw(draft, "t", "uniform", "9, 1")).toThrow("invalid parameters");
});
