import { entriesOf, LIFETIMES } from "../../model/keys.ts";
import { KINDS, OPERATOR_KINDS } from "../../model/kinds.ts";
import type { DraftElement } from "../../model/tree.ts";
import type { TreeFormat } from "../format.ts";
import { stormObstacles } from "../obstacles.ts";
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

export const stormJson: TreeFormat = {
  id: "json",
  title: "Storm's JSON",
  extension: ".json",
  kinds: OPERATOR_KINDS.filter((kind) => KINDS[kind].json),
  read: readStormJson,
  obstacles: (draft) => stormObstacles("Storm's JSON", draft, limit),
  write: writeStormJson,
  rewrite: patchStormJson,
};
