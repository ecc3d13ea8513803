import { formatNumber, formatSeconds, plural } from "../../../core/format.ts";
import { findOptimum, type OptimumAnswer } from "../../../models/fault-tree/engines/index.ts";
import { checkedMeasure } from "../../../models/fault-tree/query/index.ts";
import { prepareTree, withWarnings } from "../../../models/fault-tree/transform/index.ts";
import type { Runner } from "../../model-command.ts";
import { formatTable } from "../../terminal.ts";
import { boxQueryFromFlags } from "./box-query.ts";
import { timesFromFlags } from "./query.ts";

export const runner: Runner<OptimumAnswer> = {
  run({ text, flags, context }): OptimumAnswer {
    const [maximize, minimize] = ["maximize", "minimize"].map((flag) => flags.texts(flag).map(checkedMeasure).at(-1));
    const query = { ...boxQueryFromFlags(flags), maximize, minimize, longest: flags.text("longest") };
    const prepared = prepareTree(text, query);
    return withWarnings(
      prepared,
      findOptimum(prepared.tree, { ...query, times: timesFromFlags(flags, prepared.tree) }, context),
    );
  },

  describe({ results: [{ measure, value, point, met }], stats }): string {
    const table = formatTable([
      [measure, ...Object.keys(point)],
      [formatNumber(value, 6), ...Object.values(point).map((coordinate) => formatNumber(coordinate, 5))],
    ]);
    const verdict =
      met === false ? "\n\nNOT MET: no point that meets the requirements was found, and this one comes nearest" : "";
    const states = stats.states === undefined ? "" : `${plural(stats.states, "state")}, `;
    return `${table}${verdict}\n\n${stats.method}, ${states}${formatSeconds(stats.seconds)}`;
  },

  fails: ({ results }) => results.some(({ met }) => met === false),
};
