import { describe, expect, test } from "vitest";
import { rational } from "../../core/algebra/rational.ts";
import { Random } from "../../core/numeric/random.ts";
import { InputError, LimitError } from "../../core/runtime/errors.ts";
import { applyEdits } from "../../core/source/edits.ts";
import { mutate, runCount } from "../../core/testing/fuzzing.ts";
import { compile } from "./compile/compile.ts";
import { smallFactor } from "./compile/constants.ts";
import { checkFuzzyModel } from "./library.ts";

const RUNS = runCount(400);
const EXAMPLES = Object.values(import.meta.glob("./examples/*.fpg", { query: "?raw", import: "default", eager: true }));
const POINT = "const N = 2; precision 4; attr x = 0.75, y = 0.375; location s; initial s; edge s -> s;\n";

function degreeOf(formula, text = POINT) {
  const [explicit, symbolic] = ["explicit", "symbolic"].map(
    (engine) => checkFuzzyModel(text, { engine, questions: [{ formula }] }).results[0].degree,
  );
  expect(symbolic).toBe(explicit);
  return explicit;
}

/** The text marks with « » where the first error must lie. */
function expectError(marked, cause) {
  const text = marked.replace(/[«»]/g, "");
  const errors = compile(text).diagnostics.filter(({ severity }) => severity === "error");
  expect(errors.map(({ message }) => message)).toEqual([expect.stringMatching(cause)]);
  expect(errors[0].range).toEqual({ start: marked.indexOf("«"), end: marked.indexOf("»") - 1 });
}

describe("expressions", () => {
  test.each([
    ["0.1 + 0.2 + 0.7", 1],
    ["!0.3", 0.75],
    ["x * 3 / 4", 0.25],
    ["3 / 4 * x", 0.5625],
    ["2 ^ -N * 3", 0.75],
    ["2 ^ 1 ^ 2 / 4", 0.5],
    ["-2 ^ 2 + 5", 1],
    ["y -> x -> y", 0.625],
    ["x - y = y & x", 0.75],
    ["!x + y", 0.625],
    ["0.3 + 0.3 + y", 0.9375],
    ["y + 0.3 + 0.3", 0.875],
    ["(1 / 3 - 10 ^ -40) * x", 0.1875],
    ["(1 / 3 + 10 ^ -40) * x", 0.25],
    ["10 ^ 64 * y", 1],
    ["sat(x, 5 * step)", 0.625],
    ["EX^N(min(x, 1, y))", 0.375],
  ])("%s is %d", (formula, degree) => expect(degreeOf(formula)).toBe(degree));

  test("a def takes and gives degrees, and its parameters hide other names", () => {
    const text = `${POINT} def third = 1 / 3; def swap(y, x) = y - x; def twice(N) = swap(N, y) + swap(N, y);`;
    expect(degreeOf("3 * third", text)).toBe(15 / 16);
    expect(degreeOf("twice(x)", text)).toBe(0.75);
  });

  test("a rounded constant gets a warning, which points into its own text", () => {
    const { warnings } = checkFuzzyModel(`${POINT}def a = 0.3;`, { questions: [{ formula: "x & 1/3" }] });
    expect(warnings).toMatchObject([
      { line: 2, column: 9, message: expect.stringContaining("0.25") },
      { line: 1, column: 5, origin: { name: "<formula>" } },
    ]);
  });
});

