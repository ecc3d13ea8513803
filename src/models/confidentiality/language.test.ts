import { describe, expect, test } from "vitest";
import { Random } from "../../core/numeric/random.ts";
import { createContext } from "../../core/runtime/context.ts";
import { InputError, LimitError } from "../../core/runtime/errors.ts";
import { applyEdits } from "../../core/source/edits.ts";
import { mutate, runCount } from "../../core/testing/fuzzing.ts";
import { inspect } from "./inspect.ts";
import { checkConfidentiality } from "./library.ts";
import { EXAMPLES } from "./testing/examples.ts";
import { finalLowStores } from "./testing/final-stores.ts";

const MAX = Number.MAX_SAFE_INTEGER;
const HEADER = "high h : bool;\nlow l : 0..3 = 0;\n";

function finals(text, query = {}) {
  return finalLowStores(text, query, createContext());
}

function errorIn(text, options) {
  try {
    checkConfidentiality(text, options);
  } catch (error) {
    expect(error).toBeInstanceOf(InputError);
    return error.diagnostics[0];
  }
  throw new Error("the text was accepted");
}

describe("values", () => {
  test.each([
    ["1 + 2 * 3 - 4 - 1", 2],
    ["-9 / two", -4],
    ["-9 % two", -1],
    ["9 % -two", 1],
    ["- -two * -3", -6],
    ["not two == 3", 1],
    ["(two and 5) + (0 or two) + true + false", 3],
    ["two or 1 / 0", 1],
    ["(two <= 2) + (two >= 3) + (two != 2) + (two < 3)", 2],
    [`${MAX} / two`, (MAX - 1) / 2],
    [`-${MAX} + two - two`, -MAX],
  ])("%s", (expression, value) => {
    const low = `low l : -${MAX}..${MAX} = 0;`;
    expect(finals(`high two : 0..2 = 2; ${low} l := ${expression}`)).toEqual([{ l: value }]);
    expect(finals(`const two = 2; ${low} l := ${expression}`)).toEqual([{ l: value }]);
  });

  test.each([
    [3, 7, 8],
    [-2, 2, -13],
    [5, 5, 1],
    [0, 2 ** 30 - 1, -1],
    [0, 2 ** 30, -1],
    [-7, 2 ** 40, -8],
    [-MAX, -MAX + 6, MAX],
    [-MAX, MAX - 5, MAX - 2],
  ])("storing into %d..%d wraps %d", (low, high, value) => {
    const size = BigInt(high) - BigInt(low) + 1n;
    const wrapped = Number(BigInt(low) + ((((BigInt(value) - BigInt(low)) % size) + size) % size));
    const text = `low a : bool = 1; low l : ${low}..${high} = ${low}; low z : bool = 1; l := ${value}`;
    expect(finals(text)).toEqual([{ a: 1, l: wrapped, z: 1 }]);
  });

  test("names may have accents, in either form, or be those of JavaScript's objects", () => {
    const [store] = finals("low __proto__, caf\u00e9 : 0..2 = 0; __proto__ := 1; cafe\u0301 := 2");
    expect(JSON.stringify(store)).toBe('{"__proto__":1,"café":2}');
  });

  test("a constant can be replaced, and what follows from it changes too", () => {
    const text = "const N = 1 / 0; const M = N + 1; low l : 0..9 = 0; l := M";
    expect(finals(text, { constants: { N: 4 } })).toEqual([{ l: 5 }]);
  });

  test("an error that no run reaches is none", () => {
    expect(finals("low a[1] : bool = 0; if false then a[5] := 1 / 0")).toEqual([{ "a[0]": 0 }]);
  });
});

