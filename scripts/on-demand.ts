import { resolve } from "node:path";
import type { Plugin } from "vite";

const REEXPORT = /^export \{ (\w+) \} from ("[^"]+");$/gm;

/** Keeps from a first visit what it does not need: the other formats than Galileo, and most of the engines. */
export const onDemand: Plugin = {
  name: "on-demand",
  enforce: "pre",
  transform(code, id) {
    if (id.endsWith("/formats/preloaded.ts")) return 'export * from "./on-demand.ts";';
    if (!/\/engines\/[^/]+\/deferred\.ts$/.test(id)) return undefined;
    const wrapped = code.replace(REEXPORT, "export const $1 = deferred(async () => (await import($2)).$1);");
    return `import { deferred } from ${JSON.stringify(resolve("src/core/runtime/deferred.ts"))};\n${wrapped}`;
  },
};
