import { expect, test } from "vitest";
import { applyEdits } from "../../../core/source/edits.ts";
import { hasPlainType } from "../drawing/drawn-costs.ts";
import { giveValue } from "./open-constants.ts";

const TEXT =
  "// no fdctmc\nctmc\nconst int N;\nconst double r;\nmodule m s : [0..N]; [] s<N -> r : (s'=s+1); endmodule";
const N = { start: TEXT.indexOf("N;"), end: TEXT.indexOf("N;") + 1 };

test("one open constant gets its value while another stays open", () => {
  expect(applyEdits(TEXT, giveValue(TEXT, N, " 16 "))).toBe(TEXT.replace("N;", "N = 16;"));
});

test.each(["", "2.5", "2,5", "many", "4 +", "4; const int M = 1", "true"])("“%s” is no value for an int", (typed) => {
  expect(() => giveValue(TEXT, N, typed)).toThrow();
});

test("the type of an unreadable text is that of its keyword, and not of a comment", () => {
  expect([TEXT, "// ctmc\nfdctmc\nconst int N;"].map(hasPlainType)).toEqual([true, false]);
});
