import { describe, expect, test } from "vitest";
import { applyEdits } from "../../../core/source/edits.ts";
import { sourceText } from "../../../core/text/decode.ts";
import { checkTree, parseFaultTree, readTreeDocument } from "./read.ts";
import { essence } from "./testing/random-draft.ts";

const EVENTS = "A lambda=1; B lambda=1; C lambda=1;";
const errorsIn = (text, semantics = "storm") =>
  checkTree(readTreeDocument(text), semantics).diagnostics.filter(({ severity }) => severity === "error");

/** The first error lies «here». */
function expectError(marked, message, semantics) {
  const text = marked.replace(/[«»]/g, "");
  const [error] = errorsIn(text, semantics);
  expect(error?.message).toMatch(message);
  expect(error.range).toEqual({ start: marked.indexOf("«"), end: marked.indexOf("»") - 1 });
}

describe("an error has a place and a cause", () => {
  test.each([
    ["«»A lambda=1;", /no toplevel/],
    ["toplevel A; toplevel «B»;", /"B" is a second toplevel/],
    [`toplevel «D»; D fdep A B; ${EVENTS}`, /"D" is a link/],
    ['toplevel T; T or «"Pmup"»; Pump lambda=1;', /"Pmup", an input of "T", is not defined; did you mean "Pump"/],
    ["toplevel A; A lambda=1; «A» lambda=2;", /"A".*defined twice/],
    ["toplevel é; é lambda=1; «e\u0301» lambda=2;", /Unicode form/],
    ['toplevel «"P\u00a01"»; "P 1" lambda=1;', /no-break space/],
    ["toplevel T; T «nand» A;", /unknown gate type "nand"/],
    ["toplevel T; T «ru_np» A;", /ru_np.*unsupported/],
    ["toplevel A; A lambda=1 «prob=0.5»;", /unsupported/],
    ["toplevel A; A lambda=1 «mean=0» stddev=1;", /two lifetimes/],
    ["toplevel A; «A dorm=1;»", /no lifetime/],
    ["toplevel A; «A rate=1;»", /needs shape=.*lambda=/],
    ["toplevel A; A lambda=1 «lambda=2»;", /twice/],
    ["toplevel A; A lambda=1 «repl=2»;", /repl/],
    ["toplevel A; A lambda=2 «*» 3;", /no blanks/],
    ["toplevel A; A «lambda=» dorm=1;", /no value/],
    ["toplevel A; A lambda=2*«mu»;", /"mu" in "A" is not declared/],
    ["toplevel A; A lambda=«1e999999999»;", /too large/],
    ["toplevel A; A lambda=«1e-400»;", /too small/],
    ["toplevel A; A lambda=«(9^999)^999»;", /too high/],
    ["toplevel A; A lambda=2^«0».5;", /whole exponent/],
    ["toplevel A; «A lambda=1/(1-1);»", /division by zero/],
    ["toplevel A; «A lambda=1e200*1e200;»", /too large/],
    ["toplevel A; «A lambda=-1;»", /rate of "A" is -1/],
    ["toplevel A; «A prob=1.5;»", /between 0 and 1/],
    ["toplevel A; «A lambda=1 phases=0;»", /phases is 0/],
    ["toplevel A; «A ph=[[-1,1],[1,-1]];»", /upper triangular/],
    ["toplevel A; «A ph=[[-1,2],[0,-1]];»", /sums to more/],
    ["toplevel A; «A ph=[[-1,0,5],[0,-1]];»", /square/],
    ["toplevel A; «A ph=[[-1]] phdorm=[[-1]] phmap=[2];»", /phmap/],
    ['toplevel A; «"A lambda=1;»', /quote is not closed/],
    ["toplevel A; «/*» A lambda=1;", /never closed/],
    [`toplevel T; «T or;» ${EVENTS}`, /"T" has no inputs/],
    [`toplevel T; «T or D;» D fdep A B; ${EVENTS}`, /"T" has no inputs/],
    [`toplevel T; T «2of3» A B; ${EVENTS}`, /lists 2 inputs/],
    [`toplevel T; «T vot3 A B;» ${EVENTS}`, /from 1 to 2/],
    [`toplevel T; T or G; «G and A T;» ${EVENTS}`, /cycle: "G" -> "T" -> "G"/],
    [`toplevel A; «D fdep A;» ${EVENTS}`, /trigger and a dependent/],
    [`toplevel A; «S seq A D;» D fdep A B; ${EVENTS}`, /"D", which is a link/],
    [`toplevel T; «T wsp A B B;» ${EVENTS}`, /"B" twice/],
    [`toplevel T; T or A; «D fdep B T;» ${EVENTS}`, /gate "T" as a dependent/],
    [`toplevel T; T wsp A B; «U wsp A C;» ${EVENTS}`, /primary/],
    [`toplevel T; «T wsp G H;» G or A W; H or W C; W lambda=1 dorm=0; ${EVENTS}`, /overlap/],
    [`toplevel T; «T wsp V W;» Above or V W; V lambda=1 dorm=0; W lambda=1 dorm=0; ${EVENTS}`, /overlap/],
    ["toplevel A; «A prob=0.5 repair=1;»", /lambda or ph/],
    ['{"toplevel": "0", "nodes": [«»', /syntax error/],
    ["«```dft»\ntoplevel A; A lambda=1;", /Markdown fence/],
    ['«/»/ A tree.\n{"nodes": []}', /JSON has no comments/],
    ['{"nodes": [],«}»', /comma after the last item/],
    ['«{"name": "a package"}»', /no fault tree/],
    ['{"toplevel": «"7"», "nodes": []}', /"7" is not defined/],
    ['{"toplevel": «"A"», "nodes": [{"data": {"id": 0, "name": "A", "type": "be", "rate": 1}}]}', /has the id "0"/],
    ['{"nodes": [{"data": «{"id": 0, "name": "A", "type": "be"}»}]}', /in "A", the key "rate" is missing/],
    ['{"nodes": [{"data": {"id": 0, "name": "A", "type": «"nor"»}}]}', /unknown type "nor"/],
    ['{"nodes": [{"data": {"id": 0, "name": "A", "type": "be", "rate": 1, «"rate": 2»}}]}', /twice/],
  ])("%s", (marked, message) => expectError(marked, message));

  test.each([
    [`toplevel T; T or A B; «S seq C T;» ${EVENTS}`, /coral/],
    [`toplevel T; T wsp A B; «U wsp C A;» ${EVENTS}`, /primary/],
    [`toplevel T; T or S B; «S wsp A G;» G and B C; ${EVENTS}`, /"B" lies below "G".*feeds "T".*overlap/],
  ])("under coral only: %s", (marked, message) => {
    expectError(marked, message, "coral");
    expect(errorsIn(marked.replace(/[«»]/g, ""))).toEqual([]);
  });
});

