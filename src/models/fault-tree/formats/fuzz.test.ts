import { expect, test } from "vitest";
import { Random } from "../../../core/numeric/random.ts";
import { InputError, LimitError } from "../../../core/runtime/errors.ts";
import { runCount } from "../../../core/testing/fuzzing.ts";
import { findSurprises } from "../model/rules/surprises.ts";
import { convertTree } from "../transform/convert.ts";
import { checkTree, parseFaultTree, readTreeDocument } from "./read.ts";
import { rewriteTree } from "./rewrite.ts";

const RUNS = runCount(500);

const DYNAMIC = `param x; toplevel "Top"; // a comment
"Top" 2of3 S "P" D; S wsp A B; P pand<= B C; D por C E;
F pdep=0.5 A C E; Q seq A C;
A lambda=2*(x+1)^2 dorm=.5; B lambda = 1e-3 phases=2; C prob=0.1; E shape=2 rate=3;`;
const STATIC = "toplevel T; T or G A; G 2of3 A B C; A prob=0.1; B lambda=2; C shape=2 rate=3;";
const SEEDS = {
  Galileo: `${DYNAMIC} /* more */ H ph=[[-2,1],[0,-1]] phdorm=[[-1]] phmap=[1]; I inhibit H A;`,
  JSON: convertTree(DYNAMIC, "json", "storm").text.replace(/\n */g, ""),
  "Open-PSA": convertTree(STATIC, "open-psa", "storm").text,
};
const SPLICES = [
  ...'";=,[]{}()<>&\\/*-^ \n“−\u00a0\ud800',
  "//",
  "/*",
  "toplevel ",
  "1e999",
  "0",
  "null",
  "__proto__",
  " and ",
];

function mutate(random, text) {
  const start = random.below(text.length);
  const from = random.below(text.length);
  const insertion = random.pick(["", random.pick(SPLICES), text.slice(from, from + random.below(30))]);
  return text.slice(0, start) + insertion + text.slice(start + random.pick([0, 1, 1, 3, 20]));
}

function tryEverything(text) {
  const source = readTreeDocument(text);
  for (const semantics of ["storm", "coral"]) {
    const { tree, diagnostics } = checkTree(source, semantics);
    if (tree) findSurprises(tree, semantics);
    else expect(diagnostics[0].severity).toBe("error");
    const misplaced = diagnostics.filter(
      ({ range }) => !(range.start >= 0 && range.start <= range.end && range.end <= text.length),
    );
    expect(misplaced).toEqual([]);
  }
  // A rewrite mends the N of a KofN gate, which is an error of reading.
  if (source.diagnostics.length === 0) expect(unlessRefused(() => rewriteTree(source, source.draft)) ?? []).toEqual([]);
  for (const format of ["json", "galileo", "open-psa"]) {
    const converted = unlessRefused(() => convertTree(text, format, "storm").text);
    if (converted !== undefined) parseFaultTree(converted, "storm");
  }
}

function unlessRefused(work) {
  try {
    return work();
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
  }
}

test.each(Object.keys(SEEDS))("mutations of %s give a tree or located errors", (format) => {
  for (let seed = 0; seed < RUNS; seed++) {
    const random = new Random(seed);
    let text = SEEDS[format];
    do text = mutate(random, text);
    while (random.chance(0.4));
    expect(() => tryEverything(text), text).not.toThrow();
  }
});

test.each([
  ["parentheses", `toplevel A; A lambda=${"(".repeat(900)}1${")".repeat(900)};`, /nesting limit/],
  ["a sum", `toplevel A; A lambda=${"1+".repeat(1e5)}1;`, /size limit/],
  ["JSON lists", `{"nodes":${"[".repeat(1e5)}`, /nesting limit/],
  ["open comments", "/* ".repeat(1e5), /never closed/],
  ["XML entities", '<!DOCTYPE a [<!ENTITY b "bb"><!ENTITY c "&b;&b;">]><opsa-mef>&c;</opsa-mef>', /entit/i],
])("too much of %s is refused", (_, text, message) => {
  expect(() => parseFaultTree(text, "storm")).toThrow(message);
});

test("too many elements are a limit for the command line, and a message for the editor", () => {
  const text = "a;".repeat(200_002);
  expect(() => parseFaultTree(text, "storm")).toThrow(LimitError);
  expect(readTreeDocument(text).diagnostics[0].message).toMatch(/200,000 elements/);
});
