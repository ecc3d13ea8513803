import { describe, expect, test } from "vitest";
import { applyEdits } from "../../core/source/edits.ts";
import { analyzeFdctmc } from "./library.ts";

const plain = (body, rest = "") => `ctmc label "target" = s=1; module m s : [0..1]; ${body} endmodule ${rest}`;
const STEP = "[] s=0 -> 2 : (s'=1);";
const value = (text, query = {}) => analyzeFdctmc(text, query).results[0].value;

function faultOf(text, query = {}) {
  try {
    analyzeFdctmc(text, query);
  } catch (error) {
    return error.diagnostics[0];
  }
  throw new Error("the model was accepted");
}

test.each([
  ["2^3^2", 512],
  ["(2^3)^2", 64],
  ["2^2^2^0", 4],
  ["2^-3^2", 512],
  ["3*2^1^5*2", 12],
  ["2^(s+3)^2", 512],
  ["64/4/2 - 2 - 1", 5],
])("%s is %d", (expression, expected) => {
  expect(value(plain(`[] s=0 -> 1/(${expression}) : (s'=1);`))).toBeCloseTo(expected, 9);
});

test.each([
  ["4 : (s'=1) + (t'=1)", "4 : (s'=1) & (t'=1)"],
  ["(s'=1) + (t'=1)", "(s'=1) & (t'=1)"],
  ["(s'=1) + 4 : (t'=1)", "1 : (s'=1) + 4 : (t'=1)"],
  ["4 : (s'=1) + (s'=0)", "4 : (s'=1) + 1 : (s'=0)"],
  ["4 : (s'=1) + true", "4 : (s'=1) + 1 : true"],
  ["4 : (s'=1) + (t'=1) + 2 : true", "4 : (s'=1) & (t'=1) + 2 : true"],
])("%s lacks a weight, and comes with its fix", (written, mended) => {
  const model = (branches) => plain(`t : [0..1]; [] s=0 -> ${branches};`);
  const { message, fix } = faultOf(model(written));
  expect(message).toMatch(/^syntax error: expected a weight/);
  expect(applyEdits(model(written), fix.edits)).toBe(model(mended));
});

describe.each(["event", "fdelay", "dirac", "exponential", "fdctmc", "gsmp"])("%s", (word) => {
  const asVariable = plain(`${word} : bool; [${word}] s=0 -> 2 : (s'=1) & (${word}'=true);`);

  test("is a name in a plain ctmc, wherever the type stands", () => {
    expect(value(asVariable, { target: word })).toBe(0.5);
    expect(value(`${asVariable.replace("ctmc ", "")} stochastic`)).toBe(0.5);
    expect(value(plain(`[] s=0 -> ${word} : (s'=1);`, `const ${word} = 4; module ${word} endmodule`))).toBe(0.25);
  });

  test("is reserved where there may be events", () => {
    expect(faultOf(`// a ctmc\nfd${asVariable}`).message).toMatch(/reserved word/);
  });
});

test("an event in a plain ctmc asks for the other type", () => {
  const text = plain("fdelay t = 3; [] s=0 --t-> (s'=1);");
  expect(value(applyEdits(text, faultOf(text).fix.edits))).toBeCloseTo(3, 12);
});

describe("a constant without a value", () => {
  const OPEN = "const double T; const double U = 2*T; formula late = s>U;";

  test("does no harm unless it is used", () => {
    expect(value(plain(STEP, OPEN))).toBe(0.5);
  });

  test.each([
    [plain("[] s=0 -> U : (s'=1);", OPEN), {}],
    [plain("[] !late -> (s'=1);", OPEN), {}],
    [plain(STEP, `${OPEN} rewards true : T; endrewards`), {}],
    [plain(STEP, OPEN), { target: "late" }],
  ])("is asked for by %s %o", (text, query) => {
    expect(faultOf(text, query).message).toMatch(/constant T has no value.*--const/);
    expect(value(text, { ...query, constants: { T: 0.25 } })).toBeGreaterThan(0);
  });

  test("is placed in the model when a query asks for it", () => {
    const text = plain(STEP, OPEN);
    const { range, origin } = faultOf(text, { target: "late" });
    expect([range.start, origin]).toEqual([text.indexOf("T;"), undefined]);
  });

  test("hides no slip in an unused definition", () => {
    expect(faultOf(plain(STEP, "const T; formula f = T + sped;")).message).toMatch(/unknown identifier sped/);
  });
});

describe("an unbounded int", () => {
  test("starts at 0, and goes both ways", () => {
    const body = "x : int; y : int init -7; [] x>-3000 -> 2 : (x'=x-1000) & (y'=y+100000) & (g'=g+1);";
    expect(value(plain(body, "global g : int;"), { target: "x=-3000 & y=299993 & g=3" })).toBe(1.5);
  });

  test("is never wrapped around, and meets the limit on states", () => {
    expect(faultOf(plain("x : int init 1; [] true -> (x'=2*x);")).message).toMatch(/x is out of range: 1073741824/);
    expect(() => value(plain("x : int; [] true -> (x'=x+1);"), { maxStates: 100 })).toThrow(/state limit/);
  });
});
