import { readdirSync, readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { createContext } from "../core/runtime/context.ts";
import { InputError } from "../core/runtime/errors.ts";
import { VERSION } from "../core/version.ts";
import { kindOfFile, MODEL_KINDS } from "../models/kinds.ts";
import { makeReport } from "./make-report.ts";
import type { ReportRequest } from "./request.ts";

const SPARE = "toplevel T; T csp A B; A lambda=1; B lambda=0.5 dorm=0;";
const RACE = `fdctmc
label "target" = s=1;
module m
  fdelay giveUp = 2;
  s : [0..1] init 0;
  [] s=0 -> 1 : (s'=1);
  [] s=0 --giveUp-> (s'=1);
endmodule
rewards true : 1; endrewards`;
const LEAK = "const N = 1; high h : 0..1; low l : 0..2 = 0; l := h * N";

function make(name: string, text: string, more: Partial<ReportRequest> = {}, context = createContext()) {
  return makeReport({ kind: kindOfFile(name, text).id, name, text, view: {}, ...more }, context);
}

/** The page as a reader sees it, with a bar after each element. */
async function read(...given: Parameters<typeof make>) {
  const { html } = await make(...given);
  return html.replace(/<(style|svg)[\s\S]*?<\/\1>/g, "").replace(/(\s*<[^>]*>\s*)+/g, "|");
}

describe.each(MODEL_KINDS)("each example $title", ({ id }) => {
  const folder = new URL(`../models/${id}/examples/`, import.meta.url);
  test.each(readdirSync(folder).filter((name) => !name.endsWith(".ts")))("%s has a whole report", async (name) => {
    const { html, limit } = await make(name, readFileSync(new URL(name, folder), "utf8"));
    expect(limit).toBeUndefined();
    for (const title of ["Results", "Diagram", "Inputs", "Warnings", "Method"])
      expect(html).toContain(`<h2>${title}</h2>`);
    expect(html).toContain("<svg");
    expect(html).toContain(`Faultline ${VERSION}`);
    expect(html).not.toMatch(/NaN|\[object|>undefined|<script|src=|href="[^#]/);
  });
});

test("a fault tree has its closed forms, its causes and the query", async () => {
  const page = await read("a.dft", SPARE, { view: { time: 2, requirements: ["mttf>2.5", "unreliability<0.3"] } });
  // 1 + 2, and (1 - exp(-t/2))^2.
  expect(page).toContain("|MTTF|3|exact");
  expect(page).toContain(`|Unreliability at 2|${((1 - Math.exp(-1)) ** 2).toPrecision(5)}|exact`);
  expect(page).toContain("|mttf&gt;2.5|met|unreliability&lt;0.3|NOT MET|");
  expect(page).toContain("|A → B|");
});

test("assumptions change the numbers and are stated; those on names that are gone are not", async () => {
  const page = await read("a.dft", SPARE, { view: { whatIf: { failed: ["A", "Gone"], perfect: [] } } });
  expect(page).toContain("|MTTF|2|");
  expect(page).toContain("All results are for this case: A has failed from the start.");
});

test("a parameter takes the given value, and without one stays open", async () => {
  const text = "param x; toplevel A; A lambda=2*x;";
  expect(await read("a.dft", text, { view: { constants: [["x", 5]] } })).toContain("|MTTF|0.1|");
  expect(await read("a.dft", text, { constants: { x: "1" } })).toContain("|MTTF|0.5|");
  expect(await read("a.dft", text, { constants: {} })).toContain("|Open parameters|x|");
  await expect(make("a.dft", text, { constants: { y: "1" } })).rejects.toThrow('unknown parameter "y"');
});

test("a simulated result says that it is one", async () => {
  const page = await read(
    "a.dft",
    "toplevel T; T and L R; L wsp A S; R wsp B S; A shape=2 rate=1; B lambda=1; S shape=2 rate=2 dorm=0.5;",
  );
  expect(page).toMatch(/\|Unreliability at 1\|[\d.]+ to [\d.]+\|simulated, 95% interval, [\d,]+ runs/);
});

test("a fixed-delay CTMC has its cost, and the best delay in the range given", async () => {
  const page = await read("a.sm", RACE, { view: { tuning: [{ event: "giveUp", low: 1, high: 3 }] } });
  expect(page).toContain(`|Expected cost|${(1 - Math.exp(-2)).toPrecision(6)}|`);
  expect(page).toContain(`|Best cost|${(1 - Math.exp(-1)).toPrecision(6)}|`);
  expect(page).toContain("|giveUp|2|1|1 to 3|");
});

test("a Markov chain has its availability, its properties and those of its property file", async () => {
  const unit = `ctmc
const double REPAIR = 3;
//! property "share": S=? [ "down" ]
//! property "rare": P<0.5 [ F<=1 "down" ]
label "down" = s=1;
module m s : [0..1]; [] s=0 -> 1 : (s'=1); [] s=1 -> REPAIR : (s'=0); endmodule`;
  const propertyFile = { name: "a.csl", text: 'const double T; "soon": P=? [ F<=T "down" ]', constants: { T: "2" } };
  const page = await read("a.sm", unit, { view: { propertyFile } });
  expect(page).toContain("|Availability|0.75|");
  expect(page).toContain("|MTTF|1|");
  expect(page).toMatch(/\|share\|[^|]*\|0.25\|/);
  expect(page).toContain(`|${(1 - Math.exp(-2)).toPrecision(6)}|`);
  expect(page).toContain("The likeliest path against rare");
});

test("a fixed-delay CTMC of which no cost can be computed is refused", async () => {
  await expect(make("a.sm", RACE.replace("true : 1", "true : -1"))).rejects.toThrow("negative cost");
});

test("a fuzzy model has its degree and a witness", async () => {
  const text =
    "precision 2; attr p; state a; state b with p = 1; initial a; edge a -> b when 0.75; property goal = EF(p);";
  const page = await read("a.fpg", text);
  expect(page).toContain("|goal|EF(p)|0.75|exactly 3/4|");
  expect(page).toContain("a → b, to degree 3/4");
  expect(page).toContain("a dead end is reachable");
});

test("a program has its verdict and attack, for the constants given", async () => {
  expect(await read("a.mt", LEAK)).toMatch(/\|Verdict\|INSECURE\|.*\|Attack on SSOD-1\|/);
  const mended = await read("a.mt", LEAK, { constants: { N: "0" } });
  expect(mended).toContain("|Verdict|secure|");
  expect(mended).not.toContain("INSECURE");
});

test("a name that the model lacks is an error on the command line, and passed over from the IDE", async () => {
  const view = { query: { scheduler: "gone", quantum: 1, definition: "ssod" } };
  await expect(make("a.mt", LEAK, { view, isStrict: true })).rejects.toThrow(InputError);
  expect(await read("a.mt", LEAK, { view })).toContain("SSOD under uniform");
});

test("a limit leaves a page that says so, and claims no verdict", async () => {
  const text = "high h : 0..99; low l : 0..1 = 0; l := 1";
  const { html, limit } = await make("a.mt", text, {}, createContext({ limits: { states: 10 } }));
  expect(limit).toMatch(/limit/);
  expect(html).toContain("<strong>not decided</strong>");
});

test.each(["a.dft", "a.sm", "a.fpg", "a.mt"])("a broken or empty %s is refused", async (name) => {
  await expect(make(name, "= ; {")).rejects.toThrow(InputError);
  await expect(make(name, "\n")).rejects.toThrow("empty");
});
