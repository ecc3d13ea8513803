import { mkdtempSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { ModelFolder } from "./model-folder.ts";

test("a Markov model comes with the property file beside it, unless that is a link", () => {
  const root = mkdtempSync(join(tmpdir(), "faultline-"));
  onTestFinished(() => rmSync(root, { recursive: true }));
  for (const name of ["a.sm", "b.sm", "a.dft"]) writeFileSync(join(root, name), "");
  writeFileSync(join(root, "a.props"), Buffer.from("\ufeffS=? [ s=1 ]", "utf16le"));
  symlinkSync(join(root, "a.props"), join(root, "b.csl"));
  const folder = new ModelFolder(root);
  expect(["a.sm", "b.sm", "a.dft"].map((name) => folder.read(name).propertyFile)).toEqual([
    { name: "a.props", text: "S=? [ s=1 ]" },
    undefined,
    undefined,
  ]);
});
