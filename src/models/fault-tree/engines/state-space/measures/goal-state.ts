import { expectedPayoff } from "../../../../../core/markov/choices/expectation.ts";
import { type Automaton, type Extremes, hasChoices } from "../../../../../core/markov/model/automaton.ts";
import { visitProbabilities } from "../../../../../core/markov/model/structure.ts";
import type { Context } from "../../../../../core/runtime/context.ts";
import { eventsOf } from "../../../model/traits.ts";
import { failed, type Goal } from "../../../query/goal.ts";
import type { Request } from "../../../query/plan.ts";
import { FAILED } from "../../../semantics/state.ts";
import { NONE } from "../../../semantics/storm/net.ts";
import { measuresOfAutomaton } from "../../automaton/measures.ts";
import { agree, exactly, rangeOutcome, soleOutcome } from "../../automaton/outcome.ts";
import type { Outcome } from "../../solver.ts";
import { type Shares, sharesOfEvents } from "./all-events.ts";
import { type StateSpaceAnalysis, WORK_FOR_ALL_EVENTS } from "./analysis.ts";
import { Estimator } from "./estimator.ts";

const FOREVER = Number.POSITIVE_INFINITY;

export function conditionalMttf(
  request: Request,
  goal: Goal,
  given: Goal | undefined,
  analysis: StateSpaceAnalysis,
): Outcome {
  const { net, outputs } = analysis.net(given ? [goal, given] : [goal]);
  if (!given && analysis.reductions.modularisation) {
    // Where the goal is certain, the condition says nothing, and the parts can be solved on their own.
    const estimator = new Estimator({ net, outputs }, "lifetime", analysis);
    const [{ low }] = estimator.estimate([{ measure: "mttf" }], FOREVER);
    if (low.max < FOREVER) return soleOutcome(request, low);
  }
  const explorer = analysis.explore({ net, outputs, goal: outputs[0] });
  const [reached, wanted] = outputs.map((output) => explorer.statesWith(output));
  const marked = { automaton: explorer.automaton(), goal: reached, given: wanted };
  return measuresOfAutomaton([request], marked, analysis.context)[0];
}

export function expectedFaults(
  request: Request,
  goal: Goal,
  analysis: StateSpaceAnalysis,
  budget = budgetOf(analysis),
): Outcome {
  const byParts = sharesOfEvents(eventsOf(analysis.tree), goal, analysis);
  if (byParts)
    return rangeOutcome(request, exactly([...byParts.of.values()].reduce((sum, { before }) => sum + before, 0)));
  const { net, outputs } = analysis.plainNet([goal]);
  const off = { "dont-care": false, "partial-order": false };
  const explorer = analysis.explore({ net, outputs, goal: outputs[0] }, off, budget);
  if (!explorer.isComplete) {
    const sum = faultsOneByOne(goal, analysis);
    return sum ? rangeOutcome(request, sum) : expectedFaults(request, goal, analysis, FOREVER);
  }
  const events = [...net.keys()].filter((node) => net[node].kind === "event" && net[node].element !== NONE);
  const faults = (state: number): number =>
    events.reduce((count, event) => count + +(explorer.statusIn(state, event) === FAILED), 0);
  return rangeOutcome(request, expectedPayoff(explorer.automaton(), { final: faults }, analysis.context));
}

/** The sum of each event's chance to have failed in the end. Undefined if choices change one: extremes do not add. */
function faultsOneByOne(goal: Goal, analysis: StateSpaceAnalysis): Extremes | undefined {
  let sum = 0;
  for (const event of eventsOf(analysis.tree)) {
    const { net, outputs } = analysis.net([goal, failed(event)]);
    const explorer = analysis.explore({ net, outputs, goal: outputs[0] });
    const hasFailed = explorer.statesWith(outputs[1]);
    const chance = expectedPayoff(explorer.automaton(), { final: (state) => hasFailed[state] }, analysis.context);
    if (!agree(chance)) return undefined;
    sum += chance.min;
  }
  return exactly(sum);
}

