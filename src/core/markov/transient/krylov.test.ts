import { expect, test } from "vitest";
import { Random } from "../../numeric/random.ts";
import { createContext } from "../../runtime/context.ts";
import { runCount } from "../../testing/fuzzing.ts";
import { AutomatonBuilder, COIN, TIMED } from "../model/automaton.ts";
import { JumpChain } from "./jump-chain.ts";
import { Krylov } from "./krylov.ts";
import { classObserver } from "./observer.ts";
import { Squaring } from "./squaring.ts";

const context = createContext();

/** Units that fail and are repaired at rates far apart, some through a coin. It stops when too many are down. */
function repairable(random) {
  const rate = (least, decades) => 10 ** (least + decades * random.next());
  const units = Array.from({ length: 3 + random.below(3) }, () => [rate(-7, 6), random.chance(0.2) ? 0 : rate(-3, 5)]);
  const size = 2 ** units.length;
  const fatal = 2 + random.below(units.length);
  const downIn = (state) => units.filter((_, unit) => (state >> unit) & 1).length;
  const builder = new AutomatonBuilder(context);
  for (let state = 0; state < size; state++) {
    builder.addState(TIMED);
    if (downIn(state) >= fatal) continue;
    for (const [unit, rates] of units.entries()) builder.addEdge(state ^ (1 << unit), rates[(state >> unit) & 1]);
    if (state === 1) builder.addEdge(size, 0.1);
  }
  builder.addState(COIN);
  builder.addEdge(0, 0.9);
  builder.addEdge(2, 0.1);
  const classOf = Int32Array.from({ length: size + 1 }, (_, state) => Math.min(fatal, downIn(state)));
  return { automaton: builder.build(), observer: classObserver(classOf, fatal + 1) };
}

test("the Krylov method agrees with squaring in every sum, however small, and seldom declines", () => {
  const runs = runCount(60);
  let [answered, smallest] = [0, 1];
  for (let seed = 0; seed < runs; seed++) {
    const random = new Random(seed);
    const { automaton, observer } = repairable(random);
    const chain = new JumpChain(automaton);
    const [krylov, squaring] = [
      new Krylov(automaton, observer, chain.startAt(0)),
      new Squaring(chain, observer, chain.startAt(0)),
    ];
    const first = 10 ** (1 + 4 * random.next());
    for (const time of [first, 1.3 * first]) {
      const sums = krylov.at(time, context, true);
      answered += +(sums !== undefined);
      for (const [i, exact] of sums ? squaring.at(time, context).entries() : []) {
        expect(Math.abs(sums[i] - exact), `seed ${seed}`).toBeLessThanOrEqual(1e-7 * exact);
        if (exact > 0) smallest = Math.min(smallest, exact);
      }
    }
  }
  expect(answered).toBeGreaterThan(1.7 * runs);
  expect(smallest).toBeLessThan(1e-15);
});
