import { expect, test } from "vitest";
import { Random } from "../../../../core/numeric/random.ts";
import { createContext } from "../../../../core/runtime/context.ts";
import { runCount } from "../../../../core/testing/fuzzing.ts";
import { Circuit, eventLiteral } from "../bdd/circuit.ts";
import { compileDiagram, propagate } from "../bdd/diagram.ts";
import { boundsFromCuts } from "./bounds.ts";

const EVENTS = 9;
const context = createContext();

test("bounds from the likeliest cut sets hold the exact value, however few are kept, also with negations", () => {
  let tight = 0;
  for (let seed = 0; seed < runCount(200); seed++) {
    const random = new Random(seed);
    const circuit = new Circuit(EVENTS);
    const literals = Array.from({ length: EVENTS }, (_, event) => eventLiteral(event));
    const operand = () => random.pick(literals.slice(-12)) ^ +(seed % 2 && random.chance(0.15));
    for (let gate = 0; gate < 10; gate++) {
      const inputs = Array.from({ length: 2 + random.below(3) }, operand);
      const isXor = seed % 2 && random.chance(0.1);
      literals.push(isXor ? circuit.xor(inputs[0], inputs[1]) : circuit.vote(1 + random.below(inputs.length), inputs));
    }
    const formulas = { circuit, roots: literals.slice(-1) };
    const diagram = compileDiagram(formulas, context);
    const chances = new Float64Array(2 * diagram.size);
    for (const literal of literals.slice(0, EVENTS)) {
      chances[literal] = random.next() ** 2 * random.pick([0.01, 0.01, 1]);
      chances[literal + 1] = 1 - chances[literal];
    }
    propagate(diagram, chances);
    const exact = chances[diagram.roots[0]];
    for (const width of [1, 3, 50]) {
      const [low, high] = boundsFromCuts(formulas, (literal) => chances[literal], width, context);
      expect(low <= exact && exact <= high * (1 + 1e-12), `seed ${seed}: ${[low, exact, high]}`).toBe(true);
      tight += +(width === 50 && high < 1.05 * low);
    }
  }
  expect(tight).toBeGreaterThan(runCount(200) / 2);
});
