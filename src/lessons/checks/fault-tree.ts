import type { Context } from "../../core/context.ts";
import { analyzeTree } from "../../models/fault-tree/analyze.ts";
import type { Semantics } from "../../models/fault-tree/model.ts";
import type { FaultTreeQuery, FaultTreeResult, Measure } from "../../models/fault-tree/query.ts";
import { parseFaultTree } from "../../models/fault-tree/read.ts";
import type { Failure, Rule, Trace } from "../exercise.ts";
import { describeBound, holds, readBound, showValue } from "./bound.ts";
import { type Check, type ChecksOfKind, listed } from "./check.ts";
import { treeChanges } from "./fault-tree-changes.ts";
import { checkKnown, refuse, wordsOf } from "./rules.ts";

type Analyze = (attempt: string, query: FaultTreeQuery, context: Context) => FaultTreeResult;
type Cut = readonly string[];

const TITLES = {
  mttf: "The MTTF",
  unreliability: "The unreliability",
  reliability: "The reliability",
  unavailability: "The unavailability",
  "failure-probability": "The probability of ever failing",
} satisfies Partial<Record<Measure, string>>;

export const faultTreeChecks: ChecksOfKind = (start, rules) => {
  const semantics: Semantics = rules.names("semantics", ["storm", "coral"]).at(-1) ?? "storm";
  const analyze: Analyze = (attempt, query, context) =>
    analyzeTree(parseFaultTree(attempt, semantics).tree, { ...query, semantics }, context).results[0];
  return {
    validate: (text) => void parseFaultTree(text, semantics),
    changes: treeChanges(start, rules, semantics),
    goals: [
      ...rules.all("cut sets").map((rule) => cutsCheck(rule, "cut-sets", analyze)),
      ...rules.all("cut sequences").map((rule) => cutsCheck(rule, "cut-sequences", analyze)),
      ...rules.all("require").map((rule) => measureCheck(rule, analyze)),
    ],
  };
};

function measureCheck(rule: Rule, analyze: Analyze): Check {
  const bound = readBound(rule);
  const [name, event] = bound.subject.split(/\s+of\s+(.*)/);
  const measure = checkKnown(rule, name, Object.keys(TITLES) as (keyof typeof TITLES)[]);
  if (bound.time === undefined && measure.endsWith("reliability")) refuse(rule, `${measure} needs a time: add "at 1"`);
  const query = { measures: [measure], event, times: bound.time === undefined ? [] : [bound.time] };
  return {
    goal: describeBound(event ? `${TITLES[measure]} of ${event}` : TITLES[measure], bound),
    run(attempt, context): Failure | undefined {
      const { value, min = value, max = value } = analyze(attempt, query, context);
      if (min === undefined || max === undefined) return { reason: "it depends on a parameter that has no value" };
      if (holds(min, bound) && holds(max, bound)) return undefined;
      if (value !== undefined) return { reason: `it is ${showValue(value)}` };
      return { reason: `it is anything from ${showValue(min)} to ${showValue(max)}, depending on how a race ends` };
    },
  };
}

function cutsCheck(rule: Rule, measure: "cut-sets" | "cut-sequences", analyze: Analyze): Check {
  const wanted = rule.value
    .split(";")
    .map(wordsOf)
    .filter((cut) => cut.length > 0);
  const isOrdered = measure === "cut-sequences";
  const lacks = (cuts: readonly Cut[], run: Cut): boolean => !cuts.some((cut) => isPartOf(cut, run, isOrdered));
  const story = (cut: Cut): string => {
    if (cut.length < 2) return cut.length === 0 ? "nothing has failed" : `only ${cut[0]} fails`;
    return isOrdered ? `${cut.join(" fails, then ")} fails` : `${listed(cut)} fail`;
  };
  return {
    goal: `The tree fails for the right ${isOrdered ? "sequences" : "sets"} of failures, and no others`,
    run(attempt, context): Failure | undefined {
      const { sets, sequences } = analyze(attempt, { measures: [measure] }, context);
      const found = sets ?? sequences ?? [];
      const extra = found.find((cut) => lacks(wanted, cut));
      if (extra)
        return { reason: `it fails when ${story(extra)}, and should survive that`, traces: [traceOf(extra, true)] };
      const missing = wanted.find((cut) => lacks(found, cut));
      return (
        missing && { reason: `it survives when ${story(missing)}, and should not`, traces: [traceOf(missing, false)] }
      );
    },
  };
}

function isPartOf(part: Cut, whole: Cut, isOrdered: boolean): boolean {
  if (!isOrdered) return part.every((name) => whole.includes(name));
  return whole.reduce((matched, name) => matched + Number(name === part[matched]), 0) === part.length;
}

function traceOf(cut: Cut, fails: boolean): Trace {
  const outcome = fails ? "The top has failed." : "The top has not failed.";
  return { title: "A run of your tree", steps: [...cut.map((name) => `${name} fails.`), outcome] };
}
