import { analyzeTree } from "../../models/fault-tree/engines/index.ts";
import { readSource } from "../../models/fault-tree/formats/index.ts";
import type { Semantics } from "../../models/fault-tree/model/index.ts";
import { MEASURE_TABLE, MEASURES } from "../../models/fault-tree/query/index.ts";
import { prepareTree } from "../../models/fault-tree/transform/index.ts";
import type { Failure, Rule } from "../exercise.ts";
import { describeBound, holds, readBound, showValue } from "./bound.ts";
import type { Check, ChecksOfKind } from "./check.ts";
import { treeChanges } from "./fault-tree-changes.ts";
import { cutsCheck } from "./fault-tree-cuts.ts";
import { checkKnown, refuse } from "./rules.ts";

/** A rule bounds one number, which a student can be told to raise or to lower. */
const BOUNDED = MEASURES.filter((measure) => MEASURE_TABLE[measure].better && !MEASURE_TABLE[measure].isPerEvent);

export const faultTreeChecks: ChecksOfKind = (start, rules) => {
  const semantics: Semantics = rules.names("semantics", ["storm", "coral"]).at(-1) ?? "storm";
  const events = readSource(start.text).draft.elements.flatMap(({ name, role }) => (role === "event" ? name : []));
  return {
    validate: (text) => void prepareTree(text, { semantics }),
    changes: treeChanges(start, rules, semantics),
    goals: [
      ...[...rules.all("cut sets"), ...rules.all("cut sequences")].map((rule) => cutsCheck(rule, events, semantics)),
      ...rules.all("require").map((rule) => measureCheck(rule, semantics)),
    ],
  };
};

function measureCheck(rule: Rule, semantics: Semantics): Check {
  const bound = readBound(rule);
  const [name, event] = bound.subject.split(/\s+of\s+(.*)/);
  const measure = checkKnown(rule, name, BOUNDED);
  const { title, time } = MEASURE_TABLE[measure];
  const subject = `The ${title.replace(/^\p{Lu}(?=\p{Ll})/u, (letter) => letter.toLowerCase())}`;
  if (bound.time === undefined && time === "needed") refuse(rule, `${measure} needs a time: add "at 1"`);
  const query = { measures: [measure], event, semantics, times: bound.time === undefined ? [] : [bound.time] };
  return {
    goal: describeBound(event ? `${subject} of ${event}` : subject, bound),
    run(attempt, context): Failure | undefined {
      const { tree } = prepareTree(attempt, { semantics });
      const { value, min = value, max = value } = analyzeTree(tree, query, context).results[0];
      if (min === undefined || max === undefined) return { reason: "it depends on a parameter that has no value" };
      if (holds(min, bound) && holds(max, bound)) return undefined;
      if (value !== undefined) return { reason: `it is ${showValue(value)}` };
      return { reason: `it is anything from ${showValue(min)} to ${showValue(max)}, depending on how a race ends` };
    },
  };
}
