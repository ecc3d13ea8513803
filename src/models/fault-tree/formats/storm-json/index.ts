import type { DraftElement } from "../../model/tree.ts";
import type { TreeFormat } from "../format.ts";
import { stormObstacles } from "../obstacles.ts";
import { patchStormJson } from "./patch-storm-json.ts";
import { readStormJson } from "./read.ts";
import { writeStormJson } from "./write.ts";

function limit(element: DraftElement): string | undefined {
  if (element.role === "event") return element.lifetime.kind === "phase-type" ? "phase-type lifetimes" : undefined;
  return element.kind === "inhibit" ? "inhibit links" : undefined;
}

export const stormJson: TreeFormat = {
  id: "json",
  title: "Storm's JSON",
  extension: ".json",
  read: readStormJson,
  obstacles: (draft) => stormObstacles("Storm's JSON", draft, limit),
  write: writeStormJson,
  rewrite: patchStormJson,
};
