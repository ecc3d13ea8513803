import { parseTime } from "../src/models/fault-tree/model/units.ts";
import { expect, type Ide, test } from "./ide.ts";

async function type(ide: Ide, label: string, text: string) {
  const field = ide.page.getByLabel(label, { exact: true });
  await field.fill(text);
  await field.press("Enter");
}

async function select(ide: Ide, ...names: string[]) {
  await ide.canvas.press("0");
  for (const [index, name] of names.entries()) await ide.node(name).click({ modifiers: index > 0 ? ["Shift"] : [] });
}

/** Over ten years, of 2oo3 sensors and 1oo2 valves that a test makes new, and logic that is repaired in 8 hours. */
function pfdAt(interval: number): number {
  const steps = 100_000;
  let sum = 0;
  for (let step = 0; step < steps; step++) {
    const age = (((step + 0.5) * 87600) / steps) % interval;
    const down = (rate: number) => -Math.expm1(-rate * age);
    const sensors = (1 - down(0.05 * 6e-7)) * (1 - 3 * down(0.95 * 6e-7) ** 2 + 2 * down(0.95 * 6e-7) ** 3);
    const valves = (1 - down(0.1 * 3e-6)) * (1 - down(0.9 * 3e-6) ** 2);
    sum += 1 - (sensors * valves) / (1 + 8 * 2e-6);
  }
  return sum / steps;
}

test("a safety loop is drawn, gives its PFDavg and the longest interval for SIL 2, and is played", async ({
  ide,
  page,
}) => {
  test.slow();
  await ide.open("loop.dft", "");
  await ide.canvas.click();
  for (const key of ["o", "e"]) await page.keyboard.press(key);
  await ide.button("Edit the title and the unit").click();
  await page.getByLabel("Unit of time").selectOption("hour");
  await type(ide, "Mission time", "10y");
  await type(ide, "Failure rate", "2000 FIT");
  await page.getByLabel("Is it repaired?").selectOption("Yes");
  await expect(page.getByLabel("How long?")).toHaveValue("8h");

  for (const [keys, members, rate, beta] of [
    ["veee", ["E2", "E3", "E4"], "600 FIT", "0.05"],
    ["aee", ["E5", "E6"], "3000 FIT", "0.1"],
  ] as const) {
    await select(ide, "G1");
    for (const key of keys) await page.keyboard.press(key);
    await select(ide, ...members);
    await ide.button("Common cause").click();
    await type(ide, "Common share β", beta);
    // One member stands for all.
    await select(ide, members[0]);
    await type(ide, "Failure rate", rate);
  }
  await select(ide, "E2", "E3", "E4", "E5", "E6");
  await ide.button("Test together").click();
  await expect(page.getByLabel("How often?")).toHaveValue("1y");
  await type(ide, "Test cost", "2000");
  const expectPfd = (interval: number) =>
    expect.poll(async () => Number(await ide.stat("PFDavg").textContent()) / pfdAt(interval)).toBeCloseTo(1, 3);
  await expectPfd(8760);
  await expect(ide.stat("SIL band")).toHaveText("SIL 2");
  await expect(ide.node("E5")).toContainText("β");

  await ide.button("Find the best interval").click();
  await page.getByLabel("Must keep").selectOption("SIL 2");
  await ide.button("Apply: Longest that keeps SIL 2").click({ timeout: 30_000 });
  await expect(page.getByLabel("How often?")).not.toHaveValue("1y");
  const longest = parseTime(await page.getByLabel("How often?").inputValue(), "hour");
  expect(pfdAt(longest)).toBeLessThan(0.01);
  expect(pfdAt(longest * 1.002)).toBeGreaterThan(0.01);
  await expectPfd(longest);
  await expect(ide.stat("SIL band")).toHaveText("SIL 2");

  // A fault stays hidden until the test.
  await page.getByRole("tab", { name: "Tree", exact: true }).click();
  await ide.button("Play the tree").click();
  await expect(page.getByRole("figure", { name: "Timelines" })).toBeVisible();
  await ide.node("E5").click();
  await expect(ide.node("E5")).toContainText("failed");
  await expect(page.locator('[data-timeline="E5"] [data-look="down"]').first()).toBeVisible();
  const step = page.locator(".player-step");
  while (!(await step.textContent())?.includes("Test1 is due")) await ide.button("Step forward").click();
  await expect(step).toContainText("E5 is as new");
  await expect(ide.node("E5")).not.toContainText("failed");
  await ide.expectAccessible();
});

test("a number typed into the table for one member of a group changes all", async ({ ide, page }) => {
  await ide.open("group.dft", "toplevel T; T and A B; A lambda=1; B lambda=1; G ccf beta=0.1 A B;");
  await page.getByRole("tab", { name: "Events", exact: true }).click();
  await page.getByRole("gridcell", { name: "1", exact: true }).first().click();
  await page.keyboard.type("2\n");
  await expect(page.getByRole("gridcell", { name: "2", exact: true })).toHaveCount(2);
});
