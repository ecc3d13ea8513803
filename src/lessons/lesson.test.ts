import { expect, test } from "vitest";
import { Random } from "../core/numeric/random.ts";
import { createContext } from "../core/runtime/context.ts";
import { InputError, LimitError } from "../core/runtime/errors.ts";
import { locate } from "../core/source/diagnostic.ts";
import { runCount } from "../core/testing/fuzzing.ts";
import { createGrader } from "./grade.ts";
import { exercisesOf, parseLesson } from "./lesson.ts";

const FENCE = "```";
/** A sample of version 1, which must stay readable. */
const SAMPLE = `<!-- faultline-lesson 1 -->


# Two pumps

Some <b>text</b>.

${FENCE}dft title=pumps.dft view={"panel":"causes"}
toplevel T; T or A B; A lambda=1; B lambda=1;
${FENCE}

${FENCE}check
# A remark.
Require: mttf >= 3/2
edit: T
gates: and, or
hint: Try *and*.
${FENCE}
`;

const graderOf = (text) => createGrader(exercisesOf(parseLesson(text))[0]);

test("a check block makes an exercise of the model before it", async () => {
  const lesson = parseLesson(SAMPLE);
  const [{ model, hints }] = exercisesOf(lesson);
  expect([lesson.title, model.name, model.view, hints]).toEqual([
    "Two pumps",
    "pumps.dft",
    { panel: "causes" },
    ["Try *and*."],
  ]);
  const grade = await graderOf(SAMPLE);
  expect(grade(model.text, createContext()).findings[0]).toMatchObject({
    goal: "The MTTF must be at least 1.5",
    reason: "it is 0.5",
  });
  expect(grade(model.text.replace("or", "and"), createContext()).passed).toBe(true);
});

test("a model with an error leaves the goals open", async () => {
  const { findings } = (await graderOf(SAMPLE))("toplevel T;", createContext());
  expect(findings.map(({ status }) => status)).toEqual(["missed", "open", "open"]);
});

test.each([
  ["lesson 1", "lesson 2", 1, /version 2/],
  ["<!--", "", 1, /no lesson/],
  ["# Two pumps", "", 1, /title/],
  ["title=pumps.dft", "title=../pumps.dft", 8, /file name/],
  ['"causes"}', "", 8, /not JSON/],
  [" title=pumps.dft", "", 12, /needs a model/],
  ["Require:", "requier:", 14, /did you mean "require"/],
  ["Require:", "Require", 14, /rule: value/],
  [">= 3/2", "is large", 14, /comparison/],
  ["mttf", "unreliability", 14, /needs a time/],
  ["edit: T", "edit: U", 15, /"U" is unknown/],
  ["Require: mttf >= 3/2", "", 8, /no goal/],
])("a teacher who turns %j into %j is told of line %i", async (before, after, line, message) => {
  const text = SAMPLE.replace(before, after);
  const error = await (async () => graderOf(text))().catch((thrown) => thrown);
  expect(locate(error.diagnostics, text)[0]).toMatchObject({ line, message: expect.stringMatching(message) });
});

test.each(["x".repeat(300_000), "*a ".repeat(3000)])("a lesson past a limit is refused (%#)", (filler) => {
  expect(() => parseLesson(SAMPLE + filler)).toThrow(LimitError);
});

test("a damaged lesson gives a message, and never a crash", async () => {
  for (let seed = 0; seed < runCount(200); seed++) {
    const random = new Random(seed);
    const [at, from] = [random.below(SAMPLE.length), random.below(SAMPLE.length)];
    const text = SAMPLE.slice(0, at) + SAMPLE.slice(from, from + random.below(12)) + SAMPLE.slice(at + random.below(8));
    try {
      for (const exercise of exercisesOf(parseLesson(text)))
        (await createGrader(exercise))(exercise.model.text, createContext());
    } catch (error) {
      expect(error, text).toBeInstanceOf(InputError);
    }
  }
});
