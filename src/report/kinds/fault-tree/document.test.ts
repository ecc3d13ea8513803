import { createHash } from "node:crypto";
import { expect, test } from "vitest";
import { createContext } from "../../../core/runtime/context.ts";
import { makeReport } from "../../make-report.ts";

const TEXT = `//! title Cooling </style><b>
//! revision B
//! unit hour
//! mission 1000
//! require unreliability<0.05
toplevel T;
/// No <i>water</i>
T or Valve Pumps;
Pumps and A B;
/// Inlet valve sticks
/// @source Sheet 12
Valve lambda=2e-7;
A prob=0.25;
B prob=0.5;
`;

async function make(text, more = {}, limits = {}) {
  const { html } = await makeReport(
    { kind: "fault-tree", name: "a.dft", text, view: {}, ...more },
    createContext({ limits }),
  );
  return { html, page: html.replace(/<(style|svg)[\s\S]*?<\/\1>/g, "").replace(/(\s*<[^>]*>\s*)+/g, "|") };
}

test("the first page has the title, the hash, the file's verdict and the single point of failure", async () => {
  const { html, page } = await make(TEXT);
  const valve = -Math.expm1(-2e-4);
  const top = 1 - (1 - valve) * (1 - 0.125);
  const [first] = page.split(/(?=Contents)/);
  expect(first).toContain(
    `|Revision|B|File|a.dft|SHA-256 of the model|${createHash("sha256").update(TEXT).digest("hex")}|`,
  );
  expect(first).toContain("|Mission time|1000 hours|");
  expect(first).toContain("|unreliability&lt;0.05|NOT MET|");
  expect(first).toContain(`|Valve|Inlet valve sticks|2e-4|${((100 * valve) / top).toFixed(2)}%|`);
  expect(page).toContain(`|0.125|${(12.5 / top).toFixed(1)}%|`);
  expect(page).toContain("|Valve|Inlet valve sticks|λ\u00a0200\u00a0FIT|Sheet 12|");
  expect(html.match(/<\/style>|<[bi]>/g)).toEqual(["</style>"]);
});

test("the ranking is by what an event's removal gains, so one that never fails by itself comes last", async () => {
  const { page } = await make("toplevel T; T or D B; F fdep P D; D lambda=0; P lambda=1; B lambda=0.5;");
  const top = -Math.expm1(-1.5);
  const gain = (other) => top + Math.expm1(-other);
  const row = (name, other) => `${name}|${gain(other).toFixed(4)}|${((100 * gain(other)) / top).toFixed(1)}%`;
  expect(page).toContain(`|Improvement|Share of the top|${row("P", 0.5)}|${row("B", 1)}|D|0|0%|`);
});

test("flags replace the file's mission and requirements", async () => {
  const { page } = await make(TEXT, { time: "1y", isStrict: true, view: { requirements: ["unreliability<0.2"] } });
  expect(page).toContain("|Mission time|1 year|");
  expect(page).toContain("|Verdict|unreliability&lt;0.2|met|Single");
  await expect(make(TEXT, { time: "0" })).rejects.toThrow("above 0");
});

test("all of 700 events are drawn and listed, whatever is folded on screen", async () => {
  const names = Array.from({ length: 700 }, (_, index) => `E${index}`);
  const text = `toplevel T; T or ${names.join(" ")}; ${names.map((name) => `${name} lambda=1e-3;`).join("")}`;
  const { html } = await make(text, { view: { folding: { expanded: [], collapsed: ["T"] } } });
  const inputs = html.split('id="inputs"')[1].split("</section>")[0];
  expect(names.filter((name) => !html.includes(`>${name}</text>`) || !inputs.includes(`>${name}</td>`))).toEqual([]);
});

test("where the search for all cut sets hits a limit, the short ones are given", async () => {
  const events = [..."XABCDE"].map((name, index) => `${name} lambda=${index + 1};`).join(" ");
  const { page } = await make(`toplevel T; T or X P; P pand A B C D E; ${events}`, {}, { states: 3 });
  for (const what of ["sets", "sequences"])
    expect(page).toMatch(
      new RegExp(`Cut ${what} are incomplete: [^|]*limit[^|]*\\|Events\\|Probability\\|(Share\\|)?X\\|0.6321\\|`),
    );
});
