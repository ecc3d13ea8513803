import { expect, test } from "vitest";
import { parseFaultTree } from "../../formats/read.ts";
import { findSurprises } from "./surprises.ts";

const EVENTS = "A lambda=1 dorm=0; B lambda=1 dorm=0; C lambda=1 dorm=0;";
const surprises = (text, semantics = "storm") =>
  findSurprises(parseFaultTree(text, semantics).tree, semantics).map(({ message }) => message);

test.each([
  ["toplevel T; T csp A B; A lambda=1; B lambda=1;", /"B" has no dorm.*dorm=1/],
  [`toplevel T; T and S B C; S wsp A B; ${EVENTS}`, /"B" is active from the start/],
  [`toplevel T; T or A; G and B C; ${EVENTS}`, /"G" cannot matter/],
  [`toplevel T; T or A B; D fdep A C; G or C; ${EVENTS}`, /"D" cannot matter.*"G" cannot matter/],
  [`toplevel C; D fdep S C; S wsp A B; U or S B; ${EVENTS}`, /"B" is never activated/],
])("%s is surprising", (text, message) => {
  expect(surprises(text).join(" ")).toMatch(message);
});

test("the default dormancy depends on the semantics", () => {
  expect(surprises("toplevel T; T csp A B; A lambda=1; B lambda=1;", "coral")).toEqual([
    expect.stringMatching(/dorm=0/),
  ]);
});

test.each([
  ["a dependency", `toplevel T; T or A B; D fdep C A; ${EVENTS}`],
  ["a rival for a spare", `toplevel T; T wsp A C; Rival wsp B C; ${EVENTS}`],
  ["a restriction on a gate above", `toplevel A; G and A B; S seq C G; ${EVENTS}`],
  ["a dormant event that cannot age", "toplevel T; T wsp A B C; A lambda=1; B lambda=0; C prob=0.5;"],
])("%s is no surprise", (_, text) => {
  expect(surprises(text)).toEqual([]);
});

test("a thousand alike give a few warnings", () => {
  const idle = Array.from({ length: 1000 }, (_, i) => `E${i} lambda=1;`);
  const messages = surprises(`toplevel E0; ${idle.join("")}`);
  expect(messages).toHaveLength(5);
  expect(messages[4]).toMatch(/994 other elements/);
});
