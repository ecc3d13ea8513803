import { expect, test } from "vitest";
import { analyzeFaultTree } from "../../../index.ts";

test("a requirement for the long run is judged there, whatever the time, and refused on a measure that has none", () => {
  const ask = (requirement, times) =>
    analyzeFaultTree("toplevel A; A lambda=1 repair=1;", { requirements: [requirement], times });
  expect(ask("unavailability<0.45 in the long run").results).toMatchObject([
    { value: expect.closeTo(0.5), met: false },
  ]);
  expect(ask("unavailability<0.45 in the long run", [1]).results.map(({ met }) => met)).toEqual([undefined, false]);
  expect(() => ask("unreliability<0.45 in the long run")).toThrow("has no long run");
});

test.each(["A lambda=1 repair=1;", "A or B C; B lambda=1 repair=1; C lambda=0.01 repair=1; Crew crew=1 B C;"])(
  "a file may require one thing at its mission time and another in the long run: %s",
  (elements) => {
    // Down with probability (1 - e^-2t) / 2: 0.09 at the mission time, and about 0.5 in the end.
    const notes = "//! require unavailability<0.2 at the mission time\n//! require unavailability<0.3\n";
    const { results } = analyzeFaultTree(`//! mission 0.1\n${notes}toplevel A; ${elements}`);
    expect(results.map(({ time, met }) => [time, met])).toEqual([
      [0.1, true],
      [undefined, false],
    ]);
    expect(() => analyzeFaultTree(`${notes}toplevel A; ${elements}`)).toThrow("needs a mission time");
  },
);
