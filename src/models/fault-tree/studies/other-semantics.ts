import type { Context } from "../../../core/runtime/context.ts";
import { InputError, LimitError } from "../../../core/runtime/errors.ts";
import { analyzeTree } from "../engines/analyze.ts";
import { agree } from "../engines/automaton/outcome.ts";
import { isStaticTree, isTimeless } from "../model/traits.ts";
import type { FaultTree, Semantics, TreeElement } from "../model/tree.ts";
import type { FaultTreeResult } from "../query/query.ts";
import { loadScenario, type Scenario } from "../transform/scenario.ts";

export interface Disagreement {
  readonly semantics: Semantics;
  /** Its numbers, where they differ. */
  readonly results: readonly FaultTreeResult[];
  /** The rules that differ and that this tree has a use for. */
  readonly causes: readonly string[];
}

/** What the other semantics makes of a tree. Undefined if it agrees, refuses the tree, or passes a limit. */
export function otherSemantics(scenario: Scenario, time: number, context: Context): Disagreement | undefined {
  const other: Semantics = scenario.semantics === "storm" ? "coral" : "storm";
  try {
    const [own, theirs] = [scenario, { ...scenario, semantics: other }].map(loadScenario);
    if (isStaticTree(own.tree)) return undefined;
    const question = isTimeless(own.tree)
      ? ({ measures: ["unreliability"] } as const)
      : ({ measures: ["mttf", "unreliability"], times: [time] } as const);
    const [mine, results] = [own, theirs].map(
      ({ tree, query }) => analyzeTree(tree, { ...query, ...question }, { ...context, partial: () => {} }).results,
    );
    const different = results.filter((result, index) => !isSame(result, mine[index]));
    return different.length === 0
      ? undefined
      : { semantics: other, results: different, causes: possibleCauses(own.tree) };
  } catch (error) {
    if (error instanceof InputError || error instanceof LimitError) return undefined;
    throw error;
  }
}

function isSame(a: FaultTreeResult, b: FaultTreeResult): boolean {
  const isRough = a.time !== undefined && (a.min !== a.max || b.min !== b.max);
  return (["min", "max"] as const).every((end) => {
    const ends = [a[end] ?? 0, b[end] ?? 0];
    return agree({ min: Math.min(...ends), max: Math.max(...ends) }, isRough ? 2e-5 : 0);
  });
}

function possibleCauses({ elements }: FaultTree): string[] {
  const has = (...kinds: string[]): boolean =>
    elements.some((element) => element.role !== "event" && kinds.includes(element.kind));
  const inputsOf = (element: TreeElement): readonly number[] => (element.role === "gate" ? element.inputs : []);
  const waiting = new Set(
    elements.flatMap((gate) => (gate.role === "gate" && gate.kind === "spare" ? gate.inputs.slice(1) : [])),
  );
  for (const index of waiting) for (const input of inputsOf(elements[index])) waiting.add(input);
  const spares = [...waiting].map((index) => elements[index]);
  const vague = spares.find((spare) => spare.role === "event" && !spare.dormancy);
  const used = elements.flatMap((gate, index) =>
    waiting.has(index) || (gate.role === "gate" && gate.kind === "spare") ? [] : inputsOf(gate),
  );
  const causes = [
    vague && `"${vague.name}" has no dorm, so it is a hot spare under storm and a cold one under coral.`,
    used.some((input) => waiting.has(input)) &&
      "Under coral a spare stays dormant until it is claimed, even if another gate uses it.",
    spares.some((spare) => spare.role === "gate" && spare.kind === "spare") &&
      "A dormant spare gate claims under storm, but not under coral.",
    has("pand", "por") &&
      "Under coral nothing is simultaneous: the order of the signals settles a tie at a priority gate.",
    has("fdep", "pdep") && "Dependents fail after the gates under storm, and race with them under coral.",
    has("mutex", "seq", "inhibit") &&
      "Restrictions forbid whole steps under storm, and hold back single signals under coral.",
  ];
  return causes.flatMap((cause) => cause || []);
}
