import { expect, test } from "vitest";
import { Random } from "../../../core/numeric/random.ts";
import { diffLines } from "./line-diff.ts";

test("only the changed lines are marked", () => {
  const marks = { before: "-", after: "+", both: "" };
  const lines = diffLines("a\nb\nc\nd\ne", "a\nx\nc\ne\nf").map(({ side, text }) => marks[side] + text);
  expect(lines).toEqual(["a", "-b", "+x", "c", "-d", "e", "+f"]);
});

test("both texts can be read back from the lines, also past the limit on changes", () => {
  const random = new Random(1);
  for (const length of [1, 2, 5, 20, 20, 20, 6000]) {
    const [before, after] = [0, 1].map((more) =>
      Array.from({ length: length + more }, () => random.below(4)).join("\n"),
    );
    const lines = diffLines(before, after);
    const without = (other: string) => lines.flatMap(({ side, text }) => (side === other ? [] : [text])).join("\n");
    expect([without("after"), without("before")]).toEqual([before, after]);
  }
});
