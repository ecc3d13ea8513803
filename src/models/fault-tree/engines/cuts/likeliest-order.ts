import { PriorityQueue } from "../../../../core/collections/priority-queue.ts";
import { StateTable } from "../../../../core/collections/state-table.ts";
import type { Context } from "../../../../core/runtime/context.ts";
import { InputError } from "../../../../core/runtime/errors.ts";
import { isMaintained, isStaticTree } from "../../model/traits.ts";
import type { FaultTree } from "../../model/tree.ts";
import { bindParameters } from "../../model/values/index.ts";
import { elementFinder, goalElements, goalHolds } from "../../query/goal.ts";
import { planQuery } from "../../query/plan.ts";
import type { FaultTreeQuery } from "../../query/query.ts";
import { createStepper } from "../../semantics/create-stepper.ts";
import type { Move } from "../../semantics/stepper.ts";
import { withoutMaintenance } from "../../transform/without-maintenance.ts";
import { withOnePhase } from "./dynamic.ts";
import { keptTo } from "./likelihood.ts";

interface Way {
  readonly state: number;
  /** Minus the logarithm of its probability. */
  readonly cost: number;
  readonly events: readonly number[];
}

/** An order in which the events of a cut set reach the goal: that of the likeliest run in which no other event fails. */
export function likeliestOrder(
  given: FaultTree,
  query: FaultTreeQuery,
  names: readonly string[],
  context: Context,
): string[] {
  // Cuts are those of the tree without maintenance.
  const written = isMaintained(given) ? withoutMaintenance(given) : given;
  if (isStaticTree(written)) return [...names];
  const { goal, semantics } = planQuery(written, query);
  const find = elementFinder(written);
  const cut = names.flatMap((name) => find(name) ?? []);
  const tree = keptTo(bindParameters(written, query.constants), cut);
  const elements = tree.elements.map((element) =>
    element.role === "event" && element.lifetime.kind === "exponential" ? element : withOnePhase(element),
  );
  const stepper = createStepper({ ...tree, elements }, semantics);
  const forget = stepper.focusOn(goalElements(goal));
  const state = stepper.initialState();
  const table = new StateTable(state.length, context);
  const settled = new Set<number>();
  const queue = new PriorityQueue<Way>((a, b) => a.cost - b.cost);
  for (let way: Way | undefined = { state: table.add(state), cost: 0, events: [] }; way; way = queue.pop()) {
    if (settled.size === settled.add(way.state).size) continue;
    context.ensureMemory((queue.items.length + settled.size) * (200 + 8 * cut.length), "the search for an order");
    context.checkpoint();
    table.read(way.state, state);
    if (goalHolds(goal, (element) => stepper.hasFailed(state, element))) {
      return way.events.map((event) => elements[event].name);
    }
    const moves: Move[] = stepper.choices(state).flat();
    if (moves.length === 0) stepper.race(state, moves);
    const total = moves.reduce((sum, { weight }) => sum + weight, 0);
    for (const move of moves) {
      const next = state.slice();
      stepper.apply(next, move);
      forget(next);
      const isListed = stepper.isOwnFailure(move) && cut.includes(stepper.elementOf(move));
      const events: Way["events"] = isListed ? [...way.events, stepper.elementOf(move)] : way.events;
      queue.push({ state: table.add(next), cost: way.cost - Math.log(move.weight / total), events });
    }
  }
  throw new InputError(`in no order do ${names.join(", ")} bring the top down`);
}
