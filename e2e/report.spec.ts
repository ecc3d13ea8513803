import { spawnSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { expect, test } from "./ide.ts";

const MARKUP = "<img src=x onerror=alert(1)>";
const FORMULA = "=1+1 'a' </svg>&amp;";
const FILE = `${MARKUP} "q".dft`;
const TREE = `toplevel "<b>T</b>";\n"<b>T</b>" or "${MARKUP}" "${FORMULA}";\n"${MARKUP}" lambda=1;\n"${FORMULA}" lambda=3;\n`;

const faultline = (...args: string[]) =>
  spawnSync(process.execPath, ["dist/node/cli/main.js", ...args], { encoding: "utf8" });

test("hostile names stay text in the page, SVG, CSV and a report with the present query", async ({ ide, page }) => {
  const planted = page.locator("img[src=x], b");
  await ide.open(FILE, TREE);
  await page.getByLabel("Mission time").fill("0.5");
  await page.getByRole("tab", { name: "Cuts" }).click();
  await expect(page.getByRole("cell", { name: FORMULA })).toBeVisible();
  await expect(page.locator(".header h1")).toHaveText(FILE);
  await expect(planted).toHaveCount(0);

  const csv = String(await ide.downloaded(() => page.getByRole("button", { name: /CSV/ }).first().click()));
  expect(csv).toContain(`"'${FORMULA}"`);

  const svg = String(await ide.downloaded(() => ide.command("Save diagram as SVG")));
  const parsed = await page.evaluate((source) => {
    const all = [...new DOMParser().parseFromString(source, "image/svg+xml").querySelectorAll("*")];
    return { tags: [...new Set(all.map(({ tagName }) => tagName))].sort(), text: all[0].textContent };
  }, svg);
  expect(["circle", "g", "path", "rect", "svg", "text", "title"]).toEqual(expect.arrayContaining(parsed.tags));
  expect(parsed.text).toContain("<b>T</b>");

  await ide.command("Make a report");
  const html = String(await ide.downloaded(() => ide.button("Download the report").click()));
  await page.goto("about:blank");
  await page.setContent(html);
  await expect(page.locator("h1")).toHaveText(FILE);
  await expect(page.getByRole("row", { name: "Unreliability at 0.5" })).toContainText((1 - Math.exp(-2)).toFixed(5));
  await expect(page.getByRole("cell", { name: FORMULA })).toHaveCount(4);
  await expect(planted).toHaveCount(0);
});

test("faultline report writes to standard output or a file, and never over the model", () => {
  const [model, output] = ["tree.dft", "tree.html"].map((name) => test.info().outputPath(name));
  writeFileSync(model, TREE);
  const { stdout, status } = faultline("report", model);
  expect([status, stdout.includes("<strong>0.25</strong>")]).toEqual([0, true]);
  expect(faultline("report", model, "-o", output).stdout).toBe("");
  expect(readFileSync(output, "utf8")).toBe(stdout);
  expect(faultline("report", model, "-o", model).status).toBe(2);
  expect(faultline("report", model, "--scheduler", "leftmost").stderr).toContain("does not apply");
  expect(faultline("reprot", model).stderr).toContain('did you mean "report"');
  expect(readFileSync(model, "utf8")).toBe(TREE);
});
