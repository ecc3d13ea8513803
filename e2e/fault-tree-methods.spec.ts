import { readFileSync } from "node:fs";
import { expect, type Ide, test } from "./ide.ts";

const CPS = readFileSync("src/models/fault-tree/examples/cascaded-PAND-system.dft", "utf8");
const BIKE = `toplevel Bike;
Bike or Front Back;
Front wsp W1 Spare;
Back wsp W2 Spare;
W1 lambda=1 dorm=1;
W2 lambda=1 dorm=1;
Spare lambda=1 dorm=0;`;

const showTab = (ide: Ide, name: string) => ide.page.getByRole("tab", { name, exact: true }).click();

test("steps through the aggregation of the cascaded PAND system", async ({ ide, page }) => {
  await ide.open("cps.dft", CPS);
  await showTab(ide, "Markov model");
  await ide.button("Element").click();
  await expect(ide.canvas).toContainText(/\w+!/);

  await ide.button("Aggregation").click();
  const sizes = page.getByLabel("Sizes of this step");
  const sentence = page.locator(".player-step");
  await expect(page.getByLabel("The whole aggregation")).toContainText("17 steps");
  const sentences = [await sentence.innerText()];
  for (let step = 1; step < 17; step++) {
    await ide.button("Step forward").click();
    await expect(page.locator(".player-count")).toHaveText(`${step} / 16`);
    const [composed, minimised] = (await sizes.locator("strong").allInnerTexts()).map(Number);
    expect(minimised).toBeLessThanOrEqual(composed);
    expect(composed).toBeLessThanOrEqual(113);
    sentences.push(await sentence.innerText());
  }
  // Two of the three equal AND subtrees take four steps each that only rename.
  expect(sentences.filter((text) => text.includes("only renames"))).toHaveLength(8);
  // Nine counts of the eight events that must fail first, four of the last gate's, failed, and failsafe.
  await expect(sizes).toContainText("minimised 38");
  await expect(ide.canvas).toContainText("The final chain");
  await ide.expectAccessible();
});

test("turns reductions off in the whole chain, and tells where the semantics differ", async ({ ide, page }) => {
  await ide.open("trio.dft", "toplevel T; T and A B C; A lambda=1; B lambda=1; C lambda=1;");
  await showTab(ide, "Markov model");
  await expect(page.getByLabel("Size of the chain")).toHaveText("4 states");
  await page.getByLabel("Symmetry").uncheck();
  await expect(page.getByLabel("Size of the chain")).toHaveText("8 states");

  await ide.open("spare.dft", "toplevel T; T wsp A B; A lambda=1; B lambda=1;");
  await expect(ide.stat("MTTF")).toHaveText("1.5");
  await ide.button("Method").click();
  await expect(page.getByLabel("The other semantics")).toContainText("Semantics coral differs: MTTF 2,");
  await ide.button("Switch to coral").click();
  await expect(ide.stat("MTTF")).toHaveText("2");
});

test("finds from the map a rate that meets a requirement", async ({ ide, page, context }) => {
  await context.grantPermissions(["clipboard-read", "clipboard-write"]);
  await ide.open("bike.dft", BIKE);
  await ide.node("W1").click();
  await ide.button("Make the rate a parameter").click();
  await expect.poll(() => ide.visibleText()).toContain("param w1 = 1;");
  await expect(ide.stat("MTTF")).toHaveText("1");
  await page.getByLabel("Number to leave open").selectOption("Spare: rate 1");
  await ide.button("Make it a parameter").click();
  await expect(page.getByLabel("The function").locator("math")).toHaveCount(2);
  await expect(page.getByRole("table", { name: "Sensitivity" }).locator("tbody tr").first()).toContainText("w1-0.375%");
  await ide.button("Copy as LaTeX").click();
  expect(await page.evaluate(() => navigator.clipboard.readText())).toMatch(/^\\frac\{.*\\textit\{w1\}/);

  await showTab(ide, "Regions");
  await page.getByLabel("Threshold").fill("1.4");
  await page.keyboard.press("Enter");
  await expect(page.locator(".badges")).toContainText("mttf > 1.4: not met");
  const tried = page.getByLabel("The point tried");
  await expect(tried).toHaveText("spare = 1, w1 = 1: proved not to meet it");
  const map = page.getByRole("slider", { name: "Map of the regions" });
  const { height } = await map.boundingBox();
  await map.click({ position: { x: 45, y: height - 40 } });
  await expect(tried).toContainText("proved to meet it");
  await expect.poll(async () => Number(await ide.stat("MTTF").innerText())).toBeGreaterThan(1.4);
  await expect(page.locator(".badges")).toContainText("mttf > 1.4: met");
  expect(await ide.visibleText()).toContain("param w1 = 1;");
  const [, found] = /w1 = ([\d.]+)/.exec(await tried.innerText());
  await ide.button("Write it to the file").click();
  await expect.poll(() => ide.visibleText()).toContain(`param w1 = ${found};`);
  await map.focus();
  for (let press = 0; press < 15; press++) await page.keyboard.press("ArrowUp");
  const [, spare, rate] = /spare = ([\d.]+), w1 = ([\d.]+)/.exec(await tried.innerText());
  await ide.button("Write to the file").click();
  await expect.poll(() => ide.visibleText()).toContain(`param w1 = ${rate};\nparam "spare" = ${spare};`);
  await page.getByRole("slider", { name: "spare" }).press("End");
  await expect(tried).toContainText("proved not to meet it");
  await ide.expectAccessible();
});

test("the sliders work where the function is too large", async ({ ide, page }) => {
  await ide.open("long.dft", "param x; toplevel T; T or A B; A lambda=x^40 phases=30; B lambda=1;");
  await showTab(ide, "Parameters");
  await expect(page.getByText("Function limit")).toBeVisible();
  await page.getByRole("textbox", { name: "Value of x" }).fill("1.1");
  const rate = 1.1 ** 40;
  await expect(ide.stat("MTTF")).toHaveText((1 - (rate / (rate + 1)) ** 30).toPrecision(4));
  await expect(page.getByText("estimated by differences")).toBeVisible();
  await page.getByRole("slider", { name: "x", exact: true }).press("Home");
  await expect(ide.stat("MTTF")).toHaveText("1");
});
