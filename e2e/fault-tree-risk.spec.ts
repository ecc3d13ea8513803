import { expect, test } from "./ide.ts";

const TREES = `toplevel Power;
Power or Diesel Battery;
Cooling or Pump Battery;
Diesel prob=0.1;
Pump prob=0.2;
Battery prob=0.01;
`;

test("an event tree is drawn over two fault trees that share an event", async ({ ide, page }) => {
  const part = (name: RegExp) => ide.canvas.getByRole("img", { name });
  const enter = async (label: string, text: string) => {
    await page.getByLabel(label, { exact: true }).fill(text);
    await page.keyboard.press("Enter");
  };
  const pick = async (name: string) => {
    await page.getByRole("dialog").getByRole("combobox").fill(name);
    await page.keyboard.press("Enter");
  };
  page.setDefaultTimeout(10_000);
  await ide.open("plant.dft", TREES);
  await expect(ide.stat("Probability")).toHaveText("0.109");
  await ide.command("Show: Event tree");
  await ide.button("Add an event tree").click();
  await pick("Power");
  await enter("Frequency", "0.5");
  await part(/^Sequence S2/).click();
  await ide.button("Heading").click();
  await pick("Cooling");
  await part(/^Sequence S3, Power fails, Cooling fails/).click();
  await enter("Name", "Melt");
  await enter("Consequence", "damage");

  // The battery counts once: 0.01 + 0.99 · 0.1 · 0.2, where independent trees would give 0.0227.
  await expect(part(/^Sequence Melt/)).toContainText("0.02980.0149damage");
  expect(await ide.visibleText()).toContain("sequence Melt EventTree1 Power Cooling consequence=damage;");
  await expect(page.getByRole("table", { name: "Cut sets of the sequence" })).toContainText(/Diesel, Pump.*Battery/);

  // A button on the chosen path forks it, and deleting the new sequence takes the fork back.
  await part(/^Sequence S1/).click();
  await part(/^Fork this path at Cooling/).click();
  await expect(part(/^Sequence S3, Power works, Cooling fails/)).toContainText("0.1782");
  await page.keyboard.press("Delete");
  await expect(part(/^Sequence S1, Power works$/)).toContainText("0.891");

  await part(/^Heading Cooling/).click();
  await ide.button("Open its fault tree").click();
  await ide.node("Battery").click();
  await enter("Error factor", "3");
  expect(await ide.visibleText()).toContain("Battery prob=battery;");
  await expect(page.locator(".stat")).toContainText(/at their mean; 5% to 95%/);
  await page.getByRole("tab", { name: "Results" }).click();
  await enter("Add a requirement", "unreliability<0.1072");
  // That is the median: 0.1 + 0.9 · 0.008.
  await expect(page.getByText(/holds in (4[7-9]|5[0-2])[.\d]*% of 2,000 samples/)).toBeVisible();

  await page.getByRole("tab", { name: "Event tree" }).click();
  await expect(ide.stat("Frequency of damage")).toHaveText("0.0149");
  await part(/^Sequence Melt/).click();
  const summary = page.getByText(/^5% to 95%: .* of 2,000 samples\.$/);
  await expect(page.getByRole("heading", { name: "Uncertainty of Melt" })).toBeVisible();
  const [low, high] = (/: (\S+) to (\S+)\. /.exec(await summary.innerText()) ?? []).slice(1).map(Number);
  const median = 0.01 * Math.exp(-((Math.log(3) / 1.6448536) ** 2) / 2);
  expect(low / (0.02 + (0.98 * median) / 3)).toBeCloseTo(1, 1);
  expect(high / (0.02 + 0.98 * median * 3)).toBeCloseTo(1, 1);
  await expect(page.getByRole("table", { name: "Shares of the variance" })).toContainText("batterylognormal(0.01,3)");
  await ide.expectAccessible();
});
