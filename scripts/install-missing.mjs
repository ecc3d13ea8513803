// Installs what `npm start` and `npm test` lack on a fresh clone. With --browser, that includes a Chromium,
// and with --peers the programs that some tests compare with.
import { spawnSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import { aptCommands } from "./apt.mjs";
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

/**
 * @param {string[]} packages
 * @returns {boolean}
 */
function installSystemPackages(packages) {
  const host = {
    hasApt: findOnPath("apt-get") !== undefined,
    isRoot: process.getuid?.() === 0,
    isCi: !!process.env.CI,
  };
  const [update, install] = aptCommands(packages, host);
  if (!install) return false;
  // One unreachable source fails the update, though the others may have the package.
  succeeds(update);
  return succeeds(install);
}

/** @returns {Promise<boolean>} */
async function ensureBrowser() {
  if (findChromium()) return true;
  const { chromium } = await import("@playwright/test");
  if (existsSync(chromium.executablePath())) return true;
  if (installSystemPackages(["chromium", "fonts-dejavu-core"]) && findChromium()) return true;
  return succeeds("npx playwright install chromium");
}

// Scripts are skipped because `prepare` would build everything, which the caller does or does not need.
if (!hasPackages() && !succeeds("npm ci --include=dev --ignore-scripts --no-audit --no-fund")) process.exit(1);
if (process.argv.includes("--browser") && !(await ensureBrowser())) {
  console.error("The browser tests need Chromium or Chrome on the PATH. On Debian: sudo apt-get install chromium");
  process.exit(1);
}
// The tests that use these say so and are skipped where they are missing.
const missingPeers = ["firefox-esr", "scram"].filter((program) => !findOnPath(program));
if (process.argv.includes("--peers") && missingPeers.length > 0) installSystemPackages(missingPeers);