const CLEAN = 'toplevel "Tür";\n"Tür" 1of2 "A" "B";\n"A" lambda=1.5e-3 dorm=0;\n"B" lambda=2;\n';
const JSON_TREE =
  '{"toplevel": 0, "nodes": [{"data": {"id": 0, "name": "A", "type": "be", "rate": 0.5, "dorm": "0.25"}}]}';
const essenceOf = (text) => essence(readTreeDocument(sourceText(text)).draft);

test.each([
  ["other letter case", CLEAN.replace("toplevel", "TopLevel").replace("of", "OF").replaceAll("lambda", "LAMBDA")],
  ["bare names", CLEAN.replaceAll('"', "")],
  ["no-break spaces and tabs", CLEAN.replaceAll(" ", "\u00a0\t")],
  ["a decomposed accent", CLEAN.replace("ü", "u\u0308")],
  ["blanks around =", CLEAN.replaceAll("=", " = ")],
  ["no blanks and one line", CLEAN.replaceAll('" ', '"').replaceAll("\n", "")],
  ["a word on each line", CLEAN.replaceAll(" ", "\n")],
  ["comments", CLEAN.replaceAll(" ", '/*;"*/').replaceAll("\n", '//"\r')],
  ["UTF-16", Buffer.from(`\ufeff${CLEAN}`, "utf16le")],
  ["Windows-1252", Buffer.from(CLEAN.replaceAll("\n", "\r\n"), "latin1")],
])("a file with %s says the same", (_, variant) => {
  expect(errorsIn(sourceText(variant))).toEqual([]);
  expect(essenceOf(variant)).toEqual(essenceOf(CLEAN));
});

