import { FunctionField, ONE_FUNCTION } from "../../../../core/algebra/function-field.ts";
import { formatCount } from "../../../../core/format.ts";
import { type Context, sparseCheckpoint } from "../../../../core/runtime/context.ts";
import { InputError, LimitError } from "../../../../core/runtime/errors.ts";
import type { Diagnostic } from "../../../../core/source/diagnostic.ts";
import { advised, badOption, type Problem } from "../../../../core/source/problem.ts";
import { isCoherentTree, isMaintained, isStaticTree, isTimeless } from "../../model/traits.ts";
import type { FaultTree } from "../../model/tree.ts";
import { bindParameters, readConstants } from "../../model/values/index.ts";
import { planQuery, type Request, unsetParameters } from "../../query/plan.ts";
import type { FaultTreeQuery } from "../../query/query.ts";
import { withoutMaintenance } from "../../transform/without-maintenance.ts";
import { eventLiteral, not } from "../bdd/circuit.ts";
import type { Substitution } from "../bdd/translate.ts";
import { StandIns } from "../parametric/stand-ins.ts";
import { symbolicTree } from "../parametric/symbolic-tree.ts";
import type { Job, Outcome, Solution } from "../solver.ts";
import { hasVastPool, searchBestFirst } from "./best-first.ts";
import { type Cut, CutList, checkCutCount, MAX_CUTS } from "./cut.ts";
import { constantEvents, DynamicCuts } from "./dynamic.ts";
import { type CutFamily, countSets, minimalCutSets } from "./family.ts";
import { Likelihood, ownProbability } from "./likelihood.ts";
import { listSets } from "./listing.ts";
import { Ranking } from "./ranking.ts";

/** What is listed of a family that is too large to list. */
const SAMPLE = 1000;

interface Found {
  /** Absent if there are too many to count, and the likeliest were searched for. */
  readonly count?: number;
  readonly cuts: readonly Cut[];
  /** Present if they were asked for. The cuts then go likeliest first. */
  readonly probabilities?: readonly number[];
  readonly states?: number;
  readonly warning?: Problem;
}

export function solveCuts(requests: readonly Request[], asked: Job): Solution {
  const job = isMaintained(asked.tree) ? unmaintained(asked) : asked;
  const tree = withAnyValues(job);
  const time = rankingTime(tree, job.plan.query);
  if (requests.some(({ measure }) => measure === "path-sets") && !isStaticTree(asked.tree))
    throw new InputError({
      code: "undefined-measure",
      message: "path-sets needs a static tree, and this one is not",
    });
  const all = requests.map(({ measure }) =>
    measure !== "cut-sequences" && isStaticTree(tree)
      ? staticSets(tree, measure === "path-sets", measure === "path-sets" ? undefined : time, job)
      : otherCuts(tree, measure === "cut-sequences", time, job),
  );
  const outcomes = all.map((found, i) => outcomeOf(tree, found, requests[i].measure === "cut-sequences", job.context));
  const warnings = all.flatMap(({ warning }): Diagnostic[] => (warning ? [{ severity: "warning", ...warning }] : []));
  if (time !== undefined) warnings.push(...repairWarnings(tree));
  if (job !== asked && (time !== undefined || !isStaticTree(tree))) warnings.push(IGNORES_MAINTENANCE);
  const states = all.reduce((sum, found) => sum + (found.states ?? 0), 0);
  return states > 0 ? { outcomes, warnings, method: "state space", states } : { outcomes, warnings, method: "BDD" };
}

const IGNORES_MAINTENANCE: Diagnostic = {
  severity: "warning",
  code: "ignores-repair",
  message: "cuts and their probabilities are those of the tree without repair, visits and load sharing",
};

function unmaintained(job: Job): Job {
  const tree = withoutMaintenance(job.tree);
  return { ...job, tree, plan: planQuery(tree, job.plan.query) };
}

