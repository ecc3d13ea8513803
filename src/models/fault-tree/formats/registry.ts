import { NotLoaded } from "../../../core/runtime/errors.ts";
import { KINDS, type KindRow, OPERATOR_KINDS } from "../model/kinds.ts";
import type { FormatCode, FormatId, TreeFormat } from "./format.ts";
import { galileo } from "./galileo/index.ts";
import { LOADERS, PRELOADED } from "./preloaded.ts";

const loaded: Partial<Record<FormatId, FormatCode>> = { galileo, ...PRELOADED };

export function isFormatLoaded(id: FormatId): boolean {
  return loaded[id] !== undefined;
}

export async function loadFormat(id: FormatId): Promise<void> {
  loaded[id] ??= await LOADERS[id]?.();
}

/** On the site its methods throw NotLoaded until `loadFormat` has done. */
function describe(id: FormatId, title: string, extension: string, holds: (row: KindRow) => unknown): TreeFormat {
  function code(): FormatCode {
    const known = loaded[id];
    if (!known) throw new NotLoaded(title, loadFormat(id));
    return known;
  }
  return {
    id,
    title,
    extension,
    kinds: OPERATOR_KINDS.filter((kind) => holds(KINDS[kind])),
    read: (text) => code().read(text),
    obstacles: (draft) => code().obstacles(draft),
    write: (...args) => code().write(...args),
    export: (...args) => code().export(...args),
    rewrite: (...args) => code().rewrite(...args),
  };
}

export const FORMATS: Readonly<Record<FormatId, TreeFormat>> = {
  galileo: describe("galileo", "Galileo", ".dft", (row) => row.galileo.length > 0),
  json: describe("json", "Storm's JSON", ".json", (row) => row.json),
  "open-psa": describe("open-psa", "Open-PSA", ".xml", (row) => row.openPsa),
};

/** By the text and never by a file's name. An empty text is Galileo. */
export function formatOfText(text: string): TreeFormat {
  if (/^\s*((\/\/|```).*\n\s*){0,100}(\{|\[\s*[{[\]"])/.test(text)) return FORMATS.json;
  return /^\s*</.test(text) ? FORMATS["open-psa"] : FORMATS.galileo;
}
