import react from "@vitejs/plugin-react";
import { defineConfig } from "vite";
import { VitePWA } from "vite-plugin-pwa";
import { licenceNotices } from "./scripts/licence-notices.ts";
import { onDemand } from "./scripts/on-demand.ts";
import { sharedWorkerChunks } from "./scripts/shared-worker-chunks.ts";

const licences = licenceNotices();

// The page registers the service worker itself, and decides when an update takes over: src/ide/workspace/offline.ts.
const offline = VitePWA({
  injectRegister: false,
  registerType: "prompt",
  manifest: {
    name: "Faultline",
    short_name: "Faultline",
    description: "Draw a model, and see its analysis live.",
    theme_color: "#2358cf",
    background_color: "#ffffff",
    icons: [{ src: "icon.svg", sizes: "any", type: "image/svg+xml" }],
  },
  workbox: {
    globPatterns: ["**/*.{html,js,css,ttf,woff2,wasm,txt}"],
    maximumFileSizeToCacheInBytes: 8 * 2 ** 20,
    // Only the site's own files are answered from the cache: not the local server's API, nor other pages of the host.
    navigateFallback: null,
    ignoreURLParametersMatching: [/./],
    clientsClaim: true,
    inlineWorkboxRuntime: true,
  },
});

export default defineConfig({
  // Relative, so that the site runs from any folder of any host.
  base: "./",
  plugins: [react(), onDemand, sharedWorkerChunks, licences.collector(), licences.writer, offline],
  worker: { format: "es", plugins: () => [licences.collector()] },
  build: {
    outDir: "dist/site",
    target: "es2023",
    chunkSizeWarningLimit: 4000,
    reportCompressedSize: false,
    rolldownOptions: { checks: { moduleLevelDirective: false } },
  },
});
