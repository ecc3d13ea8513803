import { type RunOptions, runOnSource, type Source } from "../../core/answer.ts";
import { analyze } from "./analyze.ts";
import { readModel } from "./compile/compile.ts";
import { check } from "./properties/check.ts";
import type { FdctmcAnswer, FdctmcQuery, MarkovAnswer, MarkovQuery, TimeoutAnswer, TimeoutQuery } from "./query.ts";
import { synthesize } from "./synthesize.ts";

export type { FdctmcAnswer, FdctmcQuery, MarkovAnswer, MarkovQuery, TimeoutAnswer, TimeoutQuery };

/** Measures of a fixed-delay CTMC in the PRISM language, as `faultline analyze` gives them. */
export function analyzeFdctmc(source: Source, query: FdctmcQuery & RunOptions = {}): FdctmcAnswer {
  return runOnSource(source, query, (text, context) =>
    analyze(readModel(text, query.constants, context), query, context),
  );
}

/** PRISM's properties of a CTMC, a DTMC or a model with clocks, as `faultline check` gives them. */
export function checkMarkov(source: Source, query: MarkovQuery & RunOptions = {}): MarkovAnswer {
  return runOnSource(source, query, (text, context) => check(text, query, context));
}

/** The delays that minimise the expected or the long-run cost, as `faultline synthesize` gives them. */
export function synthesizeTimeouts(source: Source, query: TimeoutQuery & RunOptions = {}): TimeoutAnswer {
  return runOnSource(source, query, (text, context) =>
    synthesize(readModel(text, query.constants, context), query, context),
  );
}
