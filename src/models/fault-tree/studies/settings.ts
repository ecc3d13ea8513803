// How the user's query is stored with a document, and what it is until they choose. The IDE and the report share these.
import * as z from "zod/mini";
import type { Folding } from "../drawing/outline.ts";
import type { FormatId } from "../formats/format.ts";
import type { TreeDraft } from "../model/tree.ts";
import type { Scenario, WhatIf } from "../transform/scenario.ts";

export const NAMES = z.array(z.string());
export const TIME = z.number().check(z.positive());
export const SEMANTICS = z.enum(["storm", "coral"]);
export const CONSTANTS = z.array(z.tuple([z.string(), z.number()]));
export const WHAT_IF: z.ZodMiniType<WhatIf> = z.object({ failed: NAMES, perfect: NAMES, top: z.optional(z.string()) });
export const FOLDING: z.ZodMiniType<Folding> = z.object({
  expanded: NAMES,
  collapsed: NAMES,
  expandsAll: z.optional(z.boolean()),
});

// It suits a rate and a probability alike.
const FIRST_PARAMETER_VALUE = 0.5;
const HOURS_IN_A_YEAR = 8760;

export function firstMissionTime(format: FormatId): number {
  return format === "open-psa" ? HOURS_IN_A_YEAR : 1;
}

/** A value for each parameter. */
export function parameterValues(
  parameters: readonly string[],
  chosen: z.infer<typeof CONSTANTS>,
): Scenario["constants"] {
  const values = new Map(chosen);
  return Object.fromEntries(parameters.map((name) => [name, values.get(name) ?? FIRST_PARAMETER_VALUE]));
}

/** The stored assumptions that still fit the tree, which may have been edited since. */
export function applicableWhatIf({ elements }: TreeDraft, { failed, perfect, top }: WhatIf): WhatIf {
  const roleOf = (name: string | undefined): string | undefined =>
    elements.find((element) => element.name === name)?.role;
  const isEvent = (name: string): boolean => roleOf(name) === "event";
  const hasOutput = top !== undefined && (roleOf(top) ?? "link") !== "link";
  return { failed: failed.filter(isEvent), perfect: perfect.filter(isEvent), top: hasOutput ? top : undefined };
}
