import type { Context } from "../../../../core/runtime/context.ts";
import type { Cone } from "./cone.ts";
import { ConeBuilder } from "./cone-builder.ts";
import { candidateOrders, furtherOrders, lightestFirst } from "./orders.ts";

const STEPS_PER_EDGE = 4;
const FIRST_ROUND_STEPS = 130_000;
const ROUND_GROWTH = 1.3;
/** What the others get for each step of the order that leads. */
const FOLLOWER_SHARE = 0.08;
/** By then the leader has had about a million steps. */
const ROUND_OF_LATECOMERS = 3;
const CHEAPER = 0.5;
/** A manager looks at its budget only now and then. */
const LEAST_STEPS = 10_000;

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
  for (let [round, steps] = [0, FIRST_ROUND_STEPS]; ; round++, steps *= ROUND_GROWTH) {
    const field = builders.toSorted((a, b) => b.milestones.length - a.milestones.length || costOf(a) - costOf(b));
    const total = cone.gates.length - cone.variableCount;
    context.progress({ phase: "Building the decision diagram", done: field[0].next - cone.variableCount, total });
    for (const [place, builder] of field.entries()) {
      const { manager, milestones } = builder;
      const limit = manager.steps + steps;
      if (builder.advance(place === 0 ? limit : manager.steps + steps * FOLLOWER_SHARE)) return builder;
      // An order that is behind only because it has had less time goes on, while it stays much cheaper than the leader was.
      const allowance = (): number => Math.min(limit, CHEAPER * (field[0].milestones[milestones.length] ?? 0));
      while (place > 0 && manager.steps + LEAST_STEPS < allowance()) if (builder.advance(allowance())) return builder;
    }
    for (const order of round === ROUND_OF_LATECOMERS ? furtherOrders(field[0].order) : []) {
      builders.push(new ConeBuilder(cone, order(cone), wanted, context));
    }
    dropWhatDoesNotFit(builders, context);
  }
}

function costOf({ milestones }: ConeBuilder): number {
  return milestones.at(-1) ?? 0;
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
