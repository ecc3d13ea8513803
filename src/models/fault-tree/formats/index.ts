// Text to draft and back, in Galileo, Storm's JSON and Open-PSA.
export type { FormatId, TreeFormat } from "./format.ts";
export { galileoGlossary } from "./galileo/keywords.ts";
export { spellName } from "./galileo/write.ts";
export { readSource, readTreeDocument } from "./read.ts";
export { FORMATS, formatOfText, isFormatLoaded, loadFormat } from "./registry.ts";
