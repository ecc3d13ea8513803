import { expect, test } from "vitest";
import { readSource } from "../formats/index.ts";
import { aboutRequiring, joinedRequirements } from "./settings.ts";

test("a view's requirement keeps its meaning when it moves into the file, and the file's keep their spelling", () => {
  const { draft } = readSource("//! require unavailability<0.3\ntoplevel A; A lambda=1 repair=1;");
  const joined = joinedRequirements(draft.about.requirements, ["unavailability < 0.2", "mttf > 1"]);
  expect(joined).toEqual([
    "unavailability<0.3 in the long run",
    "unavailability < 0.2 at the mission time",
    "mttf > 1",
  ]);
  expect(aboutRequiring(draft, joined, 0.1)).toEqual({
    requirements: ["unavailability<0.3", "unavailability < 0.2 at the mission time", "mttf > 1"],
    mission: 0.1,
  });
  expect(aboutRequiring(draft, [joined[0]], 0.1)).toEqual({ requirements: ["unavailability<0.3"] });
});
