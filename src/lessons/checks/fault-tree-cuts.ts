import type { Context } from "../../core/runtime/context.ts";
import { analyzeTree } from "../../models/fault-tree/engines/index.ts";
import type { FaultTree, Semantics } from "../../models/fault-tree/model/index.ts";
import { narrate, type PlayStep, playTree, stepsOfSequence } from "../../models/fault-tree/play/index.ts";
import { prepareTree } from "../../models/fault-tree/transform/index.ts";
import type { Failure, Rule, Trace } from "../exercise.ts";
import { type Check, listed } from "./check.ts";
import { checkKnown, wordsOf } from "./rules.ts";

type Cut = readonly string[];

/** The minimal cut sets, or sequences, are those of the rule. A miss shows one cut that differs. */
export function cutsCheck(rule: Rule, events: readonly string[], semantics: Semantics): Check {
  const isOrdered = rule.key === "cut sequences";
  const wanted = rule.value
    .split(";")
    .map((cut) => wordsOf(cut).map((name) => checkKnown(rule, name, events)))
    .filter((cut) => cut.length > 0);
  const lacks = (cuts: readonly Cut[], run: Cut): boolean => !cuts.some((cut) => isPartOf(cut, run, isOrdered));
  return {
    goal: "The tree must fail just when the exercise says",
    run(attempt, context): Failure | undefined {
      const { tree } = prepareTree(attempt, { semantics });
      const measures = [isOrdered ? "cut-sequences" : "cut-sets"] as const;
      const { sets, sequences } = analyzeTree(tree, { measures, semantics }, context).results[0];
      const found = sets ?? sequences ?? [];
      const extra = found.find((cut) => lacks(wanted, cut));
      const cut = extra ?? wanted.find((candidate) => lacks(found, candidate));
      if (!cut) return undefined;
      const story = storyOf(cut, isOrdered);
      const reason = extra ? `it fails when ${story}, and should not` : `it survives when ${story}, and should not`;
      // The player knows only the semantics storm.
      return { reason, traces: semantics === "storm" ? tracesOf(tree, cut, cut === extra, context) : [] };
    },
  };
}

function isPartOf(part: Cut, whole: Cut, isOrdered: boolean): boolean {
  if (!isOrdered) return part.every((name) => whole.includes(name));
  return whole.reduce((matched, name) => matched + Number(name === part[matched]), 0) === part.length;
}

function storyOf(cut: Cut, isOrdered: boolean): string {
  if (cut.length < 2) return cut.length === 0 ? "nothing has failed" : `only ${cut[0]} fails`;
  return isOrdered ? `${cut.join(" fails, then ")} fails` : `${listed(cut)} fail`;
}

/** None where failing these events in this order does not show the point, as for a set that needs another order. */
function tracesOf(tree: FaultTree, cut: Cut, fails: boolean, context: Context): Trace[] {
  const steps = fails
    ? stepsOfSequence(tree, cut, {}, context)
    : cut.map((element): PlayStep => ({ kind: "fail", element }));
  if (!steps) return [];
  const states = playTree(tree, steps);
  const last = states.at(steps.length);
  if (last?.goalHolds !== fails || (!fails && last.isInstant)) return [];
  const sentences = steps.map((step, index) => narrate(step, states[index + 1]));
  return [
    { title: "A run of your tree", steps: sentences, view: { view: "tree", run: { steps, index: steps.length } } },
  ];
}
