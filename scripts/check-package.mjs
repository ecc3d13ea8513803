// Installs the package outside the checkout, from `npm pack` and from a git URL, and uses it as a stranger would.
// It needs the npm registry, and the git URL sees only what is committed.
import assert from "node:assert/strict";
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { pathToFileURL } from "node:url";

const ROOT = resolve(".");
const MANIFEST = JSON.parse(readFileSync("package.json", "utf8"));
const NPM = process.env.npm_execpath ?? assert.fail("run this as: npm run check:package");
const TSC = resolve("node_modules/typescript/bin/tsc");
const VITE = resolve("node_modules/vite/bin/vite.js");

const PROGRAM = `
import { analyzeFaultTree, checkConfidentiality, type FaultTreeResult, InputError } from "faultline";

const [mttf]: FaultTreeResult[] = analyzeFaultTree("toplevel T; T and A B; A lambda=1; B lambda=1;").results;
if (Math.abs((mttf?.value ?? 0) - 1.5) > 1e-9) throw new Error("wrong MTTF");
if (checkConfidentiality("high h : bool; low l : bool = 0; l := h").results.length === 0) throw new Error("no verdict");
try {
  analyzeFaultTree("toplevel Missing;");
} catch (error) {
  if (error instanceof InputError && error.diagnostics[0]?.line === 1) console.log("library works");
}
`;

/**
 * @param {string} program
 * @param {string[]} args
 * @param {string} cwd
 * @returns {string}
 */
function run(program, args, cwd) {
  return execFileSync(program, args, { cwd, encoding: "utf8", stdio: ["ignore", "pipe", "inherit"] });
}

/**
 * Runs a package's script with this Node: on Windows, what npm links into .bin is no program.
 * @param {string} script
 * @param {string[]} args
 * @param {string} cwd
 * @returns {string}
 */
function runScript(script, args, cwd) {
  return run(process.execPath, [script, ...args], cwd);
}

/** @param {string} folder */
function checkCommands(folder) {
  const models = {
    "tree.dft": ["analyze", "toplevel A; A lambda=2;"],
    "chain.sm": [
      "analyze",
      "ctmc\nmodule m s : [0..1]; [] s=0 -> 2 : (s'=1); endmodule",
      "--measure",
      "steady-state",
      "--event",
      "s=1",
    ],
    "graph.fpg": ["check", "precision 1; attr x = 0.5; location a; initial a; edge a -> a; property p = AG(x);"],
    "program.mt": ["check", "high h : bool; low l : bool = 0; l := 1"],
  };
  for (const [file, [command, text, ...flags]] of Object.entries(models)) {
    writeFileSync(join(folder, file), text);
    const { results } = JSON.parse(
      runScript(NPM, ["exec", "--no", "--", "faultline", command, file, ...flags, "--json"], folder),
    );
    assert.ok(results.length > 0, `no result for ${file}`);
  }
}

/** @param {string} folder */
async function checkServer(folder) {
  const server = spawn(
    process.execPath,
    [join("node_modules/faultline", MANIFEST.bin.faultline), "tree.dft", "--no-open"],
    {
      cwd: folder,
      stdio: ["ignore", "pipe", "inherit"],
    },
  );
  try {
    const [line] = await once(server.stdout, "data", { signal: AbortSignal.timeout(60_000) });
    const url = /http:\/\/127\.0\.0\.1:\S+/.exec(String(line))?.[0] ?? assert.fail(`no URL in: ${line}`);
    const script =
      /src="([^"]+\.js)"/.exec(await (await fetch(url)).text())?.[1] ?? assert.fail("the page has no script");
    assert.ok((await fetch(new URL(script, url))).ok, "the page's script is not served");
  } finally {
    server.kill();
  }
}

/** @param {string} folder */
function checkLibrary(folder) {
  writeFileSync(join(folder, "main.ts"), PROGRAM);
  const strict = ["--strict", "--noUncheckedIndexedAccess", "--target", "es2022", "--skipLibCheck", "false"];
  runScript(TSC, [...strict, "--module", "nodenext", "--outDir", "out", "main.ts"], folder);
  assert.match(runScript("out/main.js", [], folder), /library works/);

  runScript(TSC, [...strict, "--module", "preserve", "--moduleResolution", "bundler", "--noEmit", "main.ts"], folder);
  writeFileSync(join(folder, "index.html"), '<script type="module" src="main.ts"></script>');
  writeFileSync(
    join(folder, "vite.config.js"),
    "export default { build: { modulePreload: false, chunkSizeWarningLimit: 2000 } };",
  );
  runScript(VITE, ["build"], folder);
  const [bundle] = readdirSync(join(folder, "dist/assets"));
  assert.match(runScript(join("dist/assets", bundle), [], folder), /library works/);
}

const scratch = mkdtempSync(join(tmpdir(), "faultline-package-"));
try {
  runScript(NPM, ["pack", "--loglevel=error", "--pack-destination", scratch], ROOT);
  const commit = run("git", ["rev-parse", "HEAD"], ROOT).trim();
  const sources = { tarball: join(scratch, readdirSync(scratch)[0]), git: `git+${pathToFileURL(ROOT)}#${commit}` };
  for (const [name, source] of Object.entries(sources)) {
    const folder = join(scratch, name);
    mkdirSync(folder);
    writeFileSync(join(folder, "package.json"), '{ "private": true, "type": "module" }');
    runScript(NPM, ["install", "--no-audit", "--no-fund", "--loglevel=error", source], folder);
    const site = join(folder, "node_modules/faultline/dist/site");
    assert.ok(existsSync(site) && readdirSync(site).some((file) => /licen[cs]es/i.test(file)), "no licence notices");
    checkCommands(folder);
    await checkServer(folder);
    checkLibrary(folder);
    console.log(`Installed from the ${name}: the commands, the IDE and the library work.`);
  }
} finally {
  rmSync(scratch, { recursive: true, force: true });
}
