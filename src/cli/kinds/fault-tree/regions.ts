import { formatNumber, formatSeconds, plural } from "../../../core/format.ts";
import { InputError } from "../../../core/runtime/errors.ts";
import type { Verdict } from "../../../models/fault-tree/engines/index.ts";
import { findRegions, type RegionsAnswer, type RegionsResult } from "../../../models/fault-tree/engines/index.ts";
import { parseRequirement, requirementsOf } from "../../../models/fault-tree/query/index.ts";
import { prepareTree, withWarnings } from "../../../models/fault-tree/transform/index.ts";
import type { Runner } from "../../model-command.ts";
import { formatTable } from "../../terminal.ts";
import { boxQueryFromFlags } from "./box-query.ts";
import { timesFromFlags } from "./query.ts";

const VERDICTS: readonly Verdict[] = ["satisfied", "violated", "unknown"];
const BOXES_SHOWN = 5;

export const runner: Runner<RegionsAnswer> = {
  run({ text, flags, context }): RegionsAnswer {
    const box = boxQueryFromFlags(flags);
    const prepared = prepareTree(text, box);
    const [requirement, ...more] = requirementsOf(prepared.tree, box);
    if (requirement === undefined || more.length > 0)
      throw new InputError('regions takes one --require, such as "mttf>1.5"');
    const other = flags.texts("measure").find((measure) => measure !== parseRequirement(requirement).measure);
    if (other !== undefined)
      throw new InputError(`regions takes its measure from --require; leave out --measure ${other}`);
    const query = {
      ...box,
      times: timesFromFlags(flags, prepared.tree),
      requirement,
      coverage: flags.number("coverage"),
    };
    return withWarnings(prepared, findRegions(prepared.tree, query, context));
  },

  describe({ results: [result], stats }): string {
    const rows = VERDICTS.map((verdict) => [
      verdict,
      `${formatNumber(100 * result[verdict])}%`,
      String(result.boxes.filter((box) => box.verdict === verdict).length),
    ]);
    const effort = `${stats.method}, ${plural(stats.states ?? 0, "state")}, ${formatSeconds(stats.seconds)}`;
    return [formatTable([["verdict", "volume", "boxes"], ...rows]), ...largestSatisfied(result), effort].join("\n\n");
  },

  fails: ({ results: [result] }) => result.satisfied === 0,
};

/** The boxes come in the order of their proofs, which is by falling size. */
function largestSatisfied({ boxes }: RegionsResult): string[] {
  const lines = boxes
    .filter(({ verdict }) => verdict === "satisfied")
    .slice(0, BOXES_SHOWN)
    .map(({ bounds }) =>
      Object.entries(bounds)
        .map(([name, [low, high]]) => `${name}=${low}:${high}`)
        .join("  "),
    );
  return lines.length === 0 ? [] : [["The largest boxes that satisfy it (--json has all)", ...lines].join("\n  ")];
}
