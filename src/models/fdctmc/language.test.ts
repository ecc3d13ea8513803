import { describe, expect, test } from "vitest";
import { Random } from "../../core/numeric/random.ts";
import { InputError, LimitError } from "../../core/runtime/errors.ts";
import { applyEdits } from "../../core/source/edits.ts";
import { mutate, runCount } from "../../core/testing/fuzzing.ts";
import { readModel } from "./compile/compile.ts";
import { analyzeFdctmc } from "./library.ts";
import { exampleTexts } from "./testing/examples.ts";
import { automaton } from "./testing/models.ts";

const STEP = "[] s=0 -> 1 : (s'=1);";
const value = (text, query = {}) => analyzeFdctmc(text, query).results[0].value;

function faultOf(text, query = {}) {
  try {
    analyzeFdctmc(text, query);
  } catch (error) {
    if (error instanceof InputError) return error.diagnostics[0];
    throw error;
  }
  throw new Error("the model was accepted");
}

test.each([
  ["7/2 + 2*3 - 8/4/2", 8.5],
  ["-2^2 + 2^3^2", 516],
  ["3--s+1", 4],
  ["!s=2 ? 1 : 2", 1],
  ["(false => false => false) ? 1 : 2", 1],
  ["true | false & false ? 1 : 2", 1],
  ["false ? 1 : true ? 2 : 3", 2],
  ["round(-0.5) + round(2.5) + floor(-0.5) + ceil(1.2)", 4],
  ["mod(-1, 3) + mod(7, -3)", 3],
  ["floor(log(1000, 10)) + func(min, 4, 2, 3) + pow(2, 3)", 13],
  ["true ? .5e1 : mod(1, 0)", 5],
])("%s is %d", (expression, expected) => {
  expect(value(automaton(1, STEP, `true : ${expression};`))).toBeCloseTo(expected, 12);
});

