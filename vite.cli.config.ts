import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { defineConfig, type Plugin } from "vite";

const OUT = "dist/node/cli";
/** A dynamic tree, and last a static one, which Open-PSA can hold too. */
const SAMPLES = ["Left wsp A C; Right wsp B C;", "Left and A B; Right 2of3 A B C;"].map(
  (gates) => `toplevel Top; Top or Left Right; ${gates} A lambda=1; B lambda=2; C lambda=3 dorm=0.5;`,
);

/** Runs the new bundle on samples, so that it saves the bytecode that src/cli/launch.ts will load. */
const saveBytecode: Plugin = {
  name: "save-bytecode",
  writeBundle(): void {
    // Node starts CommonJS sooner than a module, and only a script can be given bytecode.
    writeFileSync(join(OUT, "package.json"), '{ "type": "commonjs" }\n');
    const env = { ...process.env, FAULTLINE_SAVE_BYTECODE: "1", NODE_OPTIONS: "" };
    const run = (...args: string[]): Buffer =>
      execFileSync(process.execPath, [join(OUT, "main.js"), ...args], { env, stdio: "pipe" });
    const folder = mkdtempSync(join(tmpdir(), "faultline-"));
    const [galileo, xml] = [join(folder, "tree.dft"), join(folder, "tree.xml")];
    try {
      for (const sample of SAMPLES) {
        writeFileSync(galileo, sample);
        run("analyze", galileo, "--measure", "unreliability", "--time", "1");
      }
      run("convert", galileo, xml);
      run("analyze", xml, "--measure", "unreliability", "--time", "1", "--json");
    } finally {
      rmSync(folder, { recursive: true });
    }
  },
};

// The command line is bundled because Node takes longer to load hundreds of small modules than most analyses take.
export default defineConfig({
  publicDir: false,
  logLevel: "warn",
  plugins: [saveBytecode],
  ssr: { noExternal: true },
  build: {
    ssr: true,
    target: "node20",
    outDir: OUT,
    license: { fileName: "third-party-licenses.md" },
    rolldownOptions: {
      input: { main: "src/cli/launch.ts", program: "src/cli/main.ts", thread: "src/cli/thread.ts" },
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
