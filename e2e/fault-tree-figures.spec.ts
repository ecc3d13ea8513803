import { readFile } from "node:fs/promises";
import { expect, type Ide, test } from "./ide.ts";

function openPsa(expression: string): string {
  return `<opsa-mef><define-fault-tree name="F">
<define-gate name="Top"><or><basic-event name="A"/></or></define-gate>
<define-basic-event name="A">${expression}</define-basic-event>
</define-fault-tree></opsa-mef>`;
}

const floats = (...values: number[]) => values.map((value) => `<float value="${value}"/>`).join("");

async function download(ide: Ide, action: () => Promise<unknown>) {
  const [file] = await Promise.all([ide.page.waitForEvent("download"), action()]);
  return { name: file.suggestedFilename(), content: await readFile(await file.path(), "utf8") };
}

test("names the measure of a tested component, draws its sawtooth, and says when a mean was taken", async ({
  ide,
  page,
}) => {
  await ide.open("valve.xml", openPsa(`<periodic-test>${floats(1e-5, 8760, 0)}<system-mission-time/></periodic-test>`));
  await page.getByLabel("Mission time").fill("175200");
  await page.keyboard.press("Enter");
  const peak = -Math.expm1(-0.0876);
  await expect(ide.stat("Unavailability at 20 years")).toHaveText(peak.toPrecision(4));
  await expect(ide.stat("Mean unavailability")).toHaveText((1 - peak / 0.0876).toPrecision(4));
  const { name, content } = await download(ide, async () => {
    await ide.button("Save Unavailability over time").click();
    await page.getByRole("menuitem", { name: "Save data as CSV" }).click();
  });
  expect(name).toMatch(/^valve - Unavailability over time, mission time 20 years\.csv$/);
  const values = content
    .trim()
    .split("\r\n")
    .slice(1, -2)
    .map((row) => Number(row.split(",")[2]));
  expect(values.filter((value) => value < peak / 100).length).toBeGreaterThanOrEqual(40);

  const rate = `<lognormal-deviate>${floats(1e-5, 3, 0.95)}</lognormal-deviate>`;
  await ide.open("uncertain.xml", openPsa(`<exponential>${rate}<system-mission-time/></exponential>`));
  await expect(ide.stat("Unreliability")).toHaveText(peak.toPrecision(4));
  await expect(page.locator(".stat-note").last()).toHaveText(/^with uncertain values at their mean; 5% to 95%: /);
});

test("saves all cut sets, says what a file shows or leaves out, and compares only like with like", async ({
  ide,
  page,
}) => {
  const [left, right] = ["L", "R"].map((side) => Array.from({ length: 15 }, (_, i) => side + i));
  const events = [...left, ...right].map((name) => `${name} lambda=0.01${name === "L0" ? " repair=1" : ""};`);
  await ide.open(
    "grid.dft",
    `toplevel T; T and Left R; Left or ${left.join(" ")}; R or ${right.join(" ")}; ${events.join("")}`,
  );
  await ide.command("Show: Cuts");
  await expect(page.getByText("225 minimal cut sets; these are the 200 likeliest.")).toBeVisible();
  await expect(page.getByText("These probabilities leave repair out")).toBeVisible();
  const saveCuts = () => download(ide, () => ide.button("Save Cut sets as CSV").click());
  const all = await saveCuts();
  expect([all.name, all.content.trim().split("\r\n").length]).toEqual(["grid - Cut sets by time 1.csv", 228]);
  expect(all.content).toMatch(/\r\n\r\n"?grid: Cut sets by time 1"?\r\n$/);
  await page.getByLabel("Most events").fill("2");
  await page.keyboard.press("Enter");
  expect((await saveCuts()).content).toContain("Those of more than 2 events are left out.");

  await ide.command("Pin this design to compare");
  await expect(page.locator("[data-compared]")).toHaveCount(2);
  await ide.canvas.press("/");
  await page.keyboard.type("Left\n");
  await page.keyboard.press("Escape");
  await page.getByLabel("What if this were the top").check();
  await expect(ide.stat("Unreliability")).toHaveText((-Math.expm1(-0.15)).toPrecision(4));
  await expect(page.locator('[data-compared="unreliability"]:not(.stale)')).toContainText("the same");
  const picture = await download(ide, () => ide.command("Save diagram as SVG"));
  expect(picture.name).toMatch(/^grid - Probability .* 1, if Left is the top\.svg$/);
  expect(picture.content).toMatch(/<text[^>]*>grid: Probability .* 1, if Left is the top</);
});