describe("errors", () => {
  test.each([
    ["def a = x < y «<» x;", /do not chain/],
    ["def a = x «&&» y;", /as '&'/],
    ["def a = AG «x»;", /expected '\('/],
    ["attr «step»;", /reserved word, found 'step'/],
    ["attr z = 0,«5»;", /decimal comma/],
    ["def a = x «−» y;", /Unicode minus/],
    ["«Edge» s -> s;", /did you mean 'edge'/],
    ["edge s -> s do x «=» 0;", /':='/],
    ["def a = «b»; def b = x;", /only after its declaration/],
    ["def «x» = 1;", /"x" is declared twice/],
    ["def f(a, «a») = a;", /declared twice/],
    ["def f(a) = a; def b = «f»;", /"f" takes 1 argument, not 0/],
    ["def a = «x»(y);", /takes no arguments/],
    ["def a = «s»;", /write @s/],
    ["def a = @«x»;", /not a location/],
    ["def a = x + «2»;", /2 is used as a degree/],
    ["def a = x * «y»;", /constant/],
    ["def a = 1 / «y»;", /constant/],
    ["def a = -«x»;", /constant/],
    ["def a = «x» ^ 2;", /constant/],
    ["def f(c) = x * «c»;", /constant/],
    ["def a = x / «(N - 2)»;", /zero/],
    ["const K = «0» ^ -1;", /zero/],
    ["const K = 2 ^ «65»;", /-64 to 64, not 65/],
    ["const K = ((9 ^ 64) ^ 64) ^ «64»;", /size limit/],
    ["def a = «-1» * x;", /negative/],
    ["def a = sat(x, «0.1»);", /grain.*0\.1/],
    ["def a = EX^«1.5»(x);", /1\.5/],
    ["attr z = «x»;", /constant/],
    ["attr z = «EF(x)»;", /constant.*temporal/],
    ["def first(a, b) = a; edge s -> s when first(x, «EF»(y));", /temporal/],
    ["def soon = EF(y); action a = x := «soon»;", /"soon" is temporal/],
    ["action a = x := 0; edge s -> s do x := 1, «a»;", /"x" is assigned twice/],
    ["edge s -> s do «N» := 1;", /not an attribute/],
    ["initial «s»;", /second "initial"/],
    ["«state» t;", /never both/],
    ["«precision» 2;", /twice/],
    ["const K = «B»; def a = K; property p = a;", /unknown name "B"/],
  ])("%s", (marked, cause) => expectError(POINT + marked, cause));

  test.each([
    ["«attr» x;", /"precision" is missing/],
    ["attr x; «precision» 2;", /only "const"/],
    ["precision «17»;", /precision.*17/],
    ["const K = «step»; precision 1;", /"step"/],
    ["const K = «!1»; precision 1;", /constant/],
    ["precision 1; location «a»;", /no "initial"/],
    ["precision 1; attr x; state a; initial a; edge a -> a «do» x := 1;", /"do"/],
    ["precision 1; attr x; state a with x = 0, «x» = 1;", /twice/],
  ])("%s", expectError);

  test("the parser goes on after a syntax error, and its fixes mend the text", () => {
    const text = `${POINT}def a = x && y; Attr z; edge s -> s do x = 0;`;
    const fixes = compile(text).diagnostics.flatMap(({ fix }) => fix.edits);
    expect(compile(applyEdits(text, fixes)).diagnostics).toEqual([]);
  });

  test("a query is checked too", () => {
    expect(() => checkFuzzyModel(POINT)).toThrow(/nothing to check/);
    expect(() => checkFuzzyModel(POINT, { questions: [{ property: "p" }] })).toThrow(/unknown property "p"/);
    expect(() => checkFuzzyModel(POINT, { constants: { n: 1 } })).toThrow(/did you mean "N"/);
    expect(() => checkFuzzyModel(POINT, { constants: { N: "0,5" } })).toThrow(/"0,5"/);
  });
});

test("a file as people save it gives the clean file's answer", () => {
  const text =
    "precision 2;\r\nattr __proto__ = 0.25, cafe\u0301 = 0.75;\r\nstate\u00a0a; initial a; property p = café - __proto__;";
  const { results } = checkFuzzyModel(Buffer.from(`\ufeff${text}`, "utf16le"));
  expect(results[0].degree).toBe(0.5);
  expect(Object.entries(results[0].trace.states[0].values)).toEqual([
    ["__proto__", 0.25],
    ["café", 0.75],
  ]);
});

test("a decimal comma that passes for two arguments gets a warning", () => {
  const { warnings } = checkFuzzyModel(`${POINT}property p = max(x, 0,1);`, {
    questions: [{ formula: "min(y, 1,0)" }],
  });
  expect(warnings.map(({ fix }) => fix.title)).toEqual(Array(2).fill("Replace with a decimal point"));
});

test("a factor with a large denominator scales every degree exactly", () => {
  const random = new Random(1);
  for (let run = 0; run < RUNS; run++) {
    const one = 2 ** random.below(7);
    const [top, bottom] = [random.below(3000), 1 + random.below(2000)];
    const [numerator, denominator] = smallFactor(rational(BigInt(top), BigInt(bottom)), one);
    const scaled = (p, q) => Array.from({ length: one + 1 }, (_, a) => Math.min(one, Math.floor((a * p) / q)));
    expect(denominator).toBeLessThanOrEqual(one);
    expect(scaled(numerator, denominator)).toEqual(scaled(top, bottom));
  }
});

describe("size", () => {
  const chain = (count, link) => Array.from({ length: count }, (_, i) => link(i)).join("\n");

  test("long chains need no deep recursion", () => {
    const defs = `def d0 = x; ${chain(8000, (i) => `def d${i + 1} = d${i} | y;`)}`;
    expect(degreeOf(`d8000 ${"- 0 ".repeat(8000)}`, POINT + defs)).toBe(0.75);
  });

  test("a formula that doubles with each def is not written out", () => {
    const defs = `def d0 = EF(x) & AG(x); ${chain(60, (i) => `def d${i + 1} = d${i} & (d${i} | y);`)}`;
    expect(["d60", "!d60", "EX(d60)", "AG(!d60)"].map((formula) => degreeOf(formula, POINT + defs))).toEqual([
      0.75, 0.25, 0.75, 0.25,
    ]);
  });

  test("too deep a nesting is refused", () => {
    expect(() => degreeOf(`${"(".repeat(5000)}x`)).toThrow(/nesting limit/);
  });
});

test("mutated examples get an answer or a located message", () => {
  const pieces = [..."();,@!^-=*/0", "->", ":=", " step ", "EX", " U ", " when ", "99", "\n", "é", "“"];
  for (let seed = 0; seed < RUNS; seed++) {
    const random = new Random(seed);
    const text = mutate(random.pick(EXAMPLES), pieces, random);
    try {
      checkFuzzyModel(text, { engine: "explicit", maxStates: 2000, questions: [{ formula: "EG(true)" }] });
    } catch (error) {
      if (error instanceof InputError) expect(error.diagnostics[0].line, text).toBeGreaterThan(0);
      else expect(error, text).toBeInstanceOf(LimitError);
    }
  }
});
