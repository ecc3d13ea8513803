import { expect, test } from "vitest";
import { createContext } from "../core/runtime/context.ts";
import { analyzeFaultTree } from "../index.ts";
import { makeReport } from "./make-report.ts";

const tested = (notes) => `//! unit hour\n${notes}\ntoplevel A; A lambda=1e-6; Proof insp=8760 cost=100 A;`;
const pfd = (interval) => 1 + Math.expm1(-1e-6 * interval) / (1e-6 * interval);

async function read(text, view = {}) {
  const { html } = await makeReport({ kind: "fault-tree", name: "a.dft", text, view }, createContext());
  return html.replace(/<(style|svg|pre)[\s\S]*?<\/\1>/g, "").replace(/(\s*<[^>]*>\s*)+/g, "|");
}

test("a tested tree's report has PFDavg, its band, the cost and the interval", async () => {
  const page = await read(tested("//! mission 87600\n//! downtime-cost 10"));
  for (const part of [
    pfd(8760).toPrecision(4),
    "|SIL 2|",
    "no claim of compliance",
    "|Proof|inspection|A|8760|100|",
    "|visits|900|",
    "|Cheapest that keeps SIL 2|",
  ])
    expect(page).toContain(part);
  expect(page).toContain(`|downtime|${(876000 * pfd(8760)).toPrecision(5)}|`);
  expect(page).not.toContain("feet of the sawtooth");
});

test("many teeth become a band, and availability can be chosen", async () => {
  const page = await read(tested("//! mission 1752000"), { yardstick: "availability" });
  expect(page).toContain("feet of the sawtooth");
  expect(page).toContain(`${(100 * (1 - pfd(8760))).toFixed(3)}%`);
});

test("a price in the query replaces the file's, and a bad one in the file is named", () => {
  const downtime = (notes, query) => analyzeFaultTree(tested(notes), { measures: ["cost"], ...query });
  expect(downtime("//! downtime-cost 10").results[0].parts.downtime).toBeCloseTo(10 * pfd(8760), 7);
  expect(downtime("//! downtime-cost 10", { downtimeCost: 0 }).results[0].parts.downtime).toBe(0);
  expect(downtime("//! downtime-cost 1,5").warnings[0].message).toContain("must be a number");
});
