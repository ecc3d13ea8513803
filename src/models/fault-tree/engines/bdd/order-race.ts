import type { Context } from "../../../../core/runtime/context.ts";
import type { Cone } from "./cone.ts";
import { ConeBuilder } from "./cone-builder.ts";
import { candidateOrders, lightestFirst } from "./orders.ts";

const STEPS_PER_EDGE = 4;
const FIRST_ROUND_STEPS = 130_000;
const ROUND_GROWTH = 1.3;
/** What the others get for each step of the order that leads. */
const FOLLOWER_SHARE = 0.1;

/**
 * Builds a cone's BDDs. The variable order decides between milliseconds and hours, and cannot be foreseen, so several
 * orders race. Work is counted in steps and not in seconds: the same order wins on every machine.
 */
export function buildCone(cone: Cone, wanted: readonly number[], context: Context): ConeBuilder {
  const edges = cone.gates.reduce((sum, gate) => sum + (gate ? gate.inputs.length * (1 + gate.threshold) : 0), 0);
  const plain = new ConeBuilder(cone, lightestFirst(cone), wanted, context);
  if (plain.advance(STEPS_PER_EDGE * edges)) return plain;

  const builders: ConeBuilder[] = [];
  for (const order of candidateOrders(cone)) {
    const builder = new ConeBuilder(cone, order(cone), wanted, context);
    if (builder.advance(FIRST_ROUND_STEPS * (builders.length === 0 ? 1 : FOLLOWER_SHARE))) return builder;
    builders.push(builder);
  }
  builders.push(plain);
  for (let steps = FIRST_ROUND_STEPS; ; steps *= ROUND_GROWTH) {
    const field = builders.toSorted((a, b) => b.next - a.next);
    const total = cone.gates.length - cone.variableCount;
    context.progress({ phase: "Building the decision diagram", done: field[0].next - cone.variableCount, total });
    for (const [place, builder] of field.entries()) {
      if (builder.advance(builder.manager.steps + steps * (place === 0 ? 1 : FOLLOWER_SHARE))) return builder;
    }
    dropWhatDoesNotFit(builders, context);
  }
}

const BYTES_PER_NODE = 64;

/** Each manager checks only its own tables against the limit on memory. */
function dropWhatDoesNotFit(builders: ConeBuilder[], context: Context): void {
  const bytes = (): number => builders.reduce((sum, { manager }) => sum + BYTES_PER_NODE * manager.indexBound, 0);
  while (builders.length > 1 && bytes() > context.limits.memoryBytes / 2) {
    const last = builders.reduce((worst, builder) => (builder.next <= worst.next ? builder : worst));
    builders.splice(builders.indexOf(last), 1);
  }
}
