import type { FormatCode, FormatId } from "./format.ts";
import { openPsa } from "./open-psa/index.ts";
import { stormJson } from "./storm-json/index.ts";

/** The library and the command line have every format at hand. The site has on-demand.ts in place of this. */
export const PRELOADED: Partial<Record<FormatId, FormatCode>> = { json: stormJson, "open-psa": openPsa };

export const LOADERS: Partial<Record<FormatId, () => Promise<FormatCode>>> = {};
