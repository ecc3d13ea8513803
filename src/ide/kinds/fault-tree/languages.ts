import { InputError } from "../../../core/runtime/errors.ts";
import type { TextEdit } from "../../../core/source/edits.ts";
import type { SymbolInfo } from "../../../core/text/symbols.ts";
import { type AppliedGesture, applyGesture, rename } from "../../../models/fault-tree/editing/index.ts";
import type { FormatId } from "../../../models/fault-tree/formats/index.ts";
import {
  formatOfText,
  galileoGlossary,
  isFormatLoaded,
  readTreeDocument,
  spellName,
} from "../../../models/fault-tree/formats/index.ts";
import { isParameterName } from "../../../models/fault-tree/model/index.ts";
import type { ViewChange } from "../../document/model-document.ts";
import type { Language } from "../../editor/language.ts";
import { viewChangeOf } from "./renamed-view.ts";

function renameElement(text: string, old: string, name: string): AppliedGesture {
  return applyGesture(text, (draft) => rename(draft, old, name), "storm");
}

function renameSymbol(text: string, symbol: SymbolInfo, name: string): readonly TextEdit[] {
  if (symbol.kind !== "parameter") return renameElement(text, symbol.name, name).edits;
  if (!isParameterName(name))
    throw new InputError("a parameter's name has letters, digits and _, and starts with no digit");
  if (readTreeDocument(text).draft.parameters.includes(name))
    throw new InputError(`there is already a parameter "${name}"`);
  return [symbol.definition, ...symbol.references].map((range) => ({
    range,
    text: text[range.start] === '"' ? `"${name}"` : name,
  }));
}

/** More than one name may change: in XML, nested formulas are called after their gate. */
function renameInView({ kind, name: old }: SymbolInfo, name: string, text: string): ViewChange {
  if (kind === "parameter") return viewChangeOf({ parameters: new Map([[old, name.normalize("NFC")]]) });
  return viewChangeOf({ elements: renameElement(text, old, name).fates });
}

function symbolsIn(text: string): readonly SymbolInfo[] {
  return isFormatLoaded(formatOfText(text).id) ? readTreeDocument(text).symbols : [];
}

const NAMES = { symbols: symbolsIn, rename: renameSymbol, renameInView };

export const LANGUAGES: Readonly<Record<FormatId, Language>> = {
  galileo: {
    ...NAMES,
    id: "galileo",
    keywords: galileoGlossary(),
    ignoresCase: true,
    spell: (name) => spellName(name, false),
    tokenRules: [
      [/(vot\d+|\d+of\d+|p(and|or)-(in|ex)cl)\b/, "keyword"],
      [/(?!pdep)[a-z]+(?=\s*=)/, "type"],
      // A word that starts a line names an element, even if it is spelled like a keyword.
      [/^(?!toplevel\b|param\b|subsystem\b|end\s*;)[a-z_]\w*/, "identifier"],
      [/(spare|rate|mean|shape|repair)(?=\s*;)/, "identifier"],
    ],
  },
  json: { ...NAMES, id: "storm-json", keywords: {}, tokenRules: [[/"[^"]*"(?=\s*:)/, "keyword"]] },
  "open-psa": {
    ...NAMES,
    id: "open-psa",
    keywords: {},
    comments: { blockComment: ["<!--", "-->"] },
    tokenRules: [
      [/<\/?[a-zA-Z][\w-]*|\/?>/, "keyword"],
      [/[\w-]+(?==)/, "type"],
    ],
  },
};
