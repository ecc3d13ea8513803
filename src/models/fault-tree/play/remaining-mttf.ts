import { BoundedCache } from "../../../core/collections/bounded-cache.ts";
import { expectedPayoff, timeUntil } from "../../../core/markov/choices/expectation.ts";
import type { Automaton } from "../../../core/markov/model/automaton.ts";
import type { Context } from "../../../core/runtime/context.ts";
import { rangeOutcome } from "../engines/automaton/outcome.ts";
import { explorePlainly } from "../engines/automaton/plain-explorer.ts";
import { type Outcome, runAlone } from "../engines/solver.ts";
import { StateSpaceAnalysis } from "../engines/state-space/measures/analysis.ts";
import { Estimator } from "../engines/state-space/measures/estimator.ts";
import { narrow } from "../engines/state-space/measures/narrowing.ts";
import { flattened } from "../engines/state-space/net/flatten.ts";
import { coneFinder } from "../engines/state-space/net/subnet.ts";
import type { FaultTree } from "../model/tree.ts";
import { bindParameters } from "../model/values/index.ts";
import type { Request } from "../query/plan.ts";
import { type Aging, END, NEVER, type Phases } from "../semantics/aging.ts";
import { hasSignals } from "../semantics/coral/scope.ts";
import { requireMarkovLifetimes } from "../semantics/coral/structure.ts";
import { createStepper } from "../semantics/create-stepper.ts";
import { GOAL_HOLDS, statesWith } from "../semantics/observation.ts";
import { FAILED, read, SAFE, type State, statusOf, UP } from "../semantics/state.ts";
import type { Stepper } from "../semantics/stepper.ts";
import { addGoal, compileTree } from "../semantics/storm/compile.ts";
import type { Machine } from "../semantics/storm/machine.ts";
import { isThresholdGate, type Net, NONE, netNode } from "../semantics/storm/net.ts";
import { StormStepper } from "../semantics/storm/stepper.ts";
import { Game, type PlayStep } from "./game.ts";
import { type PlayQuery, planOfPlay } from "./play.ts";

const MTTF: Request = { measure: "mttf" };

/** The mean time from the state after the steps until the goal holds. `context.partial` gets outcomes with bounds. */
export function remainingMttf(
  written: FaultTree,
  steps: readonly PlayStep[],
  query: PlayQuery,
  context: Context,
  cache = new BoundedCache(),
): Outcome {
  const plan = planOfPlay(written, query);
  const { goal, semantics, reductions } = plan;
  const tree = bindParameters(written, query.constants);
  const stateAfterSteps = (stepper: Stepper): State => new Game(tree, stepper, goal).follow(steps).at(-1) as State;
  const meanTime = (automaton: Automaton, marks: Uint8Array): Outcome =>
    rangeOutcome(MTTF, expectedPayoff(automaton, timeUntil(marks), context));

  if (semantics === "coral" && hasSignals(tree)) {
    requireMarkovLifetimes(tree);
    const stepper = createStepper(tree, semantics);
    const exploration = { observation: { goal, stops: true }, reductions, start: stateAfterSteps(stepper) };
    const space = explorePlainly(stepper, exploration, context);
    return meanTime(space.automaton, statesWith(space, GOAL_HOLDS));
  }

  // Under storm the tuned engine takes over, which needs the goal as a node of the net.
  const analysis = new StateSpaceAnalysis(tree, { reductions, horizon: Number.POSITIVE_INFINITY, cache, context });
  const compiled = compileTree(tree);
  const outputs = [addGoal(compiled, goal)];
  const stepper = new StormStepper(compiled);
  const start = stateAfterSteps(stepper);
  if (statusOf(start, outputs[0]) === FAILED) return rangeOutcome(MTTF, { min: 0, max: 0 });
  const future = rebased(stepper.machine, start);
  if (!future) {
    const explorer = analysis.explore({ net: compiled.net, outputs, goal: outputs[0], start });
    return meanTime(explorer.automaton(), explorer.statesWith(outputs[0]));
  }
  const estimator = new Estimator(flattened(coneFinder(future)(outputs)), "lifetime", analysis);
  const outcomes = new Map<Request, Outcome>();
  runAlone(narrow([{ estimator, requests: [MTTF] }], plan, outcomes, () => context.partial(outcomes.get(MTTF))));
  return outcomes.get(MTTF) as Outcome;
}

/**
 * A net whose initial state behaves as `state` does, so that all reductions apply to the future of a run. What has failed
 * is cut out, and so is of no use as an output. Undefined where a failure may mend, or an inhibited gate may claim.
 */
function rebased(machine: Machine, state: State): Net | undefined {
  const { net, layout, reversible } = machine;
  if (net.some(({ kind }, node) => reversible[node] || (kind === "spare" && statusOf(state, node) === SAFE)))
    return undefined;
  const isLeft = (node: number): boolean => statusOf(state, node) !== FAILED;
  return net.map((node, index) => {
    if (statusOf(state, index) !== UP) return netNode({ kind: "event", element: node.element, aging: NEVER });
    const detail = machine.detailOf(state, index);
    const isActive = machine.isActive(state, index);
    const inputs = node.inputs.slice(node.kind === "spare" ? detail : 0).filter(isLeft);
    const causes = layout.dependenciesOn[index]
      .filter(({ spent }) => read(state, spent) === 0)
      .map(({ trigger, probability, element }) => {
        return { trigger: trigger !== NONE && isLeft(trigger) ? trigger : NONE, probability, element };
      });
    return netNode({
      ...node,
      inputs,
      threshold: isThresholdGate(node) ? node.threshold - (node.inputs.length - inputs.length) : 0,
      aging: node.kind === "event" ? agingFrom(node.aging, detail, isActive) : NEVER,
      module: isActive ? NONE : node.module,
      causes,
      // A failed fellow of a `mutex` now reads as one that never fails, so to wait for it is to wait for ever.
      after: [...node.after.filter(isLeft), ...node.excludes.filter((other) => !isLeft(other))],
      excludes: node.excludes.filter(isLeft),
    });
  });
}

function agingFrom(aging: Aging, phase: number, isActive: boolean): Aging {
  const from = (phases: Phases): Phases =>
    phases.slice(phase).map((steps) => steps.map(({ to, rate }) => ({ to: to === END ? END : to - phase, rate })));
  if (isActive) return { active: from(aging.active), dormant: from(aging.active), repair: 0 };
  const { active, dormant, phaseMap } = aging;
  return {
    active: phaseMap ? active : from(active),
    dormant: from(dormant),
    phaseMap: phaseMap?.slice(phase),
    repair: 0,
  };
}
