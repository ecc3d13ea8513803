import { readFileSync } from "node:fs";
import { expect, test } from "./ide.ts";

const CAS = readFileSync("src/models/fault-tree/examples/cardiac-assist-system.dft", "utf8");
const SERIES = "toplevel T;\nT or A G;\nG and B C;\nA lambda=0.1;\nB lambda=1;\nC lambda=1;\n";

test("finds the weakest part of CAS, improves it, compares the designs and plays a cut sequence", async ({
  ide,
  page,
}) => {
  await ide.open("cas.dft", CAS);
  await expect(ide.stat("Unreliability")).toHaveText("0.6579");
  await ide.button("Pin to compare").click();

  await page.getByRole("tab", { name: "Causes" }).click();
  const ranking = page.getByRole("table", { name: "Ranked causes" });
  await expect(ranking.getByRole("row", { name: /Crossbar/ })).toContainText("single point");
  await expect(page.getByLabel("Rank by")).toHaveValue("improvement");
  await page.getByLabel("Rank by").selectOption("criticality");
  await expect(ranking.getByRole("row").nth(1)).toContainText("CPU");
  await ide.expectAccessible();
  await ranking.getByRole("row").nth(1).click();
  await page.getByLabel("Failure rate").fill("0.05");
  await expect(page.locator('[data-compared="unreliability"]:not(.stale)')).toContainText(/pinned: 0\.6579.*better/);
  await expect(page.locator('[data-compared="mttf"]:not(.stale)')).toContainText(/pinned: 0\.8597.*better/);
  await page.getByRole("tab", { name: "Results" }).click();
  await expect(page.locator(".chart").first()).toContainText("pinned");

  await page.getByRole("tab", { name: "Cuts" }).click();
  await ide.button(/^MotorA, MotorB/).click();
  await expect(ide.node("MotorB")).toContainText("in the cut");
  await ide.button("Sequences").click();
  await ide.button(/^MotorA → MotorB/).click();
  await expect(page.locator(".player")).toContainText("MotorB");
});

test("tries assumptions, requirements, pasted rates, a sweep and a simulation", async ({ ide, page }) => {
  await ide.open("series.dft", SERIES);
  await page.getByLabel("Add a requirement").fill("unreliability<0.2");
  await page.keyboard.press("Enter");
  await expect(page.locator(".badges")).toContainText("not met");

  await page.getByRole("tab", { name: "Events" }).click();
  await page.getByRole("rowheader", { name: "B", exact: true }).click();
  await ide.button("Perfect").click();
  await expect(ide.stat("MTTF")).toHaveText("10");
  await expect(page.locator(".badges")).toContainText(": met");
  await ide.button("Reset").click();

  await page.getByRole("gridcell", { name: "0.1", exact: true }).click();
  await ide.paste("1e-12\r\n0,000002\r\n");
  await ide.button("Change 2 events").click();
  await expect.poll(() => ide.visibleText()).toContain("A lambda=1e-12;\nB lambda=0.000002;");

  await page.getByRole("tab", { name: "Sweep" }).click();
  await page.getByRole("combobox", { name: "Sweep" }).selectOption("rate of C");
  const plot = page.locator(".page .chart").getByRole("slider");
  await expect(async () => {
    await plot.press("End");
    await expect(plot).toHaveAttribute("aria-valuetext", /rate of C 10.*2e-6/s, { timeout: 500 });
  }).toPass();

  await ide.button("Simulate").click();
  await page.getByLabel("Runs").fill("2000");
  await page.keyboard.press("Enter");
  await expect(ide.stat("95% interval")).toHaveText("0 to 0.00239");
  await expect(page.getByText("No run has failed")).toBeVisible();

  await ide.button("Likeliest way to fail").click();
  await expect(page.getByText("The likeliest way is B, C, with probability 1.264e-6").first()).toBeVisible();
  await expect(page.locator(".player")).toBeVisible();
});

test("a what-if top is compared with the same element of the pinned design", async ({ ide, page }) => {
  await ide.open("pinned.dft", "toplevel T; T or P C; P and A B; A lambda=1; B lambda=1; C lambda=3;");
  await ide.button("Pin to compare").click();
  await ide.node("P").click();
  await page.getByLabel("What if this were the top").check();
  await expect(ide.stat("MTTF")).toHaveText("1.5");
  await expect(page.locator('[data-compared="mttf"]:not(.stale)')).toHaveText(/pinned: 1\.5\s*the same/);
});
