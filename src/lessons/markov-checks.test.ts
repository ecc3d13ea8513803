import { expect, test } from "vitest";
import { createContext } from "../core/runtime/context.ts";
import { createGrader } from "./grade.ts";
import { exercisesOf, parseLesson } from "./lesson.ts";

const UNIT = `ctmc
const double REPAIR = 3;
//! property "share": S=? [ "down" ]
//! property "rare": P<0.5 [ F<=1 "down" ]
label "down" = s=1;
module m s : [0..1]; [] s=0 -> 1 : (s'=1); [] s=1 -> REPAIR : (s'=0); endmodule`;

const FENCE = "```";

function graderOf(rule) {
  const lesson = `<!-- faultline-lesson 1 -->\n# Unit\n\n${FENCE}sm title=unit.sm\n${UNIT}\n${FENCE}\n\n${FENCE}check\nedit: REPAIR\n${rule}\n${FENCE}\n`;
  return createGrader(exercisesOf(parseLesson(lesson))[0]);
}

test.each(["require: property share <= 0.1", "require: property S=? [ s=1 ] <= 1/10", 'holds: "share" < 0.11'])(
  "%s",
  async (rule) => {
    const grade = await graderOf(rule);
    const attempts = [UNIT, UNIT.replace("= 3", "= 9"), UNIT.replace('S=? [ "down" ]', "0")];
    expect(attempts.map((text) => grade(text, createContext()).findings[0].status)).toEqual([
      "missed",
      "met",
      "missed",
    ]);
  },
);

test("a failed bound shows its path, and a faulty rule is the author's", async () => {
  const [finding] = (await graderOf("holds: rare"))(UNIT, createContext()).findings;
  expect(finding.traces[0].steps).toEqual(["s=0", "s=1"]);
  await expect(graderOf("holds: share")).rejects.toThrow("is a number");
  await expect(graderOf("require: property shore < 1")).rejects.toThrow("shore");
});
