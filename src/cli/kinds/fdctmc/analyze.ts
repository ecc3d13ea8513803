import type { Answer } from "../../../core/answer.ts";
import { analyze } from "../../../models/fdctmc/analyze.ts";
import { readModel } from "../../../models/fdctmc/compile/compile.ts";
import type { FdctmcAnswer, FdctmcMeasure, FdctmcResult } from "../../../models/fdctmc/query.ts";
import type { Runner } from "../../model-command.ts";
import { formatTable } from "../../terminal.ts";
import { commonQuery, engineOptions, spellValue, spellWork } from "./common-query.ts";

type Printed = Answer<Omit<FdctmcResult, "value"> & { value?: number }, FdctmcAnswer["stats"]>;

export const runner: Runner<Printed> = {
  run({ text, flags, context }) {
    const measures = flags.texts("measure") as FdctmcMeasure[];
    const query = {
      ...commonQuery(flags),
      ...engineOptions(flags),
      measures,
      event: flags.text("event"),
      times: flags.numbers("time"),
    };
    const answer = analyze(readModel(text, query.constants, context), query, context);
    const results = answer.results.map((result) =>
      Number.isNaN(result.value) ? { ...result, value: undefined } : result,
    );
    return { ...answer, results };
  },
  describe({ results, stats }) {
    const rows = results.map(({ measure, time, ...numbers }) => [
      time === undefined ? measure : `${measure} at ${time}`,
      spellValue(numbers),
    ]);
    return `${formatTable(rows)}\n${spellWork(stats)}`;
  },
};
