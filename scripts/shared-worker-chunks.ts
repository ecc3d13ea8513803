import { resolve } from "node:path";
import type { Plugin } from "vite";

const WORKER_URL = 'new URL("../../worker/web-worker.ts", import.meta.url)';

/**
 * Builds the engines' worker as a second entry of the site. Vite would bundle it apart, and the readers, rules and tables
 * that both it and the page use would be downloaded twice.
 */
export const sharedWorkerChunks: Plugin = {
  name: "shared-worker-chunks",
  apply: "build",
  enforce: "pre",
  config: () => ({
    // Preloading needs a document, so it is kept to what only the page imports.
    build: { modulePreload: { resolveDependencies: (file, imports) => (/\/screen-/.test(file) ? imports : []) } },
  }),
  transform(code, id) {
    if (!id.endsWith("/ide/tasks/browser-pool.ts")) return undefined;
    if (!code.includes(WORKER_URL)) this.error("the pool no longer names its worker as expected");
    const chunk = this.emitFile({ type: "chunk", id: resolve("src/worker/web-worker.ts"), name: "web-worker" });
    return code.replace(WORKER_URL, `import.meta.ROLLUP_FILE_URL_${chunk}`);
  },
  // Vite tells `window` of an import that failed, and a worker has none.
  renderChunk: (code) =>
    code.includes("vite:preloadError") ? code.replace("window.dispatchEvent", "self.dispatchEvent") : null,
};
