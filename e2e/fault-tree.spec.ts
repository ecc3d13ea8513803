import { expect, test } from "./ide.ts";

const SPARES = `// Two lines that share a spare.
toplevel Plant;
Plant and Left Right;
Left csp A Spare;
Right csp B Spare;
A lambda=1 dorm=0;
B lambda=1 dorm=0;
Spare lambda=1 dorm=0;
`;

test("a tree is drawn, checked, edited in both views, undone, played and found again", async ({ ide, page }) => {
  await ide.open("drawn.dft", "");
  await ide.canvas.click();
  for (const key of ["a", "e", "Enter", "F2"]) await page.keyboard.press(key);
  await page.keyboard.type("Valve\n");
  await page.getByLabel("Failure rate").fill("2");
  await page.getByLabel("Failure rate").press("Enter");
  // An AND of rates 1 and 2.
  await expect(ide.stat("MTTF")).toHaveText((1 + 1 / 2 - 1 / 3).toPrecision(4));
  await expect(ide.stat("Unreliability")).toHaveText(((1 - Math.exp(-1)) * (1 - Math.exp(-2))).toPrecision(4));
  await expect(ide.node("Valve")).toContainText((1 - Math.exp(-2)).toPrecision(3));

  const drawn = await ide.visibleText();
  await ide.setText(drawn.replace(" and ", " or "));
  await expect(ide.stat("MTTF")).toHaveText("0.3333");
  await ide.button("Add basic event").dragTo(ide.node("G1"));
  await expect(ide.stat("MTTF")).toHaveText("0.2");

  await ide.editor.click();
  await page.keyboard.press("ControlOrMeta+Z");
  await expect(ide.stat("MTTF")).toHaveText("0.3333");
  await ide.canvas.focus();
  await page.keyboard.press("ControlOrMeta+Z");
  await expect.poll(() => ide.visibleText()).toBe(drawn);

  await ide.button("Play the tree").click();
  await ide.node("Valve").click();
  await expect(ide.node("Valve")).toContainText("failed");
  await expect(ide.stat("Remaining MTTF")).toHaveText("1");
  await ide.node("E1").click();
  await expect(ide.node("G1")).toContainText("failed");
  await ide.button("Step back").click();

  await page.reload();
  await expect(ide.stat("Remaining MTTF")).toHaveText("1");
  await expect.poll(() => ide.visibleText()).toBe(drawn);
});

test("gestures keep comments, and an edge that would break the tree is refused", async ({ ide, page }) => {
  await ide.open("spares.dft", SPARES);
  await ide.connect("Left", "Plant");
  await expect(page.getByRole("alert").filter({ hasText: /cycle/ })).toBeVisible();
  await ide.node("Right").click();
  await page.keyboard.press("Alt+ArrowLeft");
  await expect.poll(() => ide.visibleText()).toBe(SPARES.replace("Left Right", "Right Left"));

  await ide.node("Plant").click();
  await page.keyboard.press("x");
  await expect(ide.node("A")).toBeHidden();
  await page.keyboard.press("/");
  await page.keyboard.type("spa");
  await expect(ide.node("Spare")).toHaveClass(/chosen/);
  await page.keyboard.press("Escape");

  await ide.node("Left").click();
  await page.keyboard.press("ControlOrMeta+C");
  await ide.node("Plant").click();
  await page.keyboard.press("ControlOrMeta+V");
  await expect(ide.node("Left2")).toBeVisible();
  await page.keyboard.press("Delete");
  await expect.poll(() => ide.visibleText()).toBe(SPARES.replace("Left Right", "Right Left"));
  await ide.expectAccessible();
});

test("a mistake is marked in both views, and the editor helps to mend it", async ({ ide, page }) => {
  await ide.open("spares.dft", SPARES);
  await expect(ide.stat("MTTF")).toHaveText("2");
  await ide.setText(SPARES.replace("A Spare", "A Spere"));
  await expect(page.locator(".status-bar")).toContainText('did you mean "Spare"');
  await expect(page.locator(".squiggly-error")).toBeVisible();
  await expect(ide.node("Spere")).toHaveAccessibleName(/not defined/);
  await expect(page.locator(".stat.stale")).toHaveCount(2);

  await ide.button("1 error").click();
  await page.getByRole("list", { name: "Problems" }).getByRole("button").first().click();
  await page.keyboard.type("Spa");
  await expect(page.locator(".suggest-widget .focused")).toContainText("Spare");
  await page.keyboard.press("Tab");
  await expect(ide.stat("MTTF")).toHaveText("2");

  await page.keyboard.press("F12");
  await expect(page.locator(".active-line-number")).toHaveText("8");
  await page.keyboard.press("F2");
  await page.locator(".rename-input").fill("Reserve pump");
  await page.keyboard.press("Enter");
  await expect(ide.node("Reserve pump")).toBeVisible();
  await expect(ide.stat("MTTF")).toHaveText("2");
});

test("the user settles a race", async ({ ide, page }) => {
  await ide.open("race.dft", "toplevel T; T pand A B; D fdep S A B; A lambda=0; B lambda=0; S lambda=1;");
  await expect(ide.stat("Unreliability")).toHaveText(`0 to ${(1 - Math.exp(-1)).toPrecision(4)}`);
  await ide.button("Play the tree").click();
  await ide.node("S").click();
  await page.locator(".choices").getByRole("button", { name: /\bB\b/ }).click();
  await expect(ide.node("T")).toContainText("failsafe");

  await ide.button("Method").click();
  await page.getByLabel("Semantics", { exact: true }).selectOption("coral");
  await page.keyboard.press("Escape");
  for (const name of ["A", "B", "T"]) await ide.button(`${name} signals its failure`).click();
  await expect(ide.node("T")).toContainText("failed");
});

test("long work can be stopped, and a newer edit takes over", async ({ ide, page }) => {
  // Every event feeds two priority gates, so no reduction splits this tree.
  const count = 40;
  const indices = Array.from({ length: count }, (_, index) => index);
  const gates = indices.map(
    (i) => `P${i} pand E${i} E${(i + 1) % count} E${(i + 7) % count}; E${i} lambda=${1 + i / 100};`,
  );
  await ide.open("hard.dft", `toplevel T; T vot5 ${indices.map((i) => `P${i}`).join(" ")};\n${gates.join("\n")}`);
  await expect(ide.stat("Unreliability")).toContainText(" to ");
  await ide.button("Stop").click();
  await expect(ide.button("Resume")).toBeVisible();
  await ide.setText("toplevel A; A lambda=4;");
  await expect(ide.stat("MTTF")).toHaveText("0.25");
  await expect(page.locator(".status-bar")).not.toContainText("Stop");
});
