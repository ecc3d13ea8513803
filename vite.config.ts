import react from "@vitejs/plugin-react";
import { defineConfig } from "vite";

export default defineConfig({
  // Relative, so that the site runs from any folder of any host.
  base: "./",
  plugins: [react()],
  worker: { format: "es" },
  build: {
    outDir: "dist/site",
    target: "es2023",
    chunkSizeWarningLimit: 4000,
    reportCompressedSize: false,
    rolldownOptions: { checks: { moduleLevelDirective: false } },
  },
});
