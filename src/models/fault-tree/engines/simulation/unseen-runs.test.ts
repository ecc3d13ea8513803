import { expect, test } from "vitest";
import { analyzeText } from "../coral/testing/outcomes.ts";

function simulate(text, measure = "mttf") {
  const { results, warnings } = analyzeText(`toplevel T; ${text}`, {
    engine: "simulation",
    runs: 4000,
    measures: [measure],
  });
  return {
    ...results[0],
    doubts: warnings.filter(({ message }) => message.includes("too narrow")).map(({ message }) => message),
  };
}

const RARE_SLOW_BRANCH = "T and A O; A lambda=1; O or C S; C prob=0.999999; S lambda=1e-7;";

test.each([
  ["a rare slow branch", RARE_SLOW_BRANCH, "mttf", 11, /slow events/],
  ["its conditional mean", RARE_SLOW_BRANCH, "conditional-mttf", 11, /slow events/],
  ["its variance", RARE_SLOW_BRANCH, "vttf", 2e8, /slow events/],
  ["a rare slow phase", "T ph=[[-1,1e-6],[0,-1e-7]];", "mttf", 11, /slow events/],
  ["a heavy tail", "T mean=0 stddev=6;", "mttf", Math.exp(18), /slow events/],
  ["a rare escape", "T and A C; A lambda=1; C prob=0.999999;", "mttf", Number.POSITIVE_INFINITY, /never reach/],
  ["a rare wrong order", "T pand A B; A lambda=1e6; B lambda=1;", "mttf", Number.POSITIVE_INFINITY, /never reach/],
])("an interval that misses the truth says why it may: %s", (_, text, measure, truth, reason) => {
  const { interval, doubts } = simulate(text, measure);
  expect(interval[1]).toBeLessThan(truth);
  expect(doubts).toEqual([expect.stringMatching(reason)]);
});

test.each([
  ["a slow event under an OR", "T or A S; A lambda=1; S lambda=1e-9;"],
  ["a slow event that every run waits for", "T and A S; A lambda=1; S lambda=1e-9;"],
  ["a cold spare", "T csp A B; A lambda=1; B lambda=1 dorm=0;"],
  ["a sequence", "T and A B; Q seq A B; A lambda=1; B lambda=1;"],
  ["a dependent", "T and A B; F fdep A B; A lambda=1; B lambda=0;"],
  ["repair", "T and A B; A lambda=1 repair=5; B lambda=1 repair=5;"],
  ["wear", "T shape=2 rate=1;"],
])("there is no such doubt about %s", (_, text) => {
  expect(simulate(text).doubts).toEqual([]);
});
