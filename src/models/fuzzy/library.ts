import { type RunOptions, runOnSource, type Source } from "../../core/answer.ts";
import { checkText, type FuzzyAnswer, type FuzzyQuery } from "./check.ts";

export type { FuzzyAnswer, FuzzyQuestion, FuzzyResult } from "./check.ts";
export type { FuzzyTrace } from "./verdict.ts";

export type FuzzyOptions = FuzzyQuery & RunOptions;

/** The degrees of FzCTL formulas on a fuzzy program graph or Kripke structure, each with its trace. */
export function checkFuzzyModel(source: Source, options: FuzzyOptions = {}): FuzzyAnswer {
  return runOnSource(source, options, (text, context) => checkText(text, options, context));
}
