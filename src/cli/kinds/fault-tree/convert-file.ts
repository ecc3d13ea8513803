import { toJson } from "../../../core/answer.ts";
import { InputError } from "../../../core/runtime/errors.ts";
import { locate } from "../../../core/source/diagnostic.ts";
import type { TreeFormat } from "../../../models/fault-tree/formats/index.ts";
import { FORMATS } from "../../../models/fault-tree/formats/index.ts";
import { faultTreeToPrism } from "../../../models/fault-tree/library.ts";
import { convertTree } from "../../../models/fault-tree/transform/index.ts";
import { extensionOf, kindByName, kindOfFile } from "../../../models/kinds.ts";
import { writeAtomically } from "../../files.ts";
import type { Flags } from "../../flags.ts";
import { EXIT, runOnFile } from "../../run-on-file.ts";
import { print, printDiagnostics } from "../../terminal.ts";

const CHAIN = { id: "prism", title: "its Markov chain, for PRISM" } as const;

export function convertFile(input: string, output: string, flags: Flags): Promise<number> {
  return runOnFile(input, (text, place) => {
    const kind = kindOfFile(input, text);
    if (kind.id !== "fault-tree") throw new InputError(`convert takes a fault tree, and this is a ${kind.title}`);
    const target = kindByName(output)?.id === "fdctmc" ? CHAIN : formatOfName(output);
    if (target !== CHAIN && flags.has("const"))
      throw new InputError("--const applies only when a chain (.sm) is written");
    const start = performance.now();
    const semantics = flags.choice("semantics", ["storm", "coral"] as const) ?? "storm";
    const conversion =
      target.id === CHAIN.id
        ? faultTreeToPrism(text, { semantics, constants: flags.assignments("const") })
        : convertTree(text, target.id, semantics);
    const stats = { seconds: (performance.now() - start) / 1000 };
    writeAtomically(output, conversion.text);
    const warnings = place(conversion.warnings);
    printDiagnostics(warnings, input, text);
    const answer = {
      results: [{ file: output, format: target.id }],
      warnings: locate(warnings, text),
      stats,
    };
    print(flags.has("json") ? toJson(answer) : `wrote ${output} (${target.title})`);
    return EXIT.answered;
  });
}

function formatOfName(file: string): TreeFormat {
  const formats = Object.values(FORMATS);
  const format = formats.find(({ extension }) => extension === extensionOf(file));
  if (format) return format;
  const known = formats.map(({ extension }) => extension).join(", ");
  throw new InputError(`cannot tell which format "${file}" should have; end its name in one of ${known}, .sm`);
}