describe("bad input", () => {
  // The mark ^ stands before the token at fault.
  test.each([
    ["if h ^l := 1", /expected 'then'/],
    ["l := 1 < 2 ^< 3", /expected 'and' or 'or'/],
    ["{ ^}", /expected a statement/],
    ["skip ^}", /expected/],
    ["l := 0^,5", /whole numbers/],
    ["l := ^?", /unexpected/],
    ["l := ^k", /not declared/],
    ["l := ^chosen", /not declared/],
    ["low ^h : bool; skip", /already declared/],
    ["low ^run : bool; skip", /reserved word/],
    ["par ^l in 0..1 do { skip }", /already declared/],
    ["par i in ^1..0 do { skip }", /empty range/],
    ["par i in 0..1 do { ^i := 1 }", /constant/],
    ["par i in 0..1 do { skip }; l := ^i", /not declared/],
    ["low a[^0] : bool; skip", /empty range/],
    ["low a : 0..^l; skip", /constant/],
    ["low a : 1..2 = ^0; skip", /outside/],
    ["low a[2] : bool; l := ^a", /index/],
    ["l := ^h[0]", /index/],
    ["await true then { ^sleep 1 }", /atomic/],
    ["atomic { if h then { skip ^|| skip } }", /atomic/],
    [`l := ^${MAX + 1}`, /overflow/],
    [`l := ${MAX} ^+ h`, /overflow/],
    ["l := 1 ^% h", /division by zero/],
    ["low a[2] : bool; l := ^a[h - 1]", /index -1/],
    ["scheduler s { run 1 then ^l := 1; } skip", /scheduler/],
    ["scheduler s { var ^k : bool; } skip", /no value/],
    ["scheduler s { var k : bool = 0; } l := ^k", /not declared/],
    ["scheduler s { when ^chosen run 1; } skip", /not declared/],
    ["scheduler ^uniform { } skip", /already declared/],
    ["init state ^s ();", /no value/],
    ["^state s (h = 0);", /no initial state/],
    ["init state s (h = ^2);", /outside/],
    ["init state s (h = 0) -> ^t;", /not declared/],
    ["init state s (h = 0); state ^s (h = 1);", /already declared/],
    ["low ^a[2] : bool = 0; init state s (h = 0);", /array/],
  ])("%s", (marked, cause) => {
    const { message, line, column } = errorIn(HEADER + marked.replace("^", ""));
    expect(message).toMatch(cause);
    expect([line, column]).toEqual([3, marked.indexOf("^") + 1]);
  });

  test.each([
    ["l = 1", "l := 1"],
    ["if h = 1 then skip", "if h == 1 then skip"],
    ["if h && !h then skip", "if h and not h then skip"],
    ["If h then l := True", "if h then l := true"],
    ["l := 2 − 1\nskip", "l := 2 - 1;\nskip"],
    ["if h then skip; else skip", "if h then skip else skip"],
    ["while h do skip || skip", "while h do { skip || skip }"],
  ])("the fixes for %s mend it", (typed, meant) => {
    let text = HEADER + typed;
    for (let round = 0; round < 2; round++) text = applyEdits(text, inspect(text).diagnostics[0]?.fix.edits ?? []);
    expect(text).toBe(HEADER + meant);
    expect(inspect(text).diagnostics).toEqual([]);
  });

  test.each([
    [{ scheduler: "fair" }, /unknown scheduler "fair"/],
    [{ definitions: ["ssod-3"] }, /unknown definition "ssod-3"/],
    [{ constants: { N: 1 } }, /unknown constant N/],
    [{ quantum: 0 }, /quantum/],
    [{ scheduler: "leftmost", definitions: ["independent"] }, /needs the scheduler uniform/],
  ])("the query %o", (options, cause) => {
    expect(errorIn(`${HEADER}skip`, options).message).toMatch(cause);
  });

  test("a run-time error comes with a shortest run, and only under a scheduler that reaches it", () => {
    const text = "low d : 0..2 = 2;\nd := 4 / d || { skip;\nd := 0 }";
    expect(errorIn(text).run).toEqual({
      initial: { d: 2 },
      steps: [
        { thread: 2, line: 2, store: { d: 2 } },
        { thread: 2, line: 3, store: { d: 0 } },
      ],
    });
    expect(finals(text, { scheduler: "leftmost" })).toEqual([{ d: 0 }]);
  });

  test("the guard of a thread that is never scheduled is evaluated", () => {
    const text = `${HEADER}{ while true do { skip } } || await 1 / l`;
    expect(errorIn(text, { scheduler: "leftmost" }).message).toMatch(/division by zero/);
  });

  test.each([
    ["{".repeat(50_000), /nesting limit/],
    [`l := ${"(".repeat(50_000)}`, /nesting limit/],
    [`l := ${"not ".repeat(50_000)}1`, /nesting limit/],
    [`l := 1${" + 1".repeat(50_000)}`, /nesting limit/],
    ["low a[1000000000] : bool; skip", /10,000 variables/],
    ["par i in 0..1000000000 do { skip }", /10,000 threads/],
    ["high a[60] : bool; skip", /initial states/],
  ])("a huge input is refused (%#)", (body, cause) => {
    expect(() => checkConfidentiality(HEADER + body)).toThrow(cause);
  });

  test("mutated examples get an answer or a refusal, with every message inside the text", () => {
    const texts = Object.values(EXAMPLES);
    const splinters =
      "{ } ( ) [ ] || ; , .. := -> if else while par state init atomic 0 -1 / 99 chosen __proto__ − é".split(" ");
    let answered = 0;
    for (let seed = 0; seed < 5 * runCount(150); seed++) {
      const text = mutate(texts[seed % texts.length], splinters, new Random(seed));
      const { model, diagnostics } = inspect(text);
      for (const { range } of diagnostics) expect(range.end).toBeLessThanOrEqual(text.length);
      try {
        checkConfidentiality(text, { maxStates: 5000 });
        answered++;
      } catch (error) {
        if (!(error instanceof InputError || error instanceof LimitError)) throw error;
        expect(model === undefined || error instanceof LimitError || "run" in error.diagnostics[0], text).toBe(true);
      }
    }
    expect(answered).toBeGreaterThan(25);
  }, 600_000);
});

