import { readFileSync } from "node:fs";
import { subset } from "semver";
import { expect, test } from "vitest";
import { aptCommands } from "./apt.mjs";

test("system packages are installed only as root or in CI, and never behind a password prompt", () => {
  const install = (isRoot, isCi) => aptCommands(["chromium"], { hasApt: true, isRoot, isCi }).at(-1);
  expect(install(false, false)).toBeUndefined();
  expect(install(true, false)).toMatch(/^apt-get install .* chromium$/);
  expect(install(false, true)).toMatch(/^sudo -n apt-get install/);
});

test("every locked package installs on every Node that the manifest names", () => {
  const { engines } = JSON.parse(readFileSync("package.json", "utf8"));
  const { packages } = JSON.parse(readFileSync("package-lock.json", "utf8"));
  const refusing = Object.keys(packages).filter((path) => !subset(engines.node, packages[path].engines?.node ?? "*"));
  expect(refusing).toEqual([]);
});
