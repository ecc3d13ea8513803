import { InputError } from "../../../core/runtime/errors.ts";
import type { Diagnostic } from "../../../core/source/diagnostic.ts";
import { readSource } from "../formats/read.ts";
import type { TreeReading } from "../model/reading.ts";
import { findSurprises } from "../model/rules/surprises.ts";
import type { FaultTree } from "../model/tree.ts";
import { semanticsOf } from "../query/plan.ts";
import type { FaultTreeQuery } from "../query/query.ts";
import { expandTree, inSource, type Origins } from "./expand.ts";
import type { WhatIf } from "./what-if.ts";

/** A text, or what has already been read from it. */
export type TreeSource = string | (TreeReading & { readonly text: string });

export interface PreparedTree {
  /** What the engines get. */
  readonly tree: FaultTree;
  /** Before the passes on a well-formed tree, such as that of common causes. */
  readonly checked: FaultTree;
  readonly origins: Origins;
  /** All that there is to warn about in the text. It takes a search, which most callers have no use for. */
  warnings(): Diagnostic[];
}

/** The one way from a text to the engines. A tree that is not well formed is an InputError. */
export function prepareTree(source: TreeSource, query: FaultTreeQuery, whatIf?: WhatIf): PreparedTree {
  const semantics = semanticsOf(query);
  const options = { semantics, constants: query.constants, open: query.open, whatIf };
  const read = typeof source === "string" ? readSource(source) : source;
  const { tree, checked, origins, diagnostics } = expandTree(read, options);
  if (!tree || !checked) throw new InputError(diagnostics.filter(({ severity }) => severity === "error"));
  const isAboutTop = query.event === undefined && whatIf?.top === undefined;
  const warnings = (): Diagnostic[] => [
    ...diagnostics.filter(({ code }) => code !== "mean-taken" || query.uncertainty === undefined),
    ...inSource(findSurprises(checked, semantics, isAboutTop), origins),
  ];
  return { tree, checked, origins, warnings };
}

export function withWarnings<Output extends { warnings: Diagnostic[] }>(
  { tree, warnings, origins }: PreparedTree,
  answer: Output,
): Output {
  const unit = tree.about?.unit;
  return { ...answer, ...(unit && { unit }), warnings: [...warnings(), ...inSource(answer.warnings, origins)] };
}
