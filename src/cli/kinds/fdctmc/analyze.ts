import { formatNumber, formatSeconds, plural } from "../../../core/format.ts";
import { analyze } from "../../../models/fdctmc/analyze.ts";
import { readModel } from "../../../models/fdctmc/compile/compile.ts";
import type { FdctmcAnswer, FdctmcMeasure } from "../../../models/fdctmc/query.ts";
import type { Runner } from "../../model-command.ts";
import { formatTable } from "../../terminal.ts";
import { commonQuery } from "./common-query.ts";

export const runner: Runner<FdctmcAnswer> = {
  run({ text, flags, context }) {
    const measures = flags.texts("measure") as FdctmcMeasure[];
    const query = { ...commonQuery(flags), measures, event: flags.text("event"), times: flags.numbers("time") };
    return analyze(readModel(text, query.constants, context), query, context);
  },
  describe({ results, stats }) {
    const rows = results.map(({ measure, time, value }) => [
      time === undefined ? measure : `${measure} at ${time}`,
      formatNumber(value, 7),
    ]);
    return `${formatTable(rows)}\n${plural(stats.states, "state")}, ${formatSeconds(stats.seconds)}`;
  },
};
