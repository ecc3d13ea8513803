import { defineConfig, type Plugin } from "vite";

/** Node starts CommonJS sooner than a module. */
const markAsCommonJs: Plugin = {
  name: "mark-as-commonjs",
  generateBundle(): void {
    this.emitFile({ type: "asset", fileName: "package.json", source: '{ "type": "commonjs" }\n' });
  },
};

// The command line is bundled because Node takes longer to load hundreds of small modules than most analyses take.
export default defineConfig({
  publicDir: false,
  logLevel: "warn",
  plugins: [markAsCommonJs],
  ssr: { noExternal: true },
  build: {
    ssr: true,
    target: "node20",
    outDir: "dist/node/cli",
    license: { fileName: "third-party-licenses.md" },
    rolldownOptions: {
      input: { main: "src/cli/launch.ts", thread: "src/cli/thread.ts" },
      optimization: { inlineConst: { mode: "all", pass: 2 } },
      output: {
        format: "cjs",
        strict: true,
        dynamicImportInCjs: false,
        // V8 folds a `const` into the code that it optimises, but not a `var`.
        topLevelVar: false,
        comments: false,
        // All in one folder, as the code finds thread.js and the site by relative paths.
        entryFileNames: "[name].js",
        chunkFileNames: "[name]-[hash].js",
      },
    },
  },
});
