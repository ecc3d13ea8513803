import { readFileSync } from "node:fs";
import { expect, type Ide, test } from "./ide.ts";

const example = (name: string): string => readFileSync(`src/models/fdctmc/examples/${name}.sm`, "utf8");

async function fill(ide: Ide, label: string, value: string): Promise<void> {
  const field = ide.page.getByRole("region", { name: "Inspector" }).getByLabel(label, { exact: true });
  await field.fill(value);
  await field.press("Enter");
}

/** The closed form for two hops, each delivered at rate 1 and lost at rate 1/4, with a cost of 1 for each resend. */
function retransmissionCost(delay: number): number {
  const x = 1.25 * delay;
  const success = 0.64 * (1 - (1 + x) * Math.exp(-x));
  const time = delay - (0.64 * (x - 2 + (2 + x) * Math.exp(-x))) / 1.25;
  return (time + 1 - success) / success;
}

const LEAST_COST = Math.min(...Array.from({ length: 5000 }, (_, i) => retransmissionCost(1 + i / 1000)));
const shown = (cost: number): string => String(Number(cost.toPrecision(6)));

test("a retransmission model is drawn, and its best timeout is applied and undone", async ({ ide, page }) => {
  await ide.open("drawn.sm", "");
  await ide.canvas.focus();
  for (const key of ["s", "r", "r", "t", "s"]) await page.keyboard.press(key);
  for (const source of ["s=0", "s=1"]) {
    await ide.connect(source, "s=3");
    await fill(ide, "Rate", "0.25");
  }
  await expect(ide.stat("Expected cost")).toHaveText("∞");
  await expect(ide.node("s=3")).toHaveAccessibleName(/at fault/);
  await ide.button("Timeout").click();
  for (const source of ["s=3", "s=1", "s=0"]) await ide.connect(source, "s=0");
  await fill(ide, "Impulse cost", "1");

  await expect(ide.stat("Expected cost")).toHaveText(shown(retransmissionCost(1)));
  await expect(ide.stat("Best cost")).toHaveText(shown(LEAST_COST));
  await expect(ide.canvas.locator("text", { hasText: "best 2.811" })).toHaveCount(3);
  await ide.button("Apply the best timeouts").click();
  await expect(ide.stat("Expected cost")).toHaveText(shown(LEAST_COST));
  await expect(ide.button("The timeouts are at their best")).toBeDisabled();
  await page.keyboard.press("ControlOrMeta+Z");
  await expect(ide.stat("Expected cost")).toHaveText(shown(retransmissionCost(1)));
  await ide.expectAccessible();
});

test("the slider moves the delay, the rounds are listed, and a run counts its clock down", async ({ ide, page }) => {
  await ide.open("retransmission.sm", example("retransmission"));
  await page.getByRole("slider", { name: "Move the delay of timeout" }).press("End");
  const delay = Number(await page.getByLabel("Delay", { exact: true }).inputValue());
  expect(delay).toBeGreaterThan(10);
  await expect(ide.stat("Expected cost")).toHaveText(shown(retransmissionCost(delay)));
  await page.keyboard.press("ControlOrMeta+Z");
  await ide.command("Show: Rounds");
  await expect(page.getByRole("table", { name: "Rounds of policy iteration" }).getByRole("row").last()).toContainText(
    "2.81133",
  );

  await ide.button("Play a run").click();
  const player = page.getByRole("region", { name: "Trace player" });
  await player.getByRole("button", { name: /^lost/ }).click();
  await expect(ide.node("s=2")).toHaveAccessibleName(/now/);
  await expect.poll(async () => Number(await player.getByRole("progressbar").getAttribute("value"))).toBeLessThan(1);
  await player.getByRole("button", { name: /^◷ timeout/ }).click();
  await expect(player).toContainText("At 1.5, timeout fires and leads to sending, which costs 1.");
  await expect(player).toContainText("Cost 2.5");
  await ide.expectAccessible();
});

test("a breach marks its states and names the cure, and modules show their shared action", async ({ ide, page }) => {
  await ide.open("free.sm", example("retransmission").replace("  true : 1; ", "  s<2 : 1; "));
  await expect(ide.node("s=2")).toHaveAccessibleName(/at fault/);
  await expect(page.getByRole("region", { name: "About the results" })).toContainText(/cost rate 0.*bound the delay/);
  await page.getByLabel("To", { exact: true }).fill("20");
  await page.keyboard.press("Enter");
  await expect(ide.stat("Best cost")).toHaveText(/\d/);
  await expect(ide.node("s=2")).not.toHaveAccessibleName(/at fault/);

  await ide.open("bobs.sm", example("alice-and-the-Bobs"));
  await expect(ide.stat("Best cost")).toHaveText("5.0394");
  await expect(ide.canvas).toContainText("second, a copy of first");
  await expect(ide.canvas).toContainText("⇄ restart");
  await page.getByRole("tab", { name: "Reachable states" }).click();
  await expect(ide.canvas).toContainText(/states of 32/);
});
