import { expect, test } from "vitest";
import { analyzeFaultTree, faultTreeToPrism } from "../models/fault-tree/library.ts";
import { checkMarkov } from "../models/fdctmc/library.ts";

const events = (names, more = "") =>
  [...names].map((name, i) => `${name} lambda=${(i + 1) / 4} dorm=0.3 ${more};`).join("\n");

test.each([
  ["spares", `toplevel T; T and P Q; P wsp A C; Q wsp B C; ${events("ABC")}`],
  ["an order that may never come", `toplevel T; T pand A B; ${events("AB")}`],
  ["a coin", `toplevel T; T and A B; F pdep=0.3 C A; ${events("ABC")}`],
  ["a dependency in any order", `toplevel T; T 2of3 A B D; F fdep C A B; ${events("ABCD")}`],
  ["repair", `toplevel T; T 2of3 A B C; ${events("ABC", "repair=2")}`],
  ["enough states to be lumped", `toplevel T; T 6of8 A B C D E F G H; ${events("ABCDEFGH", "repair=2")}`],
])("the chain of a tree with %s has the tree's numbers", (_, tree) => {
  const { results } = checkMarkov(faultTreeToPrism(tree).text, { constants: { T: 1.5 } });
  const measures = tree.includes("repair")
    ? (["unreliability", "unavailability", "mttf"] as const)
    : (["unreliability", "mttf"] as const);
  for (const { measure, value } of analyzeFaultTree(tree, { measures, times: [1.5] }).results) {
    const own = Number(results.find(({ name }) => name === measure).value);
    expect(own === value ? 1 : own / value, measure).toBeCloseTo(1, 6);
  }
});

test.each([
  [`toplevel T; T pand A B; ${events("AB", "repair=2")}`, /leave out this tree's maintenance/],
  ["toplevel T; T and A B; A prob=0.5; B lambda=1;", /starts in one of several states/],
  [`toplevel T; T pand A B; F fdep C A B; ${events("ABC")}`, /order of simultaneous failures/],
])("%s has no CTMC", (tree, message) => {
  expect(() => faultTreeToPrism(tree)).toThrow(message);
});