describe("modules", () => {
  test("an action multiplies the rates of one command from each module", () => {
    const text = `${automaton(1, "[a] s=0 -> 2 : (s'=1); [a] s=0 -> 3 : (s'=1);")} module n [a] true -> 4 : true; endmodule`;
    expect(value(text)).toBeCloseTo(1 / 20, 12);
  });

  test("renaming reaches into formulas, swaps names, and copies a copy", () => {
    const text = `ctmc const double A = 1; const double B = 2; const double C = 4; formula free = x=0 & y=0;
      module m x : [0..1]; [] free -> A : (x'=1); endmodule
      module n = m [x=y, y=x, A=B] endmodule
      module o = n [y=z, B=C] endmodule`;
    expect(value(text, { target: "x+y+z>0" })).toBeCloseTo(1 / 7, 12);
  });

  test("the enabled commands of an event share it equally", () => {
    const body = "event e = exponential(3); [] s=0 --e-> (s'=1); [] s=0 --e-> true;";
    expect(value(automaton(1, body))).toBeCloseTo(2 / 3, 12);
  });

  test("slaves follow an event, and alone do nothing", () => {
    const slave =
      "module n b : bool; [a] true --slave-> 0.25 : (b'=true) + 0.75 : true; [] true --slave-> (b'=true); endmodule";
    expect(value(automaton(1, "fdelay t = 2; [a] true --t-> true;") + slave, { target: "b" })).toBeCloseTo(8, 12);
  });

  test("a move that a partner drops cannot leave the range", () => {
    const text = `${automaton(1, `${STEP} [a] true -> (s'=5);`)} module n [a] true -> 0 : true; endmodule`;
    expect(value(text)).toBe(1);
  });

  test("variables that fill several words keep their values", () => {
    const wide = "a : [-1000000..1000000] init -7; b : [0..1000000000] init 999999999; c : [5..5];";
    expect(value(automaton(1, `${wide} [] s=0 & a=-7 & b=999999999 & c=5 -> 2 : (s'=1);`))).toBe(0.5);
  });
});

test("any name is safe", () => {
  const text = `const __proto__ = 1; const double élan; ${automaton(1, "fdelay constructor; [] s=0 --constructor-> (s'=__proto__);", "true : élan;")}`;
  expect(value(text, { constants: { "e\u0301lan": "1/2" }, delays: { constructor: 3 } })).toBeCloseTo(1.5, 12);
});

test("long chains of definitions and long conditions take linear time", () => {
  const constants = Array.from({ length: 5000 }, (_, i) => `const c${i} = c${i + 1};`).join("");
  const formulas = Array.from({ length: 200 }, (_, i) => `formula f${i} = max(f${i + 1}, f${i + 1});`).join("");
  const guard = `s=0${" & s<1".repeat(5000)}`;
  const text = `${constants} const c5000 = 4; ${formulas} formula f200 = s+c0; ${automaton(1, `[] ${guard} -> f0 : (s'=1);`)}`;
  expect(value(text)).toBe(0.25);
});

test.each([
  ["[] s=0 -> 1 : (s'=1)", /syntax error: expected ';'/, 6],
  ["[] s=0 -> sped : (s'=1);", /unknown identifier sped/, 5],
  ["[] s=0 --t-> true;", /unknown event t/, 5],
  ["s : bool;", /s is already declared/, 5],
  ["[] s -> true;", /type error: a guard must be a Boolean/, 5],
  ["[] s=0 -> (s'=2/2);", /type error: the new value of s must be an int/, 5],
  ["[] s=0 -> (s'=1) & (s'=1);", /s is updated twice/, 5],
  ["x : [0..s];", /must not depend on a variable/, 5],
  ["x : [0..1] init 2;", /x is out of range/, 5],
  ["fdelay t;", /event t has no value.*--delay/, 5],
  ["fdelay t = -1;", /delay of t must be positive/, 5],
  ["event t = erlang(2, 0);", /invalid parameters of t/, 5],
  ["[] s=0 -> (s'=2);", /s is out of range: 2 is not in 0..1, in state \(s=0\)/, 5],
  ["[] s=0 -> 1/s : (s'=1);", /must be a finite number/, 5],
  ["[] s=0 -> 1e-999 : (s'=1);", /too small/, 5],
  ["fdelay t = 1; [] s=0 --t-> 0.3 : true + 0.3 : true;", /probabilities must sum to 1/, 5],
  ["fdelay t = 1, u = 2; [] s=0 --t-> true; [] s=0 --u-> true;", /more than one fixed-delay event.*t and u/, 5],
  ["endmodule\nmodule n [] true -> (s'=1);", /s belongs to another module/, 6],
  ["endmodule\nmodule n = m [a=b]", /s is already declared; module n must give it a new name/, 6],
  ["endmodule\nmodule n = n [a=b]", /cyclic definition of n/, 6],
  ["endmodule\nformula f = g; formula g = f+1; module n", /cyclic definition of/, 6],
  ["endmodule\ninit s<0 endinit module n", /no initial state/, 6],
  ["endmodule\nconst K; module n [] s=K -> true;", /constant K has no value.*--const/, 6],
  [`[] ${"(".repeat(201)}`, /nesting limit/, 5],
])("%s is refused", (body, message, line) => {
  expect(faultOf(automaton(1, body))).toMatchObject({ message: expect.stringMatching(message), line });
});

test.each([
  [{ target: '"nowhere"' }, /unknown label nowhere/],
  [{ target: "s+1" }, /type error/],
  [{ reward: 2 }, /unknown reward structure 2/],
  [{ constants: { K: 1 } }, /unknown constant K/],
  [{ delays: { t: 1 } }, /unknown event t/],
  [{ measures: ["steady-state"] }, /give --event/],
  [{ measures: ["transient"], event: "s=0", times: [Number.NaN] }, /--time must be/],
  [{ measures: ["mttf"] }, /unknown measure/],
])("the query %o is refused", (query, message) => {
  expect(faultOf(automaton(1, STEP), query).message).toMatch(message);
});

test.each([
  "[] s=0 -> 0,5 : (s'=1);",
  "[] s=0 -> 0.5 : (s’=1);",
  "[] s=0 -> 1−0.5 : (s'=1);",
  "[] s=0 → 0.5 : (s'=1);",
])("%s comes with its fix", (body) => {
  const text = automaton(1, body);
  expect(value(applyEdits(text, faultOf(text).fix.edits))).toBe(2);
});

test("a decimal comma that passes for two arguments gets a warning", () => {
  const text = automaton(1, "[] s=0 -> min(7, 2,5) : (s'=1);");
  const [{ fix }] = analyzeFdctmc(text).warnings;
  expect(value(applyEdits(text, fix.edits))).toBeCloseTo(1 / 2.5, 12);
  expect(analyzeFdctmc(automaton(1, "[] s=0 -> min(7,2,5) : (s'=1);")).warnings).toEqual([]);
});

test("a keyword in capitals comes with its fix", () => {
  const text = automaton(1, STEP).replace("fdctmc", "FDCTMC");
  expect(value(applyEdits(text, faultOf(text).fix.edits))).toBe(1);
});

test("no event may be called slave, as --slave-> would never fire it", () => {
  expect(faultOf(automaton(1, "fdelay slave = 1; [] s=0 --slave-> (s'=1);")).message).toMatch(/reserved word/);
});

test("many cost items add up as a few do", () => {
  const items = Array.from({ length: 40 }, (_, s) => `s=${s} : ${s}; [] s=${s} : 2;`).join(" ");
  const text = `ctmc module m s : [0..40]; [] s<40 -> (s'=s+1); endmodule rewards ${items} s<10 : 1; endrewards`;
  expect(value(text, { target: "s=40" })).toBeCloseTo((39 * 40) / 2 + 2 * 40 + 10, 9);
});

test("a mutated example is read or refused, and never crashes", () => {
  const texts = [...exampleTexts().values()];
  const words = texts.join(" ").split(/\s+|\b/);
  let refused = 0;
  for (let seed = 0; seed < runCount(400); seed++) {
    const random = new Random(seed);
    const text = mutate(random.pick(texts), words, random);
    try {
      readModel(text);
      expect(value(text, { timeout: 1, maxStates: 2000 })).toBeGreaterThanOrEqual(0);
    } catch (error) {
      if (!(error instanceof InputError || error instanceof LimitError)) throw error;
      refused++;
    }
  }
  expect(refused).toBeGreaterThan(0);
});
