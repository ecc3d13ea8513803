import { expect, test } from "vitest";
import { Random } from "../numeric/random.ts";
import { UnionFind } from "./union-find.ts";

test("each member finds the least of its set, also past the first size", () => {
  const random = new Random(1);
  const sets = new UnionFind(10);
  let least = Array.from({ length: 200 }, (_, member) => member);
  for (let step = 0; step < 300; step++) {
    const [a, b] = [random.below(200), random.below(200)];
    const [low, high] = [Math.min(least[a], least[b]), Math.max(least[a], least[b])];
    expect(sets.join(a, b)).toBe(low !== high);
    least = least.map((root) => (root === high ? low : root));
    if (step % 20 === 0) expect(least.map((_, member) => sets.find(member))).toEqual(least);
  }
});
