import { KINDS, OPERATOR_KINDS } from "../../model/kinds.ts";
import type { DraftElement } from "../../model/tree.ts";
import type { TreeFormat } from "../format.ts";
import { stormObstacles } from "../obstacles.ts";
import { patchGalileo } from "./patch-galileo.ts";
import { readGalileo } from "./read.ts";
import { writeGalileo } from "./write.ts";

function limit(element: DraftElement): string | undefined {
  const names = element.role === "event" ? [element.name] : [element.name, ...element.inputs];
  if (names.some((name) => /["\p{Cc}]/u.test(name.replaceAll("\t", " ")))) return "names with a quote or a line break";
  if (element.role === "event") return element.transient ? "transient events" : undefined;
  return KINDS[element.kind].galileo.length === 0 ? `${element.kind} ${element.role}s` : undefined;
}

export const galileo: TreeFormat = {
  id: "galileo",
  title: "Galileo",
  extension: ".dft",
  kinds: OPERATOR_KINDS.filter((kind) => KINDS[kind].galileo.length > 0),
  read: readGalileo,
  obstacles: (draft) => stormObstacles("Galileo", draft, limit),
  write: writeGalileo,
  rewrite: patchGalileo,
};
