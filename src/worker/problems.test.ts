import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { plainly } from "../core/source/problem.ts";
import { analyzeFaultTree, analyzeFdctmc, checkConfidentiality, checkFuzzyModel } from "../index.ts";
import { outputOf, replyForError } from "./protocol.ts";

const FLAG = /(^|[ "'`(])--[a-z]/;
const SPARE = "toplevel T; T wsp A B; A lambda=1; B lambda=2;";
const CHAIN = "ctmc module m s : [0..9] init 0; [] s<9 -> 1 : (s'=s+1); endmodule";
const COUNTER = readFileSync("src/models/fuzzy/examples/thermostat.fpg", "utf8");
const tree = (text, options) => () => analyzeFaultTree(text, options);
const states = (reached) => ({ kind: "raise-limit", limit: "states", reached });

function afterWorker(work) {
  try {
    work();
  } catch (thrown) {
    try {
      outputOf(structuredClone(replyForError(thrown)));
    } catch (error) {
      return error;
    }
  }
}

test.each([
  ["needs-time", tree(SPARE, { measures: ["raw"] }), [{ kind: "set-time" }]],
  ["bad-option", tree(SPARE, { engine: "simulation", runs: 0 }), []],
  ["needs-value", tree("param x; toplevel A; A lambda=x;", { times: [1] }), [{ kind: "set-value", names: ["x"] }]],
  ["wrong-engine", tree(SPARE, { engine: "bdd" }), [{ kind: "use-engine", engine: "auto" }]],
  [
    "wrong-semantics",
    tree(SPARE, { semantics: "coral", measures: ["criticality"] }),
    [{ kind: "use-semantics", semantics: "storm" }],
  ],
  [
    "not-markovian",
    tree("toplevel T; T and A B; L seq B A; A shape=2 rate=1; B lambda=1;", {}),
    [{ kind: "use-engine", engine: "simulation" }],
  ],
  ["size-limit", tree(SPARE, { maxStates: 1, reductions: false }), [states(1)]],
  ["time-limit", tree(SPARE, { timeout: 0 }), [{ kind: "raise-limit", limit: "time", reached: 0 }]],
  ["needs-time", () => analyzeFdctmc(CHAIN, { measures: ["transient"], event: "s=9" }), [{ kind: "set-time" }]],
  [
    "size-limit",
    () => checkFuzzyModel(COUNTER, { engine: "explicit", maxStates: 2 }),
    [{ kind: "use-engine", engine: "symbolic" }, states(2)],
  ],
  ["size-limit", () => checkConfidentiality("high h : 0..9; low l : 0..9 = 0; l := h", { maxStates: 3 }), [states(3)]],
])("%s (%#) reaches the page with its remedies, and a flag only in its message", (code, work, remedies) => {
  const error = afterWorker(work);
  expect([error.code, error.remedies]).toEqual([code, remedies]);
  expect(error.message).toMatch(FLAG);
  expect(plainly(error)).not.toMatch(FLAG);
});

test("so does a warning", () => {
  const query = { engine: "simulation", runs: 100, times: [1], requirements: ["unreliability<1e-12"] };
  const [warning] = analyzeFaultTree("toplevel A; A lambda=1e-9;", query).warnings;
  expect([warning.code, FLAG.test(warning.message), FLAG.test(plainly(warning))]).toEqual(["undecided", true, false]);
});

test("no engine makes an error of a bare text that names a flag", () => {
  const bare = /new (InputError\(|LimitError\(\s*"\w+",)\s*(["'`])((?!\2).)*?(?<=[ "'`(])--[a-z]/;
  expect('new InputError("add --time")').toMatch(bare);
  const files = ["src/core", "src/models"].flatMap((folder) =>
    readdirSync(folder, { recursive: true, encoding: "utf8" }).map((name) => join(folder, name)),
  );
  expect(files.filter((file) => file.endsWith(".ts") && bare.test(readFileSync(file, "utf8")))).toEqual([]);
});
