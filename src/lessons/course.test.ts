import { readdirSync, readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { createContext } from "../core/runtime/context.ts";
import { analyzeFaultTree, analyzeFdctmc, checkConfidentiality, checkFuzzyModel } from "../index.ts";
import { createGrader } from "./grade.ts";
import { exercisesOf, parseLesson } from "./lesson.ts";
import { ATTEMPTS, edited } from "./testing/attempts.ts";

const folder = new URL("./course/", import.meta.url);
const files = readdirSync(folder);
const lessons = files.map((file) => parseLesson(readFileSync(new URL(file, folder), "utf8")));
const models = new Map(
  lessons.flatMap(({ blocks }) => blocks.flatMap(({ model }) => (model ? [[model.name, model.text]] : []))),
);

test("a lesson's file name gives its title, which is how the sidebar knows it", () => {
  const titles = lessons.map(({ title }) => `${title.toLowerCase().replaceAll(" ", "-")}.md`);
  expect(titles).toEqual(files.map((file) => file.slice(3)));
});

describe.each(lessons.flatMap(exercisesOf).map((exercise) => [exercise.model.name, exercise]))(
  "%s",
  (name, exercise) => {
    const grade = async (change) =>
      (await createGrader(exercise))(edited(exercise.model.text, change), createContext());
    const missed = ({ findings }) => findings.filter(({ status }) => status === "missed");
    const { right, wrong } = ATTEMPTS[name];

    test("the start keeps the rules, and misses a goal", async () => {
      const { passed, findings } = await grade([]);
      expect(passed).toBe(false);
      expect(findings.at(-1).status).toBe("met");
    });

    test.each(right.map((change) => [change]))("passes %j", async (change) => {
      const outcome = await grade(change);
      expect(missed(outcome)).toEqual([]);
      expect(outcome.passed).toBe(true);
    });

    test.each(wrong)("fails %j", async (change, reason) => {
      const outcome = await grade(change);
      expect(missed(outcome).map((finding) => finding.reason)).toContainEqual(expect.stringMatching(reason));
      expect(outcome.passed).toBe(false);
    });
  },
);

describe("what the lessons say of their models is true", () => {
  const first = (name, query, change = []) => analyzeFaultTree(edited(models.get(name), change), query).results[0];
  const near = (value) => expect.closeTo(value, 6);

  test("cuts", () => {
    expect(first("lighthouse.dft", { measures: ["cut-sets"] }).sets).toEqual([
      ["Motor"],
      ["Battery", "Mains"],
      ["Lamp1", "Lamp2"],
    ]);
    const { sequences } = first("standby.dft", { measures: ["cut-sequences"] });
    expect(sequences).toEqual([
      ["Generator", "Mains"],
      ["Mains", "Generator"],
      ["Switch", "Mains"],
    ]);
  });

  test("measures of fault trees", () => {
    expect(first("bicycle.dft", {}).value).toEqual(near(2));
    expect(first("bicycle.dft", {}, ["dorm=0", "dorm=1"]).value).toEqual(near(1 / 1.5 + 1));
    expect(first("race.dft", { measures: ["failure-probability"] })).toMatchObject({
      min: near(1 / 3),
      max: near(2 / 3),
    });
    expect(first("three-engines.dft", {}).value).toEqual(near(1 / 3 + 1 / 2 + 1));
    expect(first("battery-bank.dft", { measures: ["failure-probability"], engine: "compositional" }).value).toEqual(
      near(8 / 27),
    );
    expect(first("cooling-fans.dft", {}).parameters).toEqual(["x"]);
  });

  test("a middling timeout is best", () => {
    const cost = (retry) => analyzeFdctmc(models.get("request.sm"), { delays: { retry } }).results[0].value;
    expect(cost(1)).toBeLessThan(Math.min(cost(0.1), cost(10)));
  });

  test("degrees and leaks", () => {
    expect(checkFuzzyModel(models.get("tank.fpg"), { questions: [{ property: "never_dry" }] }).results[0].degree).toBe(
      7 / 8,
    );
    const violated = (name, scheduler) => checkConfidentiality(models.get(name), { scheduler }).results[0].violated;
    expect(violated("branch.mt", "uniform")).toContain("ssod-1");
    expect([violated("stopwatch.mt", "uniform"), violated("stopwatch.mt", "round-robin")]).toEqual([[], ["ssod-2"]]);
  });
});
