import type { Diagnostic } from "../../../../core/source/diagnostic.ts";
import { ALL_GATES, isConnective, KINDS } from "../../model/kinds.ts";
import { expandConnectives, resolve } from "../../model/rules/resolve.ts";
import { isHouseEvent } from "../../model/traits.ts";
import type { DraftElement, TreeDraft } from "../../model/tree.ts";
import type { FormatCode } from "../format.ts";
import { refuseObstacles, stormObstacles } from "../obstacles.ts";
import { type StormLimit, stormWarnings } from "../storm-limits.ts";
import { isLaw } from "./laws.ts";
import { patchGalileo } from "./patch-galileo.ts";
import { readGalileo } from "./read.ts";
import { writeGalileo } from "./write.ts";
import { eventTreeObstacles } from "./write-event-trees.ts";

function limit(element: DraftElement): string | undefined {
  const names = element.role === "event" ? [element.name] : [element.name, ...element.inputs];
  if (names.some((name) => /["\p{Cc}]/u.test(name.replaceAll("\t", " ")))) return "names with a quote or a line break";
  if (element.role === "event") return element.transient ? "transient events" : undefined;
  if (element.role === "link" && element.commonCause?.model === "phi") return "phi factors";
  return KINDS[element.kind].galileo.length === 0 ? `${element.kind} ${element.role}s` : undefined;
}

/** A `nand` becomes a `not` over an `and`, and likewise the others. */
function withoutConnectives(draft: TreeDraft): TreeDraft {
  if (!draft.elements.some((element) => element.role === "gate" && isConnective(element.kind))) return draft;
  const { elements } = expandConnectives(resolve(draft));
  const spelt = elements.map((element, index): DraftElement => {
    if (element.role !== "gate") return draft.elements[index];
    return { ...element, inputs: element.inputs.map((input) => elements[input].name) };
  });
  return { ...draft, elements: spelt };
}

const STORM_LIMITS: readonly StormLimit[] = [
  [
    (element) => element.role === "gate" && !ALL_GATES[element.kind].isCoherent,
    (name) => `Storm has no negation, and will refuse the gate "${name}"`,
  ],
  [isHouseEvent, (name) => `Storm will refuse the house event "${name}"; for Storm, write prob=0 or prob=1`],
  [({ name }) => /\s/.test(name), (name) => `Storm will split the name "${name}" at its blanks; rename it`],
  [
    ({ name }) => /;|\/[/*]/.test(name),
    (name) => `Storm will take a part of the name "${name}" for the end of its line; rename it`,
  ],
  [
    (element) => element.role === "event" && element.repair,
    (name) => `Storm has no repair, and will refuse or ignore that of "${name}"`,
  ],
  [
    (element) => element.role === "link" && element.kind === "inhibit",
    (name) => `Storm will refuse the inhibition "${name}"`,
  ],
  [
    (element) => element.role === "link" && element.kind !== "inhibit" && !KINDS[element.kind].json,
    (name) => `Storm has no maintenance, load sharing or common causes, and will refuse "${name}"`,
  ],
  [
    (element) => element.role === "event" && element.lifetime.kind === "phase-type",
    (name) => `Storm will refuse the phase-type lifetime of "${name}"`,
  ],
];

function stormRisks({ risk, defaults = {} }: TreeDraft): Diagnostic[] {
  const what = risk ? "event trees" : Object.values(defaults).some(isLaw) && "uncertain parameters";
  return what ? [{ severity: "warning", message: `Storm has no ${what}, and will refuse this file` }] : [];
}

export const galileo: FormatCode = {
  read: readGalileo,
  obstacles: (draft) => [
    ...[draft, ...(draft.subsystems ?? [])].flatMap((body) => stormObstacles("Galileo", body, limit)),
    ...eventTreeObstacles(draft.risk),
  ],
  write: writeGalileo,
  export(written, positions) {
    const draft = withoutConnectives(written);
    refuseObstacles(galileo.obstacles(draft));
    return {
      text: writeGalileo(draft, positions),
      warnings: [...stormWarnings(draft, STORM_LIMITS), ...stormRisks(draft)],
    };
  },
  rewrite: patchGalileo,
};
