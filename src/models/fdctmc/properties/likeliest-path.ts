import { PriorityQueue } from "../../../core/collections/priority-queue.ts";
import { type Context, sparseCheckpoint } from "../../../core/runtime/context.ts";
import { NO_ACTION, NONE, namedValues } from "../model.ts";
import type { MarkovTrace } from "../query.ts";
import type { Until } from "../questions/question.ts";
import { type StateSpace, statesWhere } from "../states/state-space.ts";

/** The path from an initial state with the largest product of jump probabilities, by Dijkstra's method. */
export function likeliestPath(space: StateSpace, { stay, goal }: Until, context: Context): MarkovTrace | null {
  const { size, starts, rowStart, targets, weights } = space;
  const [stays, goals] = [statesWhere(space, stay, context), statesWhere(space, goal, context)];
  // Negated logarithms, as the product along a long path underflows.
  const lengths = new Float64Array(size).fill(Number.POSITIVE_INFINITY).fill(0, 0, starts);
  const sources = new Int32Array(size).fill(NONE);
  const joint = new Float64Array(size);
  const queue = new PriorityQueue<[length: number, state: number]>((a, b) => a[0] - b[0] || a[1] - b[1]);
  const checkpoint = sparseCheckpoint(context);
  for (let state = 0; state < starts; state++) queue.push([0, state]);
  for (let entry = queue.pop(); entry; entry = queue.pop()) {
    checkpoint();
    const [length, state] = entry;
    if (goals[state]) return traceTo(space, state, sources);
    if (length > lengths[state] || !stays[state]) continue;
    let total = 0;
    for (let edge = rowStart[state]; edge < rowStart[state + 1]; edge++) {
      total += weights[edge];
      joint[targets[edge]] += weights[edge];
    }
    for (let edge = rowStart[state]; edge < rowStart[state + 1]; edge++) {
      const target = targets[edge];
      const onward = length + (Math.log(total) - Math.log(joint[target]));
      joint[target] = 0;
      if (onward >= lengths[target]) continue;
      [lengths[target], sources[target]] = [onward, state];
      queue.push([onward, target]);
    }
  }
  return null;
}

/** Parallel moves are one jump, which is named after the likeliest of them. */
function traceTo(space: StateSpace, last: number, sources: Int32Array): MarkovTrace {
  const { model, rowStart, targets, weights, actions } = space;
  const states: MarkovTrace["states"] = [];
  let probability = 1;
  for (let state = last; state !== NONE; state = sources[state]) {
    const [source, values] = [sources[state], namedValues(model, space.valuation(state).values)];
    let [total, joint, best] = [0, 0, NONE];
    for (let edge = rowStart[source]; source !== NONE && edge < rowStart[source + 1]; edge++) {
      total += weights[edge];
      if (targets[edge] !== state) continue;
      joint += weights[edge];
      if (best === NONE || weights[edge] > weights[best]) best = edge;
    }
    if (best !== NONE) probability *= joint / total;
    states.push(
      best === NONE || actions[best] === NO_ACTION ? { values } : { action: model.actions[actions[best]], values },
    );
  }
  return { probability, states: states.reverse() };
}
