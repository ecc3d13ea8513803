import type { FormatCode } from "../format.ts";
import { subsystemObstacles } from "../obstacles.ts";
import { exportOpenPsa } from "./export.ts";
import { patchOpenPsa } from "./patch-open-psa.ts";
import { readOpenPsa } from "./read.ts";
import { openPsaObstacles, writeOpenPsa } from "./write.ts";

export const openPsa: FormatCode = {
  read(text) {
    const { draft, positions, names, diagnostics, hasSyntaxErrors } = readOpenPsa(text);
    return { draft, positions, names, diagnostics, hasSyntaxErrors };
  },
  obstacles: (draft) => [...subsystemObstacles("Open-PSA", draft), ...openPsaObstacles(draft)],
  write: writeOpenPsa,
  export: exportOpenPsa,
  rewrite: patchOpenPsa,
};
