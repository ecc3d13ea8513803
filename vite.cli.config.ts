import { defineConfig } from "vite";

// The command line is bundled because Node takes longer to load hundreds of small modules than most analyses take.
export default defineConfig({
  publicDir: false,
  logLevel: "warn",
  build: {
    ssr: true,
    target: "node20",
    outDir: "dist/node/cli",
    rolldownOptions: {
      input: { main: "src/cli/main.ts", thread: "src/cli/thread.ts" },
      // All in one folder, as the code finds thread.js and the site by relative paths.
      output: { chunkFileNames: "[name]-[hash].js" },
    },
  },
});