/** A cut is a way to the first failure, and its probability that of getting there unhindered. */
function repairWarnings({ elements }: FaultTree<number>): Diagnostic[] {
  const repaired = elements.find((element) => element.role === "event" && element.repair);
  if (!repaired) return [];
  const message = `the probabilities of cuts ignore repair, which "${repaired.name}" has: each is that of its events failing by the time, with none repaired`;
  return [{ severity: "warning", code: "ignores-repair", message, range: repaired.range }];
}

/** Unranked cuts depend only on which values are 0 or 1, so an open parameter needs no value. */
function withAnyValues({ tree, plan, context }: Job): FaultTree<number> {
  const { constants, likeliest, minProbability } = plan.query;
  const open = unsetParameters(tree, plan);
  const isRanked = likeliest !== undefined || minProbability !== undefined;
  if (isRanked || open.length === 0) return bindParameters(tree, constants);
  const field = new FunctionField(context);
  const symbolic = symbolicTree(tree, open, readConstants(tree, constants), field);
  const elements = symbolic.elements.map((element) =>
    element.role === "event" && ["weibull", "lognormal"].includes(element.lifetime.kind)
      ? ({ ...element, lifetime: { kind: "exponential", rate: ONE_FUNCTION } } as const)
      : element,
  );
  return new StandIns({ ...symbolic, elements }, plan.semantics, field).tree;
}

/** The time at which cuts are ranked, if the query ranks them. */
function rankingTime(tree: FaultTree<number>, query: FaultTreeQuery): number | undefined {
  const { maxOrder, likeliest, minProbability, times = [] } = query;
  for (const [flag, words, count] of [
    ["--max-order", "the longest cut", maxOrder],
    ["--likeliest", "the number of cuts to list", likeliest],
  ] as const) {
    if (count === undefined || (Number.isInteger(count) && count >= 0)) continue;
    throw new InputError(badOption(flag, words, `must be a whole number, 0 or more, but is ${count}`));
  }
  if (minProbability !== undefined && !(minProbability >= 0 && minProbability <= 1)) {
    throw new InputError(
      badOption("--min-probability", "the least probability", `must lie between 0 and 1, but is ${minProbability}`),
    );
  }
  if (likeliest === undefined && minProbability === undefined) return undefined;
  if (times.length === 0 && tree.about?.mission !== undefined) return tree.about.mission;
  if (times.length === 1 || isTimeless(tree)) return times[0] ?? 0;
  throw new InputError({
    code: "needs-time",
    message: "to rank cuts by their probability, give exactly one --time",
    plain: "cuts are ranked by their probability at one mission time",
    remedies: [{ kind: "set-time" }],
  });
}

/** Path sets are the cut sets of the dual tree, in which an event stands for its working and the goal is negated. */
function familyOf(
  tree: FaultTree<number>,
  isDual: boolean,
  { plan: { goal }, context }: Pick<Job, "plan" | "context">,
): CutFamily {
  const constant = constantEvents(tree);
  if (!isDual) return minimalCutSets(tree, goal, constant, context);
  const working: Substitution = (index) =>
    tree.elements[index].role === "event" ? (constant(index) ?? not(eventLiteral(index))) : undefined;
  return minimalCutSets(tree, { kind: "not", operand: goal }, working, context);
}

function staticSets(tree: FaultTree<number>, isDual: boolean, time: number | undefined, { plan, context }: Job): Found {
  const { maxOrder = Number.POSITIVE_INFINITY } = plan.query;
  const { minProbability, likeliest = Number.POSITIVE_INFINITY }: FaultTreeQuery = isDual ? {} : plan.query;
  const family = familyOf(tree, isDual, { plan, context });
  const total = countSets(family, maxOrder);
  const isSample = !minProbability && Math.min(total, likeliest) > MAX_CUTS;
  // With no time to rank by, equal probabilities put the shortest first.
  const chances = tree.elements.map((event) =>
    time === undefined || event.role !== "event" ? 0.5 : ownProbability(event, time),
  );
  const probabilityOf = time !== undefined || isSample ? (event: number): number => chances[event] : undefined;
  const wanted = isSample ? SAMPLE : likeliest;
  const listed = new CutList(context);
  const { cuts } = listed;
  let seen = 0;
  for (const cut of listSets(family, { maxOrder, minProbability, probabilityOf }, context)) {
    if (seen >= wanted && !minProbability) break;
    if (seen++ < wanted) listed.add(cut);
    checkCutCount(seen);
  }
  const which = `the ${formatCount(SAMPLE)} ${time === undefined ? "shortest" : "likeliest"}`;
  return {
    count: minProbability ? seen : total,
    cuts,
    probabilities:
      time === undefined ? undefined : cuts.map((cut) => cut.reduce((product, event) => product * chances[event], 1)),
    warning: isSample
      ? advised(
          "partial-list",
          `of ${formatCount(total)} ${isDual ? "path" : "cut"} sets, ${which} are listed`,
          { flags: "choose with --max-order, --min-probability or --likeliest" },
          { kind: "shorten-cuts" },
        )
      : undefined,
  };
}

