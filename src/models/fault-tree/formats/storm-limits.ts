import type { Diagnostic } from "../../../core/source/diagnostic.ts";
import { warnAbout } from "../model/culprit.ts";
import type { DraftElement, TreeDraft } from "../model/tree.ts";
import { evaluate } from "../model/values/evaluate.ts";

export type StormLimit = readonly [applies: (element: DraftElement) => unknown, says: (name: string) => string];

const IN_BOTH_FORMATS: readonly StormLimit[] = [
  [
    (element) => element.role === "gate" && element.exclusive,
    (name) => `Storm has no exclusive gates, and will refuse "${name}" or take it as inclusive`,
  ],
  [
    (element) => element.role === "event" && element.dormancy && (evaluate(element.dormancy) ?? 0) > 1,
    (name) => `Storm will refuse the dorm of "${name}", which is above 1`,
  ],
  [
    (element) => element.role === "event" && element.restoration && evaluate(element.restoration) !== 0,
    (name) => `Storm will ignore the res of "${name}", and so take its rate too high`,
  ],
];

/** What a file can hold and we read back, but Storm will refuse, pass over or misread. */
export function stormWarnings({ elements, defaults = {} }: TreeDraft, ownLimits: readonly StormLimit[]): Diagnostic[] {
  const warnings = [...IN_BOTH_FORMATS, ...ownLimits].flatMap(([applies, says]) =>
    warnAbout(elements.filter(applies), says),
  );
  const [valued] = Object.keys(defaults);
  if (valued === undefined) return warnings;
  return [
    ...warnings,
    { severity: "warning", message: `Storm does not read the values of parameters, such as that of "${valued}"` },
  ];
}