test("JSON keys and types may be in any letter case", () => {
  expect(essenceOf(JSON_TREE.toUpperCase())).toEqual(essenceOf(JSON_TREE));
});

test.each([
  [/decimal comma/, CLEAN, CLEAN.replace("1.5", "1,5")],
  [/Unicode minus/, CLEAN, CLEAN.replace("e-3", "e−3")],
  [/curly quote/, CLEAN, CLEAN.replace(/"(.*?)"/g, "“$1”")],
  [/';' is missing/, CLEAN, CLEAN.replace('"B";', '"B"')],
  [/';' is missing/, CLEAN, CLEAN.replace("dorm=0;", "dorm=0")],
  [/';' is missing/, CLEAN, CLEAN.replace('"Tür";', '"Tür"')],
  [/did you mean "lambda"/, CLEAN, CLEAN.replace("lambda", "lamda")],
  [/did you mean "toplevel"/, CLEAN, CLEAN.replace("toplevel", "toplevl")],
  [/invisible character/, CLEAN, CLEAN.replace("Tür", "T\u200bür")],
  [/decimal comma/, JSON_TREE, JSON_TREE.replace("0.5", "0,5")],
  [/decimal comma/, JSON_TREE, JSON_TREE.replace("0.25", "0,25")],
])("the message %s comes with a fix", (message, clean, variant) => {
  const errors = errorsIn(variant);
  expect(errors.map((error) => error.message)).toEqual([expect.stringMatching(message)]);
  expect(applyEdits(variant, errors[0].fix.edits)).toBe(clean);
});

test.each([
  "toplevel TopLevel; TopLevel or Param __proto__; Param lambda=1; __proto__ lambda=1;",
  "toplevel A; A ph=[[-0.3,0.1,0.2],[0,-1,1],[0,0,-1]];",
  `toplevel T; T or A B; D fdep A B; E pdep = 0.5 B A; Above and T C; ${EVENTS}`,
  `toplevel T; T and S U; S wsp A C; U csp B C; ${EVENTS}`,
  "toplevel T; T pand<= A B; A lambda=1 repair=0; B lambda=1 phases=1 interval=1 repl=1;",
])("%s is well formed", (text) => {
  expect([...errorsIn(text), ...errorsIn(text, "coral")]).toEqual([]);
});

test("a link among the inputs of a gate counts for N, and is then dropped", () => {
  const { tree } = parseFaultTree(`toplevel T; T 2of3 A D B; D fdep A B; ${EVENTS}`, "storm");
  expect(tree.elements[0].inputs).toEqual([2, 3]);
});

test("symbols have a definition and references", () => {
  const text = 'param x; toplevel x; "x" lambda=2*x;';
  const at = ({ start }) => start;
  const symbols = readTreeDocument(text).symbols.map((symbol) => [
    symbol.kind,
    at(symbol.definition),
    symbol.references.map(at),
  ]);
  expect(symbols).toEqual([
    ["parameter", 6, [34]],
    ["basic event", 21, [18]],
  ]);
});

test.each(["storm", "coral"])("a chain of 20,000 gates is read under %s", (semantics) => {
  const chain = Array.from(
    { length: 20_000 },
    (_, i) => `G${i} ${i % 100 ? "or" : "wsp"} G${i + 1} E${i}; E${i} lambda=1;`,
  );
  const { tree } = parseFaultTree(`toplevel G0; ${chain.join("\n")} G20000 lambda=1;`, semantics);
  expect(tree.elements).toHaveLength(40_001);
});
