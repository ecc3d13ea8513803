import { throwIfErrors } from "../../../core/runtime/errors.ts";
import type { Diagnostic } from "../../../core/source/diagnostic.ts";
import type { Conversion, FormatId } from "../formats/format.ts";
import { withPlainValues } from "../formats/plain-values.ts";
import { readSource } from "../formats/read.ts";
import { FORMATS } from "../formats/registry.ts";
import type { Semantics } from "../model/tree.ts";
import { expandTree } from "./expand.ts";

export type { Conversion };

/** The same tree in another format. It is an InputError if the tree is ill-formed, or the target cannot hold it. */
export function convertTree(text: string, target: FormatId, semantics: Semantics): Conversion {
  const source = readSource(text);
  const { draft, diagnostics } = expandTree(source, { semantics });
  const warnings = diagnostics.filter(({ code }) => code !== "mean-taken");
  throwIfErrors(warnings);
  if (source.format === target) return { text, warnings };
  const plain = target === "open-psa" ? undefined : withPlainValues(draft, target === "galileo");
  warnings.push(...(plain?.warnings ?? []));
  const exported = FORMATS[target].export(plain?.draft ?? draft, source.positions);
  const [subsystem] = source.draft.subsystems ?? [];
  if (subsystem) {
    const message = `${FORMATS[target].title} has no subsystems, so the copies are written out`;
    warnings.push({ severity: "warning", message, range: subsystem.range });
  }
  return { text: exported.text, warnings: [...warnings, ...exported.warnings, ...lostRemarks(text, source.format)] };
}

/** Quoted names are matched too, so that what stands in them is skipped. */
const REMARKS: Readonly<Record<FormatId, RegExp>> = {
  galileo:
    /"[^"\n]*"|\/\/ faultline-layout .*|^[ \t]*\/\/![ \t].*|^[ \t]*\/\/\/(?:[ \t].*)?$(?![\r\n]+[ \t]*(?:param|toplevel)\b)|(\/[/*])/gm,
  json: /("label")\s*:/g,
  "open-psa":
    /<!-- faultline-layout .*|(<!--|(?<=<(?:model-data|define-(?:fault-tree|component|parameter))\b[^<>]*>\s*)<label\b)/g,
};

function lostRemarks(text: string, format: FormatId): Diagnostic[] {
  for (const { 1: remark, index: start } of text.matchAll(REMARKS[format])) {
    const range = { start, end: start + (remark?.length ?? 0) };
    if (remark) return [{ severity: "warning", message: "comments are not carried over", range }];
  }
  return [];
}
