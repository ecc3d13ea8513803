// Takes the place of preloaded.ts in the site's build.
import type { FormatCode, FormatId } from "./format.ts";

export const PRELOADED: Partial<Record<FormatId, FormatCode>> = {};

export const LOADERS: Partial<Record<FormatId, () => Promise<FormatCode>>> = {
  json: async () => (await import("./storm-json/index.ts")).stormJson,
  "open-psa": async () => (await import("./open-psa/index.ts")).openPsa,
};
