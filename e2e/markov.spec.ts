import { readFileSync } from "node:fs";
import { expect, test } from "./ide.ts";

const [FAIL, REPAIR] = [0.1, 2];
const RATIO = FAIL / REPAIR;
/** Of two units with one crew: a birth-death chain. */
const WEIGHTS = [1, 2 * RATIO, 2 * RATIO ** 2];
const [BOTH_UP, , DOWN] = WEIGHTS.map((weight) => weight / WEIGHTS.reduce((a, b) => a + b));
const MTTF = (3 * FAIL + REPAIR) / (2 * FAIL ** 2);
const shown = (value: number, digits = 6) => String(Number(value.toPrecision(digits)));

test("a repairable pair is drawn, has the availability of the closed form, and plays a path", async ({ ide, page }) => {
  const fill = async (label: string, value: number | string) => {
    await page.getByLabel(label, { exact: true }).fill(String(value));
    await page.keyboard.press("Enter");
  };
  await page.goto("./");
  await expect(ide.canvas).toBeVisible();
  await ide.command("New Markov chain");
  await expect(page.locator(".canvas-empty")).toBeVisible();
  await expect(ide.canvas).toBeFocused();
  for (const key of ["s", "r", "r", "x"]) await page.keyboard.press(key);
  await expect(ide.node("s=2")).toHaveAccessibleName(/down/);
  for (const [source, link, rate] of [
    ["s=0", "to s=1", 2 * FAIL],
    ["s=1", "to down", FAIL],
  ] as const) {
    await ide.node(source).click();
    await ide.button(link).click();
    await fill("Rate", rate);
  }
  for (const state of [1, 2]) {
    await ide.connect(`s=${state}`, `s=${state - 1}`);
    await fill("Rate", REPAIR);
  }
  await expect(ide.stat("Availability")).toHaveText(shown(1 - DOWN));
  await expect(ide.stat("MTTF")).toHaveText(shown(MTTF));
  await expect(ide.node("s=0")).toHaveAccessibleName(new RegExp(shown(BOTH_UP, 4)));
  await expect(page.locator(".workbench")).not.toContainText(/cost|timeout/i);
  await ide.button("At a time").click();
  await fill("Time", 0);
  await expect(ide.node("s=0")).toHaveAccessibleName("s=0, 1, initial");

  await page.getByRole("tab", { name: "Equations" }).click();
  await expect(page.getByRole("figure", { name: "The matrix" }).locator("mtr").nth(1)).toHaveText("2−2.10.1");
  await page.getByRole("tab", { name: "Automata" }).click();

  await page.getByRole("tab", { name: "Properties" }).click();
  const properties = page.getByRole("group", { name: "Properties" });
  await page.getByLabel("Ask for the").selectOption({ label: "mean time until …" });
  await ide.button("Add the property").click();
  await expect(properties).toContainText(`mean time until down${shown(MTTF)}`);
  await expect(ide.node("s=1")).toHaveAccessibleName(new RegExp(shown(MTTF - 1 / (2 * FAIL))));
  await fill("Add a formula", "P=? [ s=1 U<=5 s=2 ] + nothing");
  await expect(properties).toContainText("no value");
  await fill("Formula", 'P<0.001 [ F<=5 "down" ]');
  await expect(properties).toContainText("false");
  await ide.button("Play the likeliest path").click();
  await ide.button("Last step").click();
  await expect(page.getByRole("region", { name: "Trace player" })).toContainText("moves to down. The system is down.");
  await expect(ide.node("s=2")).toHaveAccessibleName(/now/);
  await ide.expectAccessible();
});

test("a model opens with its property file, and a constant is swept", async ({ ide, page }) => {
  await page.goto("./");
  const file = (name: string, buffer: Buffer) => ({ name, mimeType: "text/plain", buffer });
  await page
    .getByTestId("open-files")
    .setInputFiles([
      file("queue.csl", Buffer.from('const int K;\r\n"long": S=? [ n>=K ]\r\n')),
      file("queue.sm", readFileSync("src/models/fdctmc/examples/queue.sm")),
    ]);
  const atLeast = (jobs: number) => (0.75 ** jobs - 0.75 ** 6) / (1 - 0.75 ** 6);
  await expect(ide.stat("share lost")).toHaveText(shown(atLeast(5)));
  const row = page.getByRole("button", { name: /^long / });
  await expect(row).toContainText("no value");
  await page.getByLabel("K", { exact: true }).fill("2");
  await page.keyboard.press("Enter");
  await expect(row).toContainText(shown(atLeast(2)));

  await row.click();
  await page.getByRole("tab", { name: "Sweep" }).click();
  await page.getByLabel("Against", { exact: true }).selectOption("K");
  const plot = page.getByRole("slider", { name: "long against K" });
  await expect(plot).toHaveAttribute("aria-valuemax", "3");
  await plot.press("End");
  await expect(plot).toHaveAttribute("aria-valuetext", `K 4\nlong: ${shown(atLeast(4), 4)}`);
});
