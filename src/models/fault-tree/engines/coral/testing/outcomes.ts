import { createContext } from "../../../../../core/runtime/context.ts";
import { InputError } from "../../../../../core/runtime/errors.ts";
import { parseFaultTree } from "../../../formats/read.ts";
import { semanticsOf } from "../../../query/plan.ts";
import type { FaultTreeAnswer, FaultTreeQuery } from "../../../query/query.ts";
import { analyzeTree } from "../../analyze.ts";

export function analyzeText(text: string, query: FaultTreeQuery): FaultTreeAnswer {
  return analyzeTree(parseFaultTree(text, semanticsOf(query)).tree, query, createContext());
}

/** What a function gives, or "nondeterministic" if it is refused as that. */
export function unlessNondeterministic<T>(compute: () => T): T | "nondeterministic" {
  try {
    return compute();
  } catch (error) {
    if (error instanceof InputError && error.code === "nondeterministic") return "nondeterministic";
    throw error;
  }
}

export function isClose(a = Number.NaN, b = Number.NaN, absolute = 1e-12): boolean {
  return Object.is(a, b) || Math.abs(a - b) <= Math.max(absolute, 1e-6 * Math.min(Math.abs(a), Math.abs(b)));
}
