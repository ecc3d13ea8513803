import { InputError } from "../../../core/runtime/errors.ts";
import type { FormatId } from "../formats/format.ts";
import { isTimeless } from "../model/traits.ts";
import type { About, TreeDraft } from "../model/tree.ts";
import { pointValues } from "../model/values/evaluate.ts";
import { MEASURE_TABLE } from "../query/measures.ts";
import { parseRequirement, type Requirement, sayingWhen, spellWhen } from "../query/requirement.ts";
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

export function spellRequirement({ measure, comparison, decimal, ...when }: Omit<Requirement, "threshold">): string {
  return `${measure} ${comparison} ${decimal}${spellWhen(when)}`;
}

/**
 * A file's requirements and a stored view's, each saying when it is judged. A file's act as `--require` does, so without
 * a given time they are about the long run. A view's have always been about the mission time.
 */
export function joinedRequirements(inFile: readonly string[], inView: readonly string[], hasTime = false): string[] {
  const said = (text: string, isTimed: boolean): string => {
    const [read] = requirementsOf([text]);
    return read && spellWhen(read) === "" ? text + spellWhen(sayingWhen(read, isTimed)) : text;
  };
  return [...new Set([...inFile.map((text) => said(text, hasTime)), ...inView.map((text) => said(text, true))])];
}

/** What a file must say to hold these requirements. Those that it has keep their spelling, and it gets the mission time if one needs that. */
export function aboutRequiring(draft: TreeDraft, wanted: readonly string[], time: number): About {
  const spelt = (text: string): string =>
    requirementsOf([text]).map((one) => spellRequirement(sayingWhen(one, false)))[0] ?? text;
  const written = new Map((draft.about?.requirements ?? []).map((text) => [spelt(text), text]));
  const requirements = [...new Set(wanted.map((text) => written.get(spelt(text)) ?? text))];
  const needsTime = requirementsOf(requirements).some(
    ({ measure, isAtMission }) => isAtMission || MEASURE_TABLE[measure].time === "needed",
  );
  return { requirements, ...(needsTime && !draft.about?.mission && !isTimeless(draft) && { mission: time }) };
}
