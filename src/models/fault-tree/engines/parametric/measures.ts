import {
  type FunctionField,
  ONE_FUNCTION,
  polynomialFunction,
  type RationalFunction,
  ZERO_FUNCTION,
} from "../../../../core/algebra/function-field.ts";
import type { Context } from "../../../../core/runtime/context.ts";
import { InputError } from "../../../../core/runtime/errors.ts";
import { advised, GIVE_VALUES } from "../../../../core/source/problem.ts";
import { eventsOf, isStaticTree } from "../../model/traits.ts";
import type { BasicEvent } from "../../model/tree.ts";
import { mapValues } from "../../model/values/index.ts";
import { failed, type Goal } from "../../query/goal.ts";
import { importanceOf } from "../../query/importance.ts";
import type { Measure } from "../../query/measures.ts";
import { MEASURE_TABLE, refuseMeasure } from "../../query/measures.ts";
import { type Plan, type Request, refuseRepair } from "../../query/plan.ts";
import { type Expectation, expectation, type Reward } from "./elimination.ts";
import { escapeFrom, statesAfterTime } from "./reachability.ts";
import { type ChainNeeds, type SymbolicChain, symbolicChain } from "./symbolic-chain.ts";
import type { SymbolicTree } from "./symbolic-tree.ts";

/** A function; or, whatever the parameters are, an infinity or NaN for 0/0. */
export type SymbolicValue = RationalFunction | number;

const indicator = (holds: boolean | number): RationalFunction => (holds ? ONE_FUNCTION : ZERO_FUNCTION);
const isZero = (value: RationalFunction): boolean => value.numerator === 0n;

/** The measures without a time, as rational functions. */
export class SymbolicMeasures {
  /** Of the largest chain so far. */
  states = 0;
  private readonly tree: SymbolicTree;
  private readonly plan: Plan;
  private readonly field: FunctionField;
  private readonly context: Context;
  private measure: Measure = "mttf";

  constructor(tree: SymbolicTree, plan: Plan, field: FunctionField, context: Context) {
    this.tree = tree;
    this.plan = plan;
    this.field = field;
    this.context = context;
  }

  valueOf(request: Request): SymbolicValue {
    const { measure, element = this.tree.top, looksIntoGoalState } = request;
    const { tree, field } = this;
    const { goal, given } = this.plan;
    this.measure = measure;
    const signs = mapValues(tree, (value) => (isZero(value) ? 0 : 1));
    refuseRepair([request], signs);
    switch (measure) {
      case "unreliability":
        return this.timelessUnreliability();
      case "reliability":
        return field.subtract(ONE_FUNCTION, this.timelessUnreliability());
      case "failure-probability":
        return this.failureProbability(tree, goal);
      case "mttf":
      case "vttf":
        return this.moment(tree, goal, measure);
      case "conditional-mttf":
        return this.conditionalMean(given);
      case "expected-faults": {
        const chain = this.chainOf(tree, { goal, stops: true, counted: eventsOf(tree) });
        return this.settled(chain, { atEnd: (state) => polynomialFunction(BigInt(chain.countIn?.(state) ?? 0)) })[0];
      }
      case "unavailability":
        return this.limitProbability(tree, goal);
      case "fussell-vesely":
      case "criticality":
        if (looksIntoGoalState) return this.shareOfFailures(element, measure === "criticality");
        return this.timelessImportance(element, measure);
      case "birnbaum":
      case "raw":
      case "rrw":
        return this.timelessImportance(element, measure);
      default:
        if (MEASURE_TABLE[measure].dimension !== "list") refuseMeasure(measure, "as a rational function");
        throw new InputError(`${measure} is a list, and has no rational function`);
    }
  }

  private chainOf(tree: SymbolicTree, needs: ChainNeeds): SymbolicChain {
    const chain = symbolicChain(tree, needs, this.plan, this.field, this.context);
    this.states = Math.max(this.states, chain.automaton.size);
    return chain;
  }

  private expect(chain: SymbolicChain, reward: Reward): Expectation {
    return expectation(chain, reward, this.field, this.context);
  }

  /** The expected reward from each state, which no choice may change. */
  private settled(chain: SymbolicChain, reward: Reward): readonly RationalFunction[] {
    const { values, regrets } = this.expect(chain, reward);
    return regrets.every(({ gain }) => isZero(gain)) ? values : this.refuseChoices();
  }

  private refuseChoices(): never {
    const cause = `${this.measure} depends on a nondeterministic choice, so it is no rational function`;
    const advice = { flags: "give every parameter a --const, and leave out --derivative" };
    throw new InputError(advised("nondeterministic", cause, advice, GIVE_VALUES));
  }

  private quotient(top: RationalFunction, bottom: RationalFunction): SymbolicValue {
    if (!isZero(bottom)) return this.field.divide(top, bottom);
    return isZero(top) ? Number.NaN : Number.POSITIVE_INFINITY;
  }

  private failureProbability(tree: SymbolicTree, goal: Goal): RationalFunction {
    const chain = this.chainOf(tree, { goal, stops: true });
    return this.settled(chain, { atEnd: (state) => indicator(chain.goal[state]) })[0];
  }

  private moment(tree: SymbolicTree, goal: Goal, measure: "mttf" | "vttf"): SymbolicValue {
    const { field } = this;
    const chain = this.chainOf(tree, { goal, stops: true });
    const escapes = escapeFrom(chain.automaton, chain.goal);
    if (escapes === "by choice") this.refuseChoices();
    if (escapes === "always") return Number.POSITIVE_INFINITY;
    const means = this.settled(chain, { atEnd: () => ZERO_FUNCTION, flow: () => ONE_FUNCTION });
    if (measure === "mttf") return means[0];
    const [halfSquare] = this.settled(chain, { atEnd: () => ZERO_FUNCTION, flow: (state) => means[state] });
    return field.subtract(field.multiply(halfSquare, polynomialFunction(2n)), field.multiply(means[0], means[0]));
  }

