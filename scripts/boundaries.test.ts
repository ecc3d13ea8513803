import { expect, test } from "vitest";
import { findBreaches } from "./boundaries.ts";

const breachesOf = (sources) => findBreaches(new Map(Object.entries(sources)));

test.each([
  ["core/a.ts", 'import "../models/kinds.ts";', "core does not use models"],
  ["core/text/a.ts", 'import { open } from "node:fs";', "only cli may"],
  ["models/a.ts", 'import type { A } from "../report/content.ts";', "models does not use report"],
  ["models/fuzzy/a.ts", 'export { a } from "../fdctmc/library.ts";', "no model kind imports another"],
  ["lessons/a.ts", 'import { a } from "../worker/pool.ts";', "lessons does not use worker"],
  ["lessons/a.ts", 'import { a } from "react";', "only ide may"],
  ["report/a.ts", 'const a = await import("../ide/main.tsx");', "report does not use ide"],
  ["report/kinds/fuzzy/a.ts", 'import "../fdctmc/report.ts";', "no model kind imports another"],
  ["worker/a.ts", 'import "../cli/flags.ts";', "worker does not use cli"],
  ["cli/a.ts", 'import "../ide/main.tsx";', "cli does not use ide"],
  ["ide/canvas/a.ts", 'import "../../models/fuzzy/library.ts";', "only ide/kinds knows"],
  ["cli/a.ts", 'import "../models/fault-tree/engines/bdd/index.ts";', "a stage's index.ts"],
  ["stray/a.ts", 'import "../core/errors.ts";', "stray does not use core"],
])("%s may not have %s", (file, text, reason) => {
  expect(breachesOf({ [file]: text })).toEqual([expect.stringContaining(reason)]);
});

test("folders may not import each other, though their files form no cycle", () => {
  const oneWay = { "core/a/one.ts": 'import "../b/one.ts";', "core/b/two.ts": 'import "../c/deep/one.ts";' };
  expect(breachesOf(oneWay)).toEqual([]);
  expect(breachesOf({ ...oneWay, "core/c/two.ts": 'import "../a/two.ts";' })).toEqual([
    expect.stringContaining("core/c/two.ts imports core/a/two.ts"),
  ]);
});

test("imports that point down pass", () => {
  const text = 'import { a } from "react";\nimport { b } from "../../../models/fault-tree/query/index.ts";';
  expect(breachesOf({ "ide/kinds/fault-tree/a.ts": text })).toEqual([]);
});
