import { readFileSync } from "node:fs";
import { expect, type Ide, test } from "./ide.ts";

function openExample(ide: Ide, name: string) {
  return ide.open(name, readFileSync(`src/models/fuzzy/examples/${name}`));
}

async function enter(ide: Ide, label: string, text: string) {
  const field = ide.page.getByRole("textbox", { name: label, exact: true });
  await field.fill(text);
  await field.press("Enter");
}

const tab = (ide: Ide, name: string) => ide.page.getByRole("tab", { name }).click();

test("draw a graph, add a property, and step through its counterexample", async ({ ide, page }) => {
  await ide.open("tank.fpg", "");
  await ide.button("Add location").click();
  await ide.button("Add location").click();
  await tab(ide, "Declarations");
  await ide.button("Add an attribute").click();
  await enter(ide, "Name of x1", "level");
  await enter(ide, "Value of level", "1");
  await ide.connect("s1", "s2");
  await enter(ide, "Guard", "0.75");
  await enter(ide, "Updates", "level := lvl / 8");
  await expect(page.getByText('Unknown name "lvl"')).toBeVisible();
  await enter(ide, "Updates", "level := level / 8");
  await tab(ide, "Properties");
  await enter(ide, "Add a property", "AG(level)");

  // The level falls to 1/8 by a step of degree 3/4, so the property holds to max(1 - 3/4, 1/8).
  await expect(ide.stat("Degree of property1")).toHaveText("1/4");
  await expect(ide.node("s2")).toContainText("dead end");
  await ide.node("s2").click();
  await page.keyboard.press("l");
  await expect(ide.node("s2")).not.toContainText("dead end");

  await ide.button("Play the counterexample").click();
  const step = page.locator(".player-step");
  await expect(step).toHaveText("Starts in s1, to degree 1.");
  await ide.button("Step forward").click();
  await expect(step).toHaveText("s1 → s2, to degree 3/4: level = 1/8. The degree of this step limits the trace.");
  await expect(ide.canvas).toContainText("limit");
  await ide.expectAccessible();
});

test("shade by a part of a formula, step through a fixpoint, and edit a state", async ({ ide, page }) => {
  await openExample(ide, "small-Kripke-structure.fpg");
  await expect(ide.stat("Degree of can_work")).toHaveText("3/4");
  await page
    .getByRole("group", { name: "Shade the nodes by" })
    .getByRole("button", { name: "busy", exact: true })
    .click();
  await expect(ide.node("limp")).toHaveAttribute("aria-label", /, 1\/8$/);

  await ide.button("EF(busy)").click();
  await tab(ide, "Unfolded");
  await ide.button("Step through the rounds").click();
  for (let round = 0; round < 3; round++) await ide.button("Next round").click();
  await expect(ide.node("0")).toContainText("3/8 → 3/4");

  await tab(ide, "Graph");
  await ide.node("haul").click();
  await enter(ide, "busy", "0.5");
  await expect(ide.stat("Degree of can_work")).toHaveText("1/2");
});

test("the flip-flop's hazard shows in the waveforms, with either engine", async ({ ide, page }) => {
  await openExample(ide, "D-flip-flop.fpg");
  await ide.button("Method").click();
  await page.getByLabel("Engine").selectOption("symbolic");
  await page.keyboard.press("Escape");
  await expect(ide.stat("BDD nodes")).toBeVisible();
  await expect(ide.stat("Degree of settles")).toHaveText("0");
  await ide.button("Play the counterexample").click();
  await ide.button("Loop").click();
  for (let step = 0; step < 4; step++) await page.keyboard.press(".");
  await expect(page.locator(".player-step")).toContainText(/low → low, to degree 1: Q = 0,.*in the loop/);
  await tab(ide, "Waveforms");
  await expect(page.getByRole("region", { name: "Waveforms" })).toContainText("loop");
});

test("sweep a constant, adopt a value, and run by hand", async ({ ide, page }) => {
  await openExample(ide, "JK-flip-flop.fpg");
  await expect(ide.stat("Degree of sets")).toHaveText("0");
  await tab(ide, "Sweep");
  await enter(ide, "By", "1");
  const chart = page.locator(".chart:not(.stale)").getByRole("slider", { name: "Degree of sets against LUKASIEWICZ" });
  await expect(chart).toHaveAttribute("aria-valuemax", "1");
  await chart.press("End");
  await chart.press("Enter");
  await expect(ide.stat("Degree of sets")).toHaveText("1");

  await ide.button("Run by hand").click();
  for (const [name, value] of Object.entries({ J: "1", K: "0", Q: "0", Qbar: "1" })) await enter(ide, name, value);
  await page.getByRole("button", { name: "→ clocked" }).click();
  await expect(page.locator(".player-step")).toHaveText("clocked → clocked, to degree 1: Q = 1.");
  await ide.expectAccessible();
});
