import { expect, test } from "vitest";
import { analyzeFdctmc, checkConfidentiality, checkFuzzyModel } from "./index.ts";

const CONSTANTS = Array.from({ length: 2000 }, (_, i) => `const c${i} = ${i};`).join("\n");

test.each([analyzeFdctmc, checkConfidentiality, checkFuzzyModel])(
  "the time limit holds while a text is read (%#)",
  (run) => {
    expect(() => run(`${CONSTANTS} ?`)).toThrow(/syntax error/);
    expect(() => run(`${CONSTANTS} ?`, { timeout: 1e-6 })).toThrow(/time limit/);
  },
);
