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
    const query = { ...boxQueryFromFlags(flags), maximize, minimize };
    const prepared = prepareTree(text, query);
    return withWarnings(
      prepared,
      findOptimum(prepared.tree, { ...query, times: timesFromFlags(flags, prepared.tree) }, context),
    );
  },

  describe({ results: [{ measure, value, point }], stats }): string {
    const table = formatTable([
      [measure, ...Object.keys(point)],
      [formatNumber(value, 6), ...Object.values(point).map((coordinate) => formatNumber(coordinate, 5))],
    ]);
    return `${table}\n\n${stats.method}, ${plural(stats.states ?? 0, "state")}, ${formatSeconds(stats.seconds)}`;
  },
};