function otherCuts(
  tree: FaultTree<number>,
  isOrdered: boolean,
  time: number | undefined,
  { plan, context }: Job,
): Found {
  const { minProbability = 0, likeliest = Number.POSITIVE_INFINITY } = plan.query;
  const mayGoBestFirst = likeliest < Number.POSITIVE_INFINITY && minProbability === 0 && isCoherentTree(tree);
  const finder = new DynamicCuts(tree, plan, isOrdered, context);
  let all: Cut[] | undefined;
  try {
    all = mayGoBestFirst && hasVastPool(tree, plan) ? undefined : finder.find();
  } catch (error) {
    if (!mayGoBestFirst || !(error instanceof LimitError) || error.limit === "time") throw error;
  }
  if (time === undefined) return { count: all?.length, cuts: all ?? [], states: finder.states };
  const likelihood = new Likelihood(tree, plan, time, context);
  const ranking = new Ranking(likelihood, isOrdered, likeliest, minProbability);
  const states = all ? finder.states : searchBestFirst(tree, plan, { isOrdered, likelihood, ranking }, context);
  const candidates = (all ?? [])
    .map((cut) => ({ cut, ceiling: likelihood.ceilingOf(cut, false) }))
    .sort((a, b) => b.ceiling - a.ceiling);
  for (const [done, { cut, ceiling }] of candidates.entries()) {
    if (ceiling < ranking.bar) break;
    context.progress({ phase: "Ranking cuts", done, total: candidates.length });
    if (likelihood.ceilingOf(cut, isOrdered) >= ranking.bar) ranking.offer(cut);
  }
  const listed = ranking.ranked.slice(0, likeliest);
  return {
    count: minProbability > 0 ? ranking.ranked.length : all?.length,
    cuts: listed.map(({ cut }) => cut),
    probabilities: listed.map(({ probability }) => probability),
    states,
  };
}

/** Likeliest first if they are ranked, then shortest first, then name by name. */
function outcomeOf(
  { elements }: FaultTree<number>,
  { count, cuts, probabilities }: Found,
  isOrdered: boolean,
  context: Context,
): Outcome {
  const names = elements.map(({ name }) => name).sort();
  const rankOfName = new Map(names.map((name, rank) => [name, rank]));
  const ranks = elements.map(({ name }) => rankOfName.get(name) as number);
  const tick = sparseCheckpoint(context);
  const rows = cuts.map((cut, i) => {
    tick();
    const members = cut.map((event) => ranks[event]);
    const probability = probabilities ? Number(probabilities[i].toPrecision(10)) : 0;
    return { members: isOrdered ? members : members.sort((a, b) => a - b), probability };
  });
  rows.sort((a, b) => b.probability - a.probability || compareCuts(a.members, b.members));
  return {
    ...(count !== undefined && { count }),
    [isOrdered ? "sequences" : "sets"]: rows.map(({ members }) => {
      tick();
      return members.map((rank) => names[rank]);
    }),
    ...(probabilities && { probabilities: rows.map(({ probability }) => probability) }),
  };
}

function compareCuts(first: Cut, second: Cut): number {
  if (first.length !== second.length) return first.length - second.length;
  for (let i = 0; i < first.length; i++) if (first[i] !== second[i]) return first[i] - second[i];
  return 0;
}
