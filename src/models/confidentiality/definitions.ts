export const DEFINITION_NAMES = [
  "ssod",
  "ssod-1",
  "ssod-2",
  "huisman",
  "zdancewic-myers",
  "terauchi",
  "independent",
] as const;

export type SecurityDefinition = (typeof DEFINITION_NAMES)[number];

/** `ssod` is two conditions. Every other definition is one. */
export type SecurityCondition = Exclude<SecurityDefinition, "ssod">;

/** Each sentence is about runs whose low variables start equal. */
export const DEFINITIONS: Readonly<Record<SecurityDefinition, { readonly title: string; readonly meaning: string }>> = {
  ssod: {
    title: "SSOD",
    meaning: "Scheduler-specific observational determinism: both SSOD-1 and SSOD-2 hold.",
  },
  "ssod-1": {
    title: "SSOD-1",
    meaning: "Each low variable, watched alone, goes through the same values in every run.",
  },
  "ssod-2": {
    title: "SSOD-2",
    meaning: "Whatever the low variables can show together with one secret, they can show with every other.",
  },
  huisman: {
    title: "Huisman",
    meaning: "Huisman, Worah and Sunesen ask the same as SSOD-1, and so miss a leak in the order of updates.",
  },
  "zdancewic-myers": {
    title: "Zdancewic–Myers",
    meaning: "Each low variable, watched alone, goes through the same values in every run, but a run may stop early.",
  },
  terauchi: {
    title: "Terauchi",
    meaning: "The low variables, watched together, go through the same values in every run, but a run may stop early.",
  },
  independent: {
    title: "Independent",
    meaning: "The low variables together show the same under every order of the threads, so no scheduler can leak.",
  },
};

export function conditionsOf(definition: SecurityDefinition): SecurityCondition[] {
  return definition === "ssod" ? ["ssod-1", "ssod-2"] : [definition];
}

export function definitionsFor(scheduler: string): SecurityDefinition[] {
  return DEFINITION_NAMES.filter((name) => name !== "independent" || scheduler === "uniform");
}

/** The conditions of some definitions, each once. Only `ssod-2` can blow up, so it comes when all else is known. */
export function cheapestFirst(definitions: readonly SecurityDefinition[]): SecurityCondition[] {
  const conditions = [...new Set(definitions.flatMap(conditionsOf))];
  return conditions.sort((a, b) => Number(a === "ssod-2") - Number(b === "ssod-2"));
}
