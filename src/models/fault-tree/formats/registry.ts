import type { FormatId, TreeFormat } from "./format.ts";
import { galileo } from "./galileo/index.ts";
import { openPsa } from "./open-psa/index.ts";
import { stormJson } from "./storm-json/index.ts";

export const FORMATS: Readonly<Record<FormatId, TreeFormat>> = { galileo, json: stormJson, "open-psa": openPsa };

/** By the text and never by a file's name. An empty text is Galileo. */
export function formatOfText(text: string): TreeFormat {
  if (/^\s*((\/\/|```).*\n\s*){0,100}(\{|\[\s*[{[\]"])/.test(text)) return stormJson;
  return /^\s*</.test(text) ? openPsa : galileo;
}
