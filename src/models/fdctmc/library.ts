import { type RunOptions, runOnSource, type Source } from "../../core/answer.ts";
import { analyze } from "./analyze.ts";
import { readModel } from "./compile/compile.ts";
import type { FdctmcAnswer, FdctmcQuery, TimeoutAnswer, TimeoutQuery } from "./query.ts";
import { synthesize } from "./synthesize.ts";

export type { FdctmcAnswer, FdctmcQuery, TimeoutAnswer, TimeoutQuery };

/** Measures of a fixed-delay CTMC in the PRISM language, as `faultline analyze` gives them. */
export function analyzeFdctmc(source: Source, query: FdctmcQuery & RunOptions = {}): FdctmcAnswer {
  return runOnSource(source, query, (text, context) =>
    analyze(readModel(text, query.constants, context), query, context),
  );
}

/** The delays that minimise the expected cost of reaching the target, as `faultline synthesize` gives them. */
export function synthesizeTimeouts(source: Source, query: TimeoutQuery & RunOptions = {}): TimeoutAnswer {
  return runOnSource(source, query, (text, context) =>
    synthesize(readModel(text, query.constants, context), query, context),
  );
}
