import type { FaultTree, Semantics } from "../model/tree.ts";
import { pointValues } from "../model/values/evaluate.ts";
import type { FaultTreeQuery } from "../query/query.ts";
import { type PreparedTree, prepareTree, type TreeSource } from "./prepare.ts";
import type { WhatIf } from "./what-if.ts";

/** All that the IDE's numbers depend on, but for the measure and the time. */
export interface Scenario {
  readonly text: string;
  readonly semantics: Semantics;
  /** A value for each parameter. */
  readonly constants: Readonly<Record<string, number>>;
  readonly whatIf: WhatIf;
}

export interface LoadedScenario extends PreparedTree {
  /** To add measures and times to. */
  readonly query: FaultTreeQuery;
}

const goalAt = (top: string): FaultTreeQuery => ({ event: `"${top}"` });

export function loadScenario({ text, semantics, constants, whatIf }: Scenario): LoadedScenario {
  const loaded = loadAssuming(text, { semantics, constants }, whatIf);
  return { ...loaded, query: { ...loaded.query, constants: changedConstants(loaded.tree, constants) } };
}

/** A parameter that has its file's value keeps its definition: it stays uncertain, and follows those that it names. */
export function changedConstants<Given>(
  { defaults }: FaultTree,
  constants: Readonly<Record<string, Given>>,
): Record<string, Given> {
  const written = pointValues(defaults);
  const isDefined = (name: string): boolean => defaults?.[name]?.expression.kind !== "number";
  return Object.fromEntries(
    Object.entries(constants).filter(([name, value]) => !isDefined(name) || written.get(name) !== value),
  );
}

/** The tree with the assumptions put in, and the query with their top as its goal. */
export function loadAssuming(source: TreeSource, query: FaultTreeQuery, whatIf: WhatIf): LoadedScenario {
  const prepared = prepareTree(source, query, whatIf);
  const top = prepared.tree.elements.find(({ name, role }) => name === whatIf.top && role !== "link");
  return { ...prepared, query: { phases: false, ...query, ...(top && goalAt(top.name)) } };
}

/**
 * What to ask of an earlier design, so that its numbers are about the same element as the present ones. If it has no
 * such element the query fails, where a what-if would fall back on the whole system.
 */
export function counterpart(
  earlier: Scenario,
  { whatIf: { top } }: Scenario,
): { scenario: Scenario; query: FaultTreeQuery } {
  const { failed, perfect } = earlier.whatIf;
  return { scenario: { ...earlier, whatIf: { failed, perfect } }, query: top === undefined ? {} : goalAt(top) };
}
