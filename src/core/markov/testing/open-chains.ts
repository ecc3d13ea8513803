import type { Random } from "../../numeric/random.ts";
import { createContext } from "../../runtime/context.ts";
import { ChainBuilder, type OpenChain } from "../model/chain.ts";

/** Each row lists `[target, rate]`; the target -1 is a leak. */
export function chainOf(rows: readonly (readonly (readonly number[])[])[]): OpenChain {
  const builder = new ChainBuilder(createContext());
  for (const row of rows) {
    builder.addState();
    for (const [target, rate] of row) builder.addEdge(target, rate);
  }
  return builder.build();
}

/** A ring with chords, so strongly connected. If it is open, some states leak. */
export function randomRing(random: Random, size: number, isOpen: boolean): OpenChain {
  const rate = (): number => 10 ** (2 * random.next() - 1);
  return chainOf(
    Array.from({ length: size }, (_, state) => [
      [(state + 1) % size, rate()],
      ...Array.from({ length: random.below(4) }, () => [random.below(size), rate()]),
      ...(isOpen && (state === 0 || random.chance(0.1)) ? [[-1, rate()]] : []),
    ]),
  );
}

/** States 0 to `size - 1` in a line. The last one leaks at the rate `up` if it is open. */
export function birthDeath(size: number, up: number, down: number, isOpen: boolean): OpenChain {
  return chainOf(
    Array.from({ length: size }, (_, state) => [
      ...(state > 0 ? [[state - 1, down]] : []),
      ...(state < size - 1 ? [[state + 1, up]] : isOpen ? [[-1, up]] : []),
    ]),
  );
}
