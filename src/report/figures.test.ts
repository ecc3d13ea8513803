import { expect, test } from "vitest";
import { withoutNoise } from "../core/format.ts";
import { createContext } from "../core/runtime/context.ts";
import { makeReport } from "./make-report.ts";

async function read(text, more = {}, limits = {}) {
  const request = { kind: "fault-tree", name: "a.dft", text, view: {}, ...more };
  const { html } = await makeReport(request, createContext({ limits }));
  return html.replace(/<(style|svg|pre)[\s\S]*?<\/\1>/g, "").replace(/(\s*<[^>]*>\s*)+/g, "|");
}

test("inputs are shown without the rounding of the program that wrote them", async () => {
  const text = "param x; toplevel A; A lambda=1.0000000000000009e-07*x repair=0.30000000000000004;";
  const page = await read(text, { view: { time: 0.1 + 0.7, constants: [["x", 1.1 * 3]] } });
  for (const tidy of ["1e-7*x", "|0.3|", "|Mission time|0.8|", "x = 3.3|"]) expect(page).toContain(tidy);
  expect(page.split("|Model|")[0]).not.toMatch(/0{10}|9{10}/);
});

test.each([
  "0.999999999999999",
  "0.3333333333333333",
  "1.00000000001",
  "x1.0000000000000009",
  "1.0000000000000000001e-400",
])("%s keeps its digits", (text) => expect(withoutNoise(text)).toBe(text));

test("a probability that rounds to 1 is still below it", async () => {
  const page = await read("toplevel A; A lambda=1;", { view: { time: 60, requirements: ["unreliability<1"] } });
  expect(page).toContain("|unreliability&lt;1|met|");
});

test("measures go by their titles, methods have a reason, and no gap names a flag", async () => {
  const page = await read("param x; toplevel A; A lambda=x;", { constants: {}, view: { requirements: ["vttf<1"] } });
  expect(page).toContain("|Variance of the time to failure|");
  expect(page).toContain("because a parameter has no value");
  expect(page).toContain("needs a value for x.");
  expect(page).not.toMatch(/--\w/);
});

test("a requirement for the long run is judged there, and another at the mission time", async () => {
  // Down with probability (1 - e^-2t) / 2: 0.09 at the mission time, and 0.5 in the end.
  const requirements = ["unavailability < 0.2", "unavailability < 0.2 in the long run"];
  const page = await read("toplevel A; A lambda=1 repair=1;", { view: { time: 0.1, requirements } });
  expect(page).toMatch(/ 0\.2 at the mission time\|met\|/);
  expect(page).toMatch(/ 0\.2 in the long run\|NOT MET\|/);
  expect(page).toContain("Long-run unavailability");
  const filed = "//! mission 0.1\n//! require unavailability<0.2\ntoplevel A; A lambda=1 repair=1;";
  expect(await read(filed, {})).toMatch(/0\.2 in the long run\|NOT MET\|/);
  expect(await read(filed, { time: "0.1" })).toMatch(/0\.2 at the mission time\|met\|/);
});
