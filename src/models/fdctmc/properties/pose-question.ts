import { InputError } from "../../../core/runtime/errors.ts";
import { advised, SIMULATE } from "../../../core/source/problem.ts";
import type { Range } from "../../../core/source/range.ts";
import type { Condition, Rewards } from "../model.ts";
import { refuseRandomClocks } from "../questions/clock-oracle.ts";
import type { Inquiry } from "../questions/inquiry.ts";
import { EVER, horizonOf, type Question, type TimeBound } from "../questions/question.ts";
import { resolveRewards } from "../resolve-query.ts";
import type { BodySyntax, BoundSyntax, Expression, MeasureSyntax } from "../syntax/tree.ts";
import { junctionTerm, unaryTerm } from "../terms/operations.ts";
import type { Scope } from "../terms/scope.ts";
import { constantTerm } from "../terms/term.ts";

export const ALWAYS = constantTerm("bool", 1);

/** Throws, unless the engine answers for every state. */
export function needChain({ method }: Inquiry, what: string, range: Range): void {
  if (method === "chain") return;
  throw new InputError(`${what} is not supported ${method === "clocks" ? "with clocks" : "by simulation"}`, range);
}

/** What an operator asks. It throws what the engine cannot answer. */
export function poseQuestion(syntax: MeasureSyntax, scope: Scope, inquiry: Inquiry): Question {
  const { letter, body } = syntax;
  const states = body.states.map((expression) => {
    const term = scope.compileAs(expression, "bool", "a set of states");
    if (term.hasOperator) needChain(inquiry, "nesting", expression.range);
    return term;
  });
  const bound = body.bound ? timeBound(body.bound, scope, inquiry.model.isDiscrete) : EVER;
  const question: Question =
    letter === "S"
      ? { kind: "long-run", states: states[0] }
      : letter === "P"
        ? pathQuestion(body, states, bound)
        : costQuestion(body, states[0], bound.high, rewardsOf(syntax.rewards, scope, inquiry));
  if (body.form === "C" && !body.bound) needChain(inquiry, "R[C]", body.range);
  if (inquiry.method !== "clocks") return question;
  if (letter === "P" && body.form === "F" && body.bound?.relation === "=") {
    refuseRandomClocks(inquiry.model, body.range);
    return { kind: "instant", states: states[0], time: bound.high };
  }
  if (body.form === "X" || (letter === "P" && body.bound && body.bound.relation !== "<=")) {
    const cause = `${body.form === "X" ? "X" : `this bound on ${body.form}`} is not supported with clocks`;
    const problem = advised("not-markovian", cause, { flags: "try --engine simulation" }, SIMULATE);
    throw new InputError(problem, body.bound?.range ?? body.range);
  }
  if (horizonOf(question) !== undefined) refuseRandomClocks(inquiry.model, body.range);
  return question;
}

function pathQuestion({ form, range }: BodySyntax, [a, b]: readonly Condition[], bound: TimeBound): Question {
  const not = (term: Condition): Condition => unaryTerm("not", { term, range }, range);
  const and = (...terms: Condition[]): Condition =>
    junctionTerm(
      "&",
      terms.map((term) => ({ term, range })),
      range,
    );
  if (form === "X") return { kind: "next", goal: a };
  const isNegated = form === "G" || form === "W";
  if (!b) return { kind: "until", stay: ALWAYS, goal: isNegated ? not(a) : a, bound, isNegated };
  if (!isNegated) return { kind: "until", stay: a, goal: b, bound, isNegated };
  return { kind: "until", stay: and(a, not(b)), goal: and(not(a), not(b)), bound, isNegated };
}

function costQuestion({ form }: BodySyntax, goal: Condition, time: number, rewards?: Rewards): Question {
  if (form === "F") return { kind: "cost-to", goal, rewards };
  return form === "S"
    ? { kind: "long-run", rewards }
    : { kind: form === "C" ? "cost-until" : "instant", time, rewards };
}

function rewardsOf(choice: Expression | undefined, scope: Scope, { model }: Inquiry): Rewards | undefined {
  if (!choice) return resolveRewards(model, undefined);
  const wanted =
    choice.kind === "label" ? choice.name.text : scope.constantValue(choice, "int", "a structure's number");
  return resolveRewards(model, wanted, choice.range);
}

function timeBound({ relation, times, range }: BoundSyntax, scope: Scope, isDiscrete: boolean): TimeBound {
  const invalid = (cause: string): InputError => new InputError(`invalid bound: ${cause}`, range);
  const values = times.map((time) =>
    scope.constantValue(time, isDiscrete ? "int" : "double", isDiscrete ? "a bound on steps" : "a time bound"),
  );
  const negative = values.find((time) => time < 0);
  if (negative !== undefined) throw invalid(`${negative} is negative`);
  const low = relation.startsWith("<") ? 0 : values[0];
  const high = relation.startsWith(">") ? Number.POSITIVE_INFINITY : values[values.length - 1];
  const [isLowOpen, isHighOpen] = [relation === ">", relation === "<"];
  if (low > high || (isHighOpen && high === 0) || !Number.isFinite(low)) throw invalid("no time lies within it");
  return isDiscrete ? { low: low + +isLowOpen, high: high - +isHighOpen } : { low, high, isLowOpen, isHighOpen };
}