  private conditionalMean(condition: Goal | undefined): SymbolicValue {
    const chain = this.chainOf(this.tree, { goal: this.plan.goal, condition, stops: true });
    const chances = this.expect(chain, { atEnd: (state) => indicator(chain.goal[state] & chain.condition[state]) });
    const times = this.expect(chain, { atEnd: () => ZERO_FUNCTION, flow: (state) => chances.values[state] });
    // Whoever can change the chance after some time has passed can favour the early runs, or the late ones.
    const later = statesAfterTime(chain.automaton);
    if (chances.regrets.some(({ state, gain }) => later.has(state) && !isZero(gain))) this.refuseChoices();
    return this.steadyRatio(times, chances);
  }

  /** A choice may change both expectations, and still leave their ratio alone. */
  private steadyRatio(top: Expectation, bottom: Expectation): SymbolicValue {
    const { field } = this;
    const ratio = this.quotient(top.values[0], bottom.values[0]);
    if (typeof ratio === "number") return ratio;
    const isSteady = bottom.regrets.every(({ gain }, i) =>
      field.equal(field.multiply(ratio, gain), top.regrets[i].gain),
    );
    return isSteady ? ratio : this.refuseChoices();
  }

  /** Among the runs that reach the goal, the share in which the event has failed by then, or takes the last step. */
  private shareOfFailures(event: number, blames: boolean): SymbolicValue {
    const chain = this.chainOf(this.tree, { goal: this.plan.goal, condition: failed(event), stops: true, blames });
    const { goal, condition, automaton } = chain;
    const all = this.expect(chain, { atEnd: (state) => indicator(goal[state]) });
    const some = this.expect(chain, {
      atEnd: (state) => indicator(!blames && goal[state] & condition[state]),
      onEdge: (edge) =>
        blames && goal[automaton.targets[edge]] ? indicator(chain.eventOf?.(edge) === event) : undefined,
    });
    return this.steadyRatio(some, all);
  }

  /** The probability that a goal holds in the long run. Repaired events are independent, so each can be a coin. */
  private limitProbability(tree: SymbolicTree, goal: Goal): RationalFunction {
    const elements = tree.elements.map((element) =>
      element.role === "event" && element.repair
        ? coinEvent(element, this.downShare(element, element.repair))
        : element,
    );
    const chain = this.chainOf({ ...tree, elements }, { goal, stops: false });
    return this.settled(chain, { atEnd: (state) => indicator(chain.goal[state]) })[0];
  }

  private downShare(event: BasicEvent<RationalFunction>, repair: RationalFunction): RationalFunction {
    const { field } = this;
    const alone = { top: 0, elements: [{ ...event, repair: undefined }], parameters: [] };
    if (isZero(repair)) return this.failureProbability(alone, failed(0));
    const lifetime = this.moment(alone, failed(0), "mttf");
    if (typeof lifetime === "number") return ZERO_FUNCTION;
    return field.divide(ONE_FUNCTION, field.sum([ONE_FUNCTION, field.multiply(lifetime, repair)]));
  }

  /** In a static tree in which nothing depends on time, this is the probability of the goal's formula. */
  private timelessUnreliability(): RationalFunction {
    const { tree, plan } = this;
    return isStaticTree(tree) ? this.limitProbability(tree, plan.goal) : this.failureProbability(tree, plan.goal);
  }

  private timelessImportance(event: number, measure: Measure): SymbolicValue {
    const { field } = this;
    const [down, up] = [this.probabilityGiven(event, true), this.probabilityGiven(event, false)];
    const chanceOf = (goal: Goal): SymbolicValue => this.limitProbability(this.tree, goal);
    // Here a number is always the NaN of a condition that never holds, and it spreads.
    const lifted =
      (operate: (a: RationalFunction, b: RationalFunction) => SymbolicValue) =>
      (a: SymbolicValue, b: SymbolicValue): SymbolicValue =>
        typeof a === "number" || typeof b === "number" ? Number.NaN : operate(a, b);
    const terms = {
      get event(): SymbolicValue {
        return chanceOf(failed(event));
      },
      goal: chanceOf(this.plan.goal),
      goalIfDown: down,
      goalIfUp: up,
      get birnbaum(): SymbolicValue {
        return lifted((a, b) => field.subtract(a, b))(down, up);
      },
    };
    return importanceOf(measure, terms, {
      multiply: lifted((a, b) => field.multiply(a, b)),
      divide: lifted((a, b) => this.quotient(a, b)),
    });
  }

  private probabilityGiven(event: number, isDown: boolean): SymbolicValue {
    const { tree } = this;
    const { goal } = this.plan;
    if (isStaticTree(tree)) {
      const forced = coinEvent(tree.elements[event], indicator(isDown));
      return this.limitProbability({ ...tree, elements: tree.elements.with(event, forced) }, goal);
    }
    const state: Goal = isDown ? failed(event) : { kind: "not", operand: failed(event) };
    return this.quotient(
      this.limitProbability(tree, { kind: "and", operands: [goal, state] }),
      this.limitProbability(tree, state),
    );
  }
}

function coinEvent({ name }: { readonly name: string }, probability: RationalFunction): BasicEvent<RationalFunction> {
  return { role: "event", name, lifetime: { kind: "probability", probability } };
}
