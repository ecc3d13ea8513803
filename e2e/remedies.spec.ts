import { readFileSync } from "node:fs";
import { expect, test } from "./ide.ts";

/** 129³ initial valuations are just more than the explicit engine tries. */
const WIDE =
  "precision 7; attr a, b, c; location s; initial s when a = 1 & b = 1 & c = 1; edge s -> s; property p = AG(a);";

const SET_TWICE = `fdctmc
label "target" = s=3;
module m
  fdelay giveUp = 2;
  s : [0..3] init 0;
  [] s=0 -> 1 : (s'=1) + 1 : (s'=2);
  [] s=1 | s=2 --giveUp-> (s'=3);
endmodule
rewards true : 1; endrewards`;

test("a limit offers another engine, or more room", async ({ ide, page }) => {
  await ide.open("wide.fpg", WIDE);
  const notice = page.locator(".headline-notices .notice");
  for (const remedy of ["Use the symbolic engine", "Allow 8,000,000 states"]) {
    await ide.button("Method").click();
    await page.getByLabel("Engine").selectOption("explicit");
    await page.keyboard.press("Escape");
    await expect(notice.locator("p")).toHaveText(
      "State limit: the model has more than 2,000,000 initial valuations to try.",
    );
    await ide.button(remedy).click();
    await expect(notice).toBeHidden();
    await expect(ide.stat("Degree of p")).toHaveText("1");
  }
  await expect(ide.stat("Reachable states")).toHaveText("1");
});

test("a timeout that cannot be tuned can be left as it is", async ({ ide, page }) => {
  await ide.open("twice.sm", SET_TWICE);
  await expect(page.locator(".headline-notices .notice")).toContainText("or do not tune it.");
  await expect(page.locator(".workbench")).not.toContainText("--delay");
  await ide.button("Do not tune giveUp").click();
  await expect(page.getByRole("checkbox", { name: "Tune" })).not.toBeChecked();
  await expect(page.locator(".headline-notices .notice")).toBeHidden();
  await expect(ide.stat("Expected cost")).toHaveText("2.5");
});

test("a fault tree's dead ends offer their way out, and move no tab", async ({ ide, page }) => {
  const notices = page.locator(".headline-notices");
  const tabs = page.getByRole("tablist", { name: "Results" });
  await ide.open("typo.dft", "param x = 0.5; toplevel T; T and Pump Valv; Pump lambda=x-1; Valve lambda=1;");
  await expect(notices).toContainText("is not defined");
  const place = await tabs.boundingBox();
  await ide.button('Change to "Valve"').click();
  await ide.button("Show the parameters").click();
  await page.getByRole("textbox", { name: /^(Value of )?x$/ }).fill("2");
  await page.keyboard.press("Enter");
  await expect(ide.stat("MTTF")).toHaveText("1.5");
  await expect(notices).toBeHidden();
  expect((await tabs.boundingBox())?.y).toBe(place?.y);

  await ide.button("Method").click();
  await page.getByLabel("Semantics").selectOption("coral");
  await page.keyboard.press("Escape");
  await ide.setText("toplevel T; T and A B; A lambda=1; B lambda=1; Load rdep=2 A B;");
  await ide.button("Use the semantics storm").click();
  await expect(notices).toBeHidden();
  await expect(ide.stat("MTTF")).toHaveText("1.25");
});

test("a cut sequence is chosen while its run is played, on a canvas of half the window", async ({ ide, page }) => {
  await page.goto("./");
  await page.getByRole("tab", { name: "Cuts" }).click();
  await ide.button("Sequences").click();
  await ide.button("MotorA → MotorB").click();
  const chosen = page.locator(".cut-list tr[aria-current]");
  await expect(chosen).toContainText("MotorA → MotorB");
  await ide.showText();
  await expect(ide.editor).toBeVisible();
  await expect.poll(async () => (await ide.canvas.boundingBox())?.height).toBeGreaterThanOrEqual(360);
  await page
    .locator(".dock")
    .getByRole("button", { name: /^Switch/ })
    .click();
  await expect(chosen).toBeHidden();
});

test("the map's long-run threshold is an entry of the list of requirements", async ({ ide, page }) => {
  // Down for x / (x + 1) of the time in the long run, and with probability 0.43 at time 1.
  await ide.open("unit.dft", "param x = 1; toplevel A; A lambda=x repair=1;");
  await ide.command("Show: Regions");
  await page.getByLabel("Require", { exact: true }).selectOption("unavailability");
  await page.getByRole("textbox", { name: "Threshold" }).fill("0.45");
  await page.keyboard.press("Enter");
  await expect(page.locator(".badges")).toContainText("unavailability < 0.45 in the long run: not met");
  await expect(page.getByLabel("The point tried")).toContainText("proved not to meet it");
  await page.getByRole("textbox", { name: "Requirement 1" }).fill("unavailability < 0.7 in the long run");
  await page.keyboard.press("Enter");
  await expect(page.getByLabel("The point tried")).toContainText("proved to meet it");
});

test("a secure program says under which scheduler it leaks, and shows it", async ({ ide }) => {
  await ide.open("timing.mt", readFileSync("src/models/confidentiality/examples/timing-leak.mt"));
  await expect(ide.stat("Verdict")).toHaveText("Secure");
  await ide.button("Show the attack under round-robin").click();
  await expect(ide.stat("Verdict")).toHaveText("Insecure");
  await expect(ide.canvas).toContainText("First difference");
});