test("enabled and chosen are free as names, except where chosen is a thread", () => {
  const declarations = "high chosen : bool; low enabled : bool = 0;";
  const withRule = (rule) => `${declarations} scheduler s { var last : 0..2 = 0; ${rule}; } enabled := chosen`;
  const { results } = checkConfidentiality(withRule("when chosen and enabled(0) run any"), { scheduler: "s" });
  expect(results[0].attack.observed).toEqual(["enabled"]);
  expect(() => checkConfidentiality(withRule("run any then last := chosen"))).toThrow(/already declared/);
});

test("a constant is found in either Unicode form, and its value may be a text", () => {
  expect(finals("const é = 1; low l : 0..3 = 0; l := é", { constants: { "e\u0301": "3" } })).toEqual([{ l: 3 }]);
});

test("an attack too long to hold is refused", () => {
  const text = `${HEADER}high a[50] : bool = 0; sleep 5000; l := h`;
  expect(() => checkConfidentiality(text, { maxMemory: 8 })).toThrow(/the run to be shown/);
});

describe("for the editor", () => {
  test("threads are numbered as they begin in the expanded source", () => {
    const text = `${HEADER}{ skip;\npar i in 1..3 do { skip } }\n|| skip || skip;\nskip`;
    expect(inspect(text).threadMarks.map((mark) => mark.text)).toEqual(["t0", "t1", "2-4", "5,6"]);
  });

  test("names are found in a half-typed text, with one error for each slip", () => {
    const { symbols, diagnostics } = inspect(`${HEADER}l := ;\npar i in 0..2 do { l := h + i };\nif h`);
    const uses = symbols.map(({ name, kind, references }) => [name, kind, references.length]);
    expect(uses).toEqual([
      ["h", "high variable", 1],
      ["l", "low variable", 1],
      ["i", "constant", 1],
    ]);
    expect(diagnostics).toHaveLength(2);
  });
});
