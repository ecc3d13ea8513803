import type { FormatCode, FormatId } from "./format.ts";
import { openPsa } from "./open-psa/index.ts";
import { stormJson } from "./storm-json/index.ts";

/** The library and the command line have every format at hand. The site's build empties this: see vite.config.ts. */
export const PRELOADED: Partial<Record<FormatId, FormatCode>> = { json: stormJson, "open-psa": openPsa };
