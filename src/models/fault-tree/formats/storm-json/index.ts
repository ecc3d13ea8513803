import { entriesOf, LIFETIMES } from "../../model/keys.ts";
import { KINDS } from "../../model/kinds.ts";
import type { DraftElement } from "../../model/tree.ts";
import type { FormatCode } from "../format.ts";
import { refuseObstacles, stormObstacles, subsystemObstacles } from "../obstacles.ts";
import { type StormLimit, stormWarnings } from "../storm-limits.ts";
import { patchStormJson } from "./patch-storm-json.ts";
import { readStormJson } from "./read.ts";
import { writeStormJson } from "./write.ts";

function limit(element: DraftElement): string | undefined {
  if (element.role === "event") {
    const { json, title } = LIFETIMES[element.lifetime.kind];
    if (json.length === 0) return `${title} lifetimes`;
  } else if (!KINDS[element.kind].json) return `${element.kind} ${element.role}s`;
  return entriesOf(element).find(([key]) => !key.json)?.[0].title;
}

const STORM_LIMITS: readonly StormLimit[] = [
  [
    (element) => element.role === "event" && element.repair,
    (name) => `Storm has no repair, and will ignore that of "${name}"`,
  ],
];

const NO_RISK_MODELS = {
  severity: "error",
  message: "Storm's JSON cannot hold event trees, substitutions or alignments",
} as const;

export const stormJson: FormatCode = {
  read: readStormJson,
  obstacles: (draft) => [
    ...subsystemObstacles("Storm's JSON", draft),
    ...stormObstacles("Storm's JSON", draft, limit),
    ...(draft.risk ? [NO_RISK_MODELS] : []),
  ],
  write: writeStormJson,
  export(draft, positions) {
    refuseObstacles(stormJson.obstacles(draft));
    return { text: writeStormJson(draft, positions), warnings: stormWarnings(draft, STORM_LIMITS) };
  },
  rewrite: patchStormJson,
};
