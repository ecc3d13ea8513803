import { KINDS, OPERATOR_KINDS } from "../../model/kinds.ts";
import type { TreeFormat } from "../format.ts";
import { patchOpenPsa } from "./patch-open-psa.ts";
import { readOpenPsa } from "./read.ts";
import { openPsaObstacles, writeOpenPsa } from "./write.ts";

export const openPsa: TreeFormat = {
  id: "open-psa",
  title: "Open-PSA",
  extension: ".xml",
  kinds: OPERATOR_KINDS.filter((kind) => KINDS[kind].openPsa),
  read(text) {
    const { draft, positions, names, diagnostics, hasSyntaxErrors } = readOpenPsa(text);
    return { draft, positions, names, diagnostics, hasSyntaxErrors };
  },
  obstacles: openPsaObstacles,
  write: writeOpenPsa,
  rewrite: patchOpenPsa,
};
