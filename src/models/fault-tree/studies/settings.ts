import { InputError } from "../../../core/runtime/errors.ts";
import type { FormatId } from "../formats/format.ts";
import type { TreeDraft } from "../model/tree.ts";
import { pointValues } from "../model/values/evaluate.ts";
import { parseRequirement, type Requirement } from "../query/requirement.ts";
import type { Scenario } from "../transform/scenario.ts";
import type { WhatIf } from "../transform/what-if.ts";
import type { TreeViewState } from "./view-state.ts";

// It suits a rate and a probability alike.
const FIRST_PARAMETER_VALUE = 0.5;
const HOURS_IN_A_YEAR = 8760;

export function firstMissionTime(format: FormatId): number {
  return format === "open-psa" ? HOURS_IN_A_YEAR : 1;
}

/** A value for each parameter: the file's. One that has none there takes that of the stored view. */
export function parameterValues(draft: TreeDraft, chosen: TreeViewState["constants"]): Scenario["constants"] {
  const values = new Map(chosen);
  const written = pointValues(draft.defaults);
  const valueFor = (name: string): number => written.get(name) ?? values.get(name) ?? FIRST_PARAMETER_VALUE;
  return Object.fromEntries(draft.parameters.map((name) => [name, valueFor(name)]));
}

/** The stored assumptions that still fit the tree, which may have been edited since. */
export function applicableWhatIf({ elements }: TreeDraft, { failed, perfect, top }: WhatIf): WhatIf {
  const roleOf = (name: string | undefined): string | undefined =>
    elements.find((element) => element.name === name)?.role;
  const isEvent = (name: string): boolean => roleOf(name) === "event";
  const hasOutput = top !== undefined && (roleOf(top) ?? "link") !== "link";
  return { failed: failed.filter(isEvent), perfect: perfect.filter(isEvent), top: hasOutput ? top : undefined };
}

/** The stored requirements that can be read. */
export function requirementsOf(texts: readonly string[]): Requirement[] {
  return texts.flatMap((text) => {
    try {
      return [parseRequirement(text)];
    } catch (error) {
      if (error instanceof InputError) return [];
      throw error;
    }
  });
}

export function spellRequirement({ measure, comparison, decimal, isLongRun }: Omit<Requirement, "threshold">): string {
  return `${measure} ${comparison} ${decimal}${isLongRun ? " in the long run" : ""}`;
}
