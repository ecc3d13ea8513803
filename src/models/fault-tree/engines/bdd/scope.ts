import { InputError } from "../../../../core/runtime/errors.ts";
import { advised, SIMULATE } from "../../../../core/source/problem.ts";
import { elementTitle } from "../../model/kinds.ts";
import { hasFormulas, isJustAFormula, isStaticElement, isTimeless } from "../../model/traits.ts";
import type { BasicEvent, DraftElement, FaultTree } from "../../model/tree.ts";
import { hasNegation } from "../../query/goal.ts";
import type { Plan, Request } from "../../query/plan.ts";
import { lawOf } from "./laws.ts";
import { holdsWith } from "./static-model.ts";

/** The work for each time grows with the cube of the phases, so longer chains are left to the state space. */
const MAX_PHASES = 40;

export function requireStatic(tree: FaultTree): void {
  const dynamic = tree.elements.find((element) => !isStaticElement(element));
  if (!dynamic) return;
  const what = dynamic.role === "event" ? "transient event" : elementTitle(dynamic as unknown as DraftElement);
  const need = `needs a static tree, and the ${what} "${dynamic.name}" makes this one dynamic`;
  throw new InputError(
    {
      code: "wrong-engine",
      message: `--engine bdd ${need}`,
      plain: `a BDD ${need}`,
      remedies: [{ kind: "use-engine", engine: "auto" }],
    },
    dynamic.range,
  );
}

/** For a request about the way to the goal, of which a formula for each instant tells nothing. */
export function refuseFormulas({ elements }: FaultTree<number>, { measure }: Request): void {
  const event = elements.find((element) => element.role === "event" && element.lifetime.kind === "formula");
  if (event) throw new InputError(`${measure} needs lifetimes, and "${event.name}" has a formula instead`, event.range);
}

/**
 * Which requests on a static tree a diagram answers. It knows the state at each instant. That tells when the goal is
 * first reached only if the goal then holds for good: without repair, and without a negation.
 */
export function scopeOfDiagram(tree: FaultTree<number>, { goal, given }: Plan): (request: Request) => boolean {
  const events = tree.elements.filter((element) => element.role === "event");
  if (events.some(hasTooManyPhases)) return () => false;
  const lacksLifetimes = hasFormulas(tree);
  const isConstantFormula = isJustAFormula(tree) && isTimeless(tree);
  const isMonotone = !isJustAFormula(tree) && !hasNegation(goal) && events.every(({ repair }) => !repair);
  // Events that fail at time 0 do so in any order, and that may decide what the goal state is.
  let mayStartFailed: boolean | undefined;

  function covers(request: Request): boolean {
    const { measure } = request;
    if (request.isAboutAnInstant) return true;
    if (lacksLifetimes) refuseFormulas(tree, request);
    if (!request.looksIntoGoalState && !(measure === "conditional-mttf" && given)) {
      return isMonotone || isConstantFormula;
    }
    mayStartFailed ??= isMonotone && holdsWith(tree, goal, (event) => lawOf(event).at(0)[0] > 0);
    return isMonotone && !mayStartFailed;
  }

  const ageing = events.find(({ lifetime }) => lifetime.kind === "weibull" || lifetime.kind === "lognormal");
  return (request) => {
    if (covers(request)) return true;
    if (!ageing) return false;
    const why = "with repair, a negation or a failure at time 0 it needs a Markov chain";
    const cause = `${request.measure} cannot be exact with the lifetime of "${ageing.name}": ${why}`;
    throw new InputError(
      advised("not-markovian", cause, { flags: 'try "--engine simulation"' }, SIMULATE),
      ageing.range,
    );
  };
}

function hasTooManyPhases({ lifetime, repair }: BasicEvent<number>): boolean {
  if (lifetime.kind === "phase-type") return lifetime.generator.length > MAX_PHASES;
  return lifetime.kind === "erlang" && repair !== undefined && lifetime.phases > MAX_PHASES;
}