/** The share of the runs to the goal in which each event has failed by then. */
export function fussellVesely(
  requests: readonly Request[],
  goal: Goal,
  analysis: StateSpaceAnalysis,
  budget = budgetOf(analysis),
): Outcome[] {
  const byParts = sharesByParts(requests, "before", goal, analysis);
  if (byParts) return byParts;
  const { net, outputs } = netWithEvents(requests, goal, analysis);
  const explorer = analysis.explore({ net, outputs, goal: outputs[0] }, {}, requests.length > 1 ? budget : FOREVER);
  if (!explorer.isComplete) return requests.flatMap((request) => fussellVesely([request], goal, analysis));
  const counts = (state: number, place: number): boolean => explorer.statusIn(state, outputs[place + 1]) === FAILED;
  return shares(requests, explorer.automaton(), explorer.statesWith(outputs[0]), counts, analysis.context);
}

function budgetOf({ reductions }: StateSpaceAnalysis): number {
  return reductions["dont-care"] ? 10 * WORK_FOR_ALL_EVENTS : FOREVER;
}

/** The share of the runs to the goal whose last step is each event's. Only the goal needs watching for that. */
export function criticality(requests: readonly Request[], goal: Goal, analysis: StateSpaceAnalysis): Outcome[] {
  const byParts = sharesByParts(requests, "decisive", goal, analysis);
  if (byParts) return byParts;
  const { net, outputs } = netWithEvents(requests, goal, analysis);
  const explorer = analysis.explore(
    { net, outputs: [outputs[0]], goal: outputs[0], keepMoves: true },
    { symmetry: false },
  );
  const { size, kinds, rowStart, targets, weights } = explorer.automaton();
  const reached = explorer.statesWith(outputs[0]);
  const moveOf = explorer.moveOfEdge();
  // The steps into the goal are turned to new goal states, one for each node.
  const automaton: Automaton = {
    size: size + net.length,
    kinds: new Uint8Array(size + net.length),
    rowStart: new Int32Array(size + net.length + 1).fill(targets.length),
    targets: targets.map((target, edge) =>
      reached[target] ? size + explorer.successors.moves[moveOf[edge]].event : target,
    ),
    weights,
  };
  automaton.kinds.set(kinds);
  automaton.rowStart.set(rowStart);
  const goalStates = new Uint8Array(automaton.size).fill(1, size);
  goalStates[0] = reached[0];
  return shares(
    requests,
    automaton,
    goalStates,
    (state, place) => state === size + outputs[place + 1],
    analysis.context,
  );
}

function sharesByParts(
  requests: readonly Request[],
  key: keyof Shares,
  goal: Goal,
  analysis: StateSpaceAnalysis,
): Outcome[] | undefined {
  const elements = [...new Set(requests.map(({ element }) => element as number))];
  const found = sharesOfEvents(elements, goal, analysis);
  // An event may also fail on a run that never reaches the goal.
  if (!found || (key === "before" && !found.isCertain)) return undefined;
  return requests.map(({ element }) => {
    const share = Math.min(1, (found.of.get(element as number) as Shares)[key] / found.reached);
    return { value: share, min: share, max: share };
  });
}

function netWithEvents(
  requests: readonly Request[],
  goal: Goal,
  analysis: StateSpaceAnalysis,
): ReturnType<StateSpaceAnalysis["net"]> {
  return analysis.net([goal, ...requests.map(({ element }) => failed(element as number))]);
}

/** For each request, the probability of a goal state that `counts` for it, given that one is reached. */
function shares(
  requests: readonly Request[],
  automaton: Automaton,
  goal: Uint8Array,
  counts: (state: number, place: number) => boolean,
  context: Context,
): Outcome[] {
  const visits = visitProbabilities(automaton);
  const ends = new Int32Array(goal.length).map((_, state) => state).filter((state) => goal[state]);
  const total = ends.reduce((sum, state) => sum + visits[state], 0);
  const isChosen = total > 0 && hasChoices(automaton);
  return requests.map((request, place) => {
    context.checkpoint();
    const share = ends.reduce((sum, state) => sum + (counts(state, place) ? visits[state] : 0), 0) / total;
    // Under choices that give another share, the runs that count outweigh this share of all runs, or fall short of it.
    const final = (state: number): number => (goal[state] ? +counts(state, place) - share : 0);
    const { min, max } = isChosen ? expectedPayoff(automaton, { final }, context) : { min: 0, max: 0 };
    soleOutcome(request, { min: share + min / total, max: share + max / total });
    return { value: share, min: share, max: share };
  });
}
