import { InputError } from "../../../core/runtime/errors.ts";
import type { TextEdit } from "../../../core/source/edits.ts";
import type { SymbolInfo } from "../../../core/text/symbols.ts";
import { applyGesture, rename } from "../../../models/fault-tree/editing/index.ts";
import type { FormatId } from "../../../models/fault-tree/formats/index.ts";
import { readTreeDocument, spellName } from "../../../models/fault-tree/formats/index.ts";
import { isParameterName } from "../../../models/fault-tree/model/index.ts";
import type { ViewChange } from "../../document/model-document.ts";
import type { Language } from "../../editor/language.ts";
import { viewChangeOf } from "./renamed-view.ts";

const SPARE = "Spare gate: the primary first, then the spares. Only dorm= makes a spare cold or warm.";

const GALILEO_KEYWORDS = {
  toplevel: "Names the element whose failure is the system's.",
  param: "Declares a parameter, for use in any value.",
  and: "Fails when all of its inputs have failed.",
  or: "Fails when any of its inputs has failed.",
  pand: "Priority AND: fails when its inputs have failed from left to right. pand-excl forbids ties.",
  por: "Priority OR: fails when its first input fails before the others. por-excl forbids ties.",
  wsp: SPARE,
  csp: SPARE,
  hsp: SPARE,
  spare: SPARE,
  fdep: "Dependency: when the first input fails, the others fail too.",
  pdep: "pdep=P: when the first input fails, the others fail too with probability P.",
  seq: "Lets its inputs fail only from left to right.",
  mutex: "Lets at most one of its inputs fail.",
  inhibit: "Once the first input has failed, the others can no longer fail.",
  lambda: "The failure rate.",
  dorm: "How fast the event ages while dormant: 0 is cold, 1 is hot.",
  prob: "The probability of having failed from the start.",
  phases: "The number of phases of an Erlang lifetime, each with rate lambda.",
  repair: "The repair rate, in a static tree.",
  shape: "The shape of a Weibull lifetime.",
  rate: "Despite its name, the scale of a Weibull lifetime.",
  mean: "The mean of the logarithm of a log-normal lifetime.",
  stddev: "The deviation of the logarithm of a log-normal lifetime.",
  ph: "The generator of a phase-type lifetime, such as [[-3,2],[0,-1]].",
  phdorm: "The generator that a phase-type event follows while dormant.",
  phmap: "The active phase that each dormant phase becomes.",
};

function renameSymbol(text: string, symbol: SymbolInfo, name: string): readonly TextEdit[] {
  if (symbol.kind !== "parameter")
    return applyGesture(text, (draft) => rename(draft, symbol.name, name), "storm").edits;
  if (!isParameterName(name))
    throw new InputError("a parameter's name has letters, digits and _, and starts with no digit");
  if (readTreeDocument(text).draft.parameters.includes(name))
    throw new InputError(`there is already a parameter "${name}"`);
  return [symbol.definition, ...symbol.references].map((range) => ({
    range,
    text: text[range.start] === '"' ? `"${name}"` : name,
  }));
}

function renameInView({ kind, name: old }: SymbolInfo, name: string): ViewChange {
  return viewChangeOf({ [kind === "parameter" ? "parameters" : "elements"]: new Map([[old, name.normalize("NFC")]]) });
}

const NAMES = { symbols: (text: string) => readTreeDocument(text).symbols, rename: renameSymbol, renameInView };

export const LANGUAGES: Readonly<Record<FormatId, Language>> = {
  galileo: {
    ...NAMES,
    id: "galileo",
    keywords: GALILEO_KEYWORDS,
    ignoresCase: true,
    spell: (name) => spellName(name, false),
    tokenRules: [
      [/(vot\d+|\d+of\d+|p(and|or)-(in|ex)cl)\b/, "keyword"],
      [/(?!pdep)[a-z]+(?=\s*=)/, "type"],
      // A word that starts a line names an element, even if it is spelled like a keyword.
      [/^(?!toplevel\b|param\b)[a-z_]\w*/, "identifier"],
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
