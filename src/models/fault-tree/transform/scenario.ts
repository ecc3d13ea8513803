import { parseFaultTree } from "../formats/read.ts";
import type { FaultTree, Semantics, TreeElement } from "../model/tree.ts";
import { parseValue } from "../model/values/index.ts";
import type { FaultTreeQuery } from "../query/query.ts";

/** Assumptions that are tried without changing the document. Names that the tree no longer has are passed over. */
export interface WhatIf {
  /** Events that have failed from the start. */
  readonly failed: readonly string[];
  /** Events that never fail by themselves. */
  readonly perfect: readonly string[];
  /** The element whose failure is measured, in place of the top's. */
  readonly top?: string;
}

/** All that the IDE's numbers depend on, but for the measure and the time. */
export interface Scenario {
  readonly text: string;
  readonly semantics: Semantics;
  /** A value for each parameter. */
  readonly constants: Readonly<Record<string, number>>;
  readonly whatIf: WhatIf;
}

export const NO_WHAT_IF: WhatIf = { failed: [], perfect: [] };

/** The tree with the assumptions put in, and the query to add measures and times to. */
export function loadScenario({ text, semantics, constants, whatIf }: Scenario): {
  tree: FaultTree;
  query: FaultTreeQuery;
} {
  const { tree } = parseFaultTree(text, semantics);
  const assume = (element: TreeElement): TreeElement => {
    const probability = whatIf.failed.includes(element.name)
      ? "1"
      : whatIf.perfect.includes(element.name)
        ? "0"
        : undefined;
    if (element.role !== "event" || probability === undefined) return element;
    const { name, range } = element;
    return { role: "event", name, range, lifetime: { kind: "probability", probability: parseValue(probability) } };
  };
  const hasGoal = tree.elements.some(({ name, role }) => name === whatIf.top && role !== "link");
  const query = { semantics, constants, ...(hasGoal && { event: `"${whatIf.top}"` }) };
  return { tree: { ...tree, elements: tree.elements.map(assume) }, query };
}
