import type { Diagnostic } from "../../../core/source/diagnostic.ts";
import { parseFaultTree } from "../formats/read.ts";
import { findSurprises } from "../model/rules/surprises.ts";
import type { FaultTree } from "../model/tree.ts";
import { leaveOpen } from "../model/values/defaults.ts";
import { semanticsOf } from "./plan.ts";
import type { FaultTreeQuery } from "./query.ts";

export interface PreparedTree {
  readonly tree: FaultTree;
  readonly warnings: readonly Diagnostic[];
}

/** The tree of a text under the semantics of a query, with all that there is to warn about. */
export function prepareTree(text: string, query: FaultTreeQuery): PreparedTree {
  const semantics = semanticsOf(query);
  const { tree: written, warnings } = parseFaultTree(text, semantics);
  const tree = leaveOpen(written, query.open ?? []);
  return { tree, warnings: [...warnings, ...findSurprises(tree, semantics, query.event === undefined)] };
}

export function withWarnings<Output extends { warnings: Diagnostic[] }>(
  { warnings }: PreparedTree,
  answer: Output,
): Output {
  return { ...answer, warnings: [...warnings, ...answer.warnings] };
}
