// Installs what `npm start` and `npm test` lack on a fresh clone. With --browser, that includes a Chromium.
import { spawnSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import { findChromium, findOnPath } from "./chromium.mjs";

/**
 * @param {string} command
 * @returns {boolean}
 */
function succeeds(command) {
  const env = { ...process.env, DEBIAN_FRONTEND: "noninteractive" };
  return spawnSync(command, { shell: true, stdio: "inherit", env }).status === 0;
}

/** @returns {boolean} */
function hasPackages() {
  const { dependencies, devDependencies } = JSON.parse(readFileSync("package.json", "utf8"));
  return Object.entries({ ...dependencies, ...devDependencies }).every(([name, version]) => {
    const manifest = `node_modules/${name}/package.json`;
    return existsSync(manifest) && JSON.parse(readFileSync(manifest, "utf8")).version === version;
  });
}

/** @returns {Promise<boolean>} */
async function ensureBrowser() {
  if (findChromium()) return true;
  const { chromium } = await import("@playwright/test");
  if (existsSync(chromium.executablePath())) return true;
  if (findOnPath("apt-get")) {
    const sudo = process.getuid?.() === 0 ? "" : "sudo ";
    const install = `${sudo}apt-get install -y -qq --no-install-recommends chromium fonts-dejavu-core`;
    if (succeeds(`${sudo}apt-get update -qq; ${install}`) && findChromium()) return true;
  }
  return succeeds("npx playwright install chromium");
}

// Scripts are skipped because `prepare` would build everything, which the caller does or does not need.
if (!hasPackages() && !succeeds("npm ci --include=dev --ignore-scripts --no-audit --no-fund")) process.exit(1);
if (process.argv.includes("--browser") && !(await ensureBrowser())) {
  console.error("The browser tests need Chromium or Chrome, and none could be installed. Put one on the PATH.");
  process.exit(1);
}
