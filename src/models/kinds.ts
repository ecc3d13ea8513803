import { InputError } from "../core/runtime/errors.ts";

export type KindId = "fault-tree" | "fdctmc" | "fuzzy" | "confidentiality";

export interface ModelKind {
  readonly id: KindId;
  /** For people, in lower case: "fault tree". */
  readonly title: string;
  /** The first is the one that a new model gets. */
  readonly extensions: readonly string[];
  /** Matches a text of this kind and of no kind listed later. It settles files whose name says nothing. */
  readonly signature: RegExp;
}

export const MODEL_KINDS: readonly ModelKind[] = [
  {
    id: "fault-tree",
    title: "fault tree",
    extensions: [".dft", ".json", ".xml"],
    signature: /(^|[\s;{,])"?toplevel\b|<opsa-mef/i,
  },
  {
    id: "fdctmc",
    title: "Markov model",
    extensions: [".sm", ".pm", ".prism"],
    signature: /\bendmodule\b|^[ \t]*((fd)?ctmc|dtmc)\b/m,
  },
  {
    id: "fuzzy",
    title: "fuzzy program graph",
    extensions: [".fpg"],
    signature: /^[ \t]*(precision|attr|location|edge|property)[ \t]+[^\s:]/m,
  },
  {
    id: "confidentiality",
    title: "multi-threaded program",
    extensions: [".mt"],
    signature: /^[ \t]*(low|high)[ \t]+[^\s:]/m,
  },
];

export function modelKind(id: KindId): ModelKind {
  return MODEL_KINDS.find((kind) => kind.id === id) as ModelKind;
}

/** In lower case, with its dot. The `.txt` that an editor appends is looked through: `Pump.DFT.txt` gives `.dft`. */
export function extensionOf(fileName: string): string {
  return /(\.[^./\\]+?)(?:\.txt)?$/.exec(fileName.toLowerCase())?.[1] ?? "";
}

export function kindByName(fileName: string): ModelKind | undefined {
  return MODEL_KINDS.find((kind) => kind.extensions.includes(extensionOf(fileName)));
}

/** By the file's name or, failing that, by its text. */
export function kindOfFile(fileName: string, text: string): ModelKind {
  const byName = kindByName(fileName);
  if (byName) return byName;
  const code = text.replace(/\/\/.*/g, "");
  const byText = MODEL_KINDS.find((kind) => kind.signature.test(code));
  if (byText) return byText;
  const extensions = MODEL_KINDS.flatMap((kind) => kind.extensions).join(", ");
  throw new InputError(`cannot tell what kind of model this is; give the file one of the extensions ${extensions}`);
}

/** `Pump.dft` gives `Pump` and `.dft`. */
export function splitName(name: string): [stem: string, extension: string] {
  const at = kindByName(name) ? name.toLowerCase().lastIndexOf(extensionOf(name)) : name.length;
  return [name.slice(0, at), name.slice(at)];
}

/** Of PRISM's property files, which belong to a Markov model. */
export const PROPERTY_EXTENSIONS: readonly string[] = [".csl", ".pctl", ".props"];
