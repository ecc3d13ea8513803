import { expect, test } from "vitest";
import { createContext } from "../../../core/runtime/context.ts";
import { NO_WHAT_IF } from "../transform/index.ts";
import { aggregatePicture, aggregationSteps, chainPicture, DRAWN_STATES, elementPicture } from "./markov-models.ts";

const most = DRAWN_STATES.first;
const scenarioOf = (text, semantics = "storm") => ({ text, semantics, constants: {}, whatIf: NO_WHAT_IF });
const tagsOf = ({ graph }) => graph.nodes.flatMap(({ badge }) => badge?.text ?? []).sort();
const PAND = "toplevel T; T pand A B; A lambda=1; B lambda=2;";

function gateOver(keyword, count) {
  const names = Array.from({ length: count }, (_, i) => `E${i}`);
  return `toplevel T; T ${keyword} ${names.join(" ")}; ${names.map((name, i) => `${name} lambda=${i + 1};`).join(" ")}`;
}

test("a chain that is too large to draw, or even to count, shows its first levels", () => {
  const chainOf = (count) =>
    chainPicture({ scenario: scenarioOf(gateOver("and", count)), most }, createContext({ limits: { states: 3000 } }));
  const [counted, endless] = [chainOf(8), chainOf(60)];
  expect([counted.states, endless.states]).toEqual([2 ** 8, undefined]);
  for (const { graph, isWhole } of [counted, endless]) {
    const ids = new Set(graph.nodes.map(({ id }) => id));
    expect([isWhole, ids.size > 8, ids.size <= most]).toEqual([false, true, true]);
    expect(graph.edges.filter(({ source, target }) => !ids.has(source) || !ids.has(target))).toEqual([]);
  }
  // After one failure of eight, seven may follow. Nothing is called failsafe for not having been explored.
  expect(tagsOf(counted)).toContain("+7");
  expect(tagsOf(endless)).not.toContain("failsafe");
});

test("the states of a priority gate that failed in the wrong order are called failsafe", () => {
  const scenario = scenarioOf(PAND, "coral");
  expect(tagsOf(chainPicture({ scenario: scenarioOf(PAND), most }, createContext()))).toEqual(["failed", "failsafe"]);
  expect(tagsOf(elementPicture({ scenario, name: "T", most }, createContext()))).toEqual(["done or failsafe"]);
  expect(tagsOf(elementPicture({ scenario, name: "A", most }, createContext()))).toEqual(["done"]);
  expect(tagsOf(aggregatePicture({ scenario, step: 99, most }, createContext()).result)).toEqual([
    "failed",
    "failsafe",
  ]);
});

test("each step shows the operands that its sentence names, and the last covers the tree", () => {
  const scenario = scenarioOf("toplevel T; T pand G C; G and A B; A lambda=1; B lambda=2; C lambda=3;", "coral");
  const { steps, isComplete } = aggregationSteps(scenario, createContext());
  const pictures = steps.map((_, step) => aggregatePicture({ scenario, step, most }, createContext()));
  expect(pictures.map(({ left, right, result }) => [left.states, right.states, result.states])).toEqual(
    steps.map(({ left, right, minimised }) => [left.states, right.states, minimised]),
  );
  const { elements, hasObserver } = pictures.at(-1);
  expect([isComplete, hasObserver, ...[...elements.left, ...elements.right].sort()]).toEqual([true, true, ..."ABCGT"]);
});

test("an aggregation that meets a limit keeps the steps before it", () => {
  const scenario = scenarioOf(gateOver("and", 10), "coral");
  const { steps, isComplete } = aggregationSteps(scenario, createContext({ limits: { states: 200 } }));
  expect([isComplete, steps.length > 0, steps.length < 11]).toEqual([false, true, true]);
});
