import { readFileSync } from "node:fs";
import { expect, test } from "./ide.ts";

function example(name: string): string {
  return readFileSync(new URL(`../src/models/confidentiality/examples/${name}.mt`, import.meta.url), "utf8");
}

test("type a leak, step to the difference, repair it, and see the verdict turn", async ({ ide, page }) => {
  await ide.open("leak.mt", "high h : bool;\nlow l : 0..2 = 0;\nl := 1");
  await expect(ide.stat("Verdict")).toHaveText("Secure");
  await ide.editor.click();
  await page.keyboard.press("ControlOrMeta+End");
  await page.keyboard.type("; if h then l := 2");
  await expect(ide.stat("Verdict")).toHaveText("Insecure");
  await expect(page.locator(".headline-notices")).toContainText("and then l become 2, learns that h = 1");
  await expect(page.locator(".monaco-editor .mt-high").first()).toHaveText("h");

  const [first, second] = ["Run 1", "Run 2"].map((name) => page.getByRole("region", { name }));
  await ide.button("Step forward").click();
  await expect(first.locator(".changed")).toHaveText("l 0 → 1");
  await expect(second).toContainText("h: 2 of 2 left");
  await ide.node("step-2-2").click();
  await expect(page.locator(".player-count")).toHaveText("2 / 3");
  await expect(ide.node("step-2-2")).toHaveText("if hyes");
  await ide.button("Difference").click();
  await expect(second).toContainText("h: 1 of 2 left");
  await expect(second.locator(".changed")).toHaveText("l 1 → 2");
  await expect(first).toContainText("The run has ended");
  await expect(ide.node("difference-1")).toHaveText("no more changeh: 1 of 2 left (it is 0)");
  await expect(ide.node("difference-2")).toHaveText("l = 2h: 1 of 2 left (it is 1)");
  const saved = await ide.downloaded(() => ide.button("Save the attack as JSON").click());
  expect(JSON.parse(String(saved))).toMatchObject({ condition: "ssod-1", index: 2, common: [[0], [1]] });
  await ide.expectAccessible();

  await ide.editor.click();
  await page.keyboard.press("ControlOrMeta+End");
  await page.keyboard.type(" else l := 2");
  await expect(ide.stat("Verdict")).toHaveText("Secure");
  await expect(page.getByRole("region", { name: "Trace player" })).toBeHidden();
});

test("a cell of the grid opens its attack, which the graphs show and the user can take over", async ({ ide, page }) => {
  await ide.open("refinement.mt", example("refinement-attack"));
  await expect(ide.button("SSOD under uniform: secure")).toBeVisible();
  await ide.button("SSOD-2 under leftmost: insecure").click();
  await expect(ide.stat("Verdict")).toHaveText("Insecure");
  await expect(page.locator(".monaco-editor .line-numbers", { hasText: "t1" })).toHaveCount(2);

  for (const name of ["Without stuttering", "Determinised"]) {
    await ide.command(`Show: ${name}`);
    await expect(page.locator(".react-flow__node")).toHaveCount(6);
  }
  await page.getByRole("tab", { name: "States" }).click();
  await expect(page.locator(".react-flow__node")).toHaveCount(6);
  for (const run of ["1 now", "2 now"]) await expect(ide.canvas.getByText(run)).toBeInViewport();
  await ide.button("Other states too").click();
  await page.getByRole("button", { name: "Fit the diagram in view" }).click();
  await expect(page.locator(".react-flow__node")).toHaveCount(14);

  await page.getByRole("tab", { name: "Runs" }).click();
  await page.getByRole("tab", { name: "This step" }).click();
  await ide.button("Step forward").click();
  await page.getByRole("region", { name: "Run 1" }).getByRole("button", { name: "Take over" }).click();
  await ide.button(/^Thread 2/).click();
  await expect(page.locator(".player-step")).toHaveText("Step 2: thread 2 runs line 14 and sets l1 = 1.");
  await page.getByRole("textbox", { name: "h", exact: true }).fill("1");
  await page.keyboard.press("Enter");
  await expect(page.getByRole("region", { name: "Your run" })).toContainText("h = 1");
});

test("an example opens on its attack, and a run by hand gives a secret away bit by bit", async ({ ide, page }) => {
  await page.goto("./");
  await page.getByRole("searchbox", { name: "Search the models" }).fill("Timing leak");
  await page.getByRole("region", { name: "Examples" }).getByRole("button", { name: "Timing leak" }).click();
  await expect(ide.canvas.getByText("First difference")).toBeInViewport();
  await ide.node("step-2-3").click();
  await expect(page.locator(".player-step")).toContainText("Run 1 waits for run 2");
  await expect(page.getByRole("region", { name: "Run 2" })).toContainText("The turn of t1 is over.");

  await ide.command("New multi-threaded program");
  await expect(page.locator(".editor:focus-within, .canvas:focus")).toBeVisible();
  await expect(page.getByText("No problems")).toBeVisible();
  await ide.setText("high pin : 0..3;\nlow n : 0..3 = 0;\nwhile n < pin do n := n + 1");
  await expect(ide.stat("Verdict")).toHaveText("Insecure");
  await ide.command("Be the scheduler");
  await page.getByRole("textbox", { name: "pin", exact: true }).fill("2");
  await page.keyboard.press("Enter");
  for (const left of [4, 3, 3, 2, 1]) {
    await ide.button(/^Thread 0/).click();
    await expect(page.getByRole("region", { name: "Your run" })).toContainText(`pin: ${left} of 4 left`);
  }
});

test("a loop goes round, and a run-time error comes with its run", async ({ ide, page }) => {
  await ide.open("loop.mt", example("termination-leak"));
  await expect(ide.stat("Verdict")).toHaveText("Insecure");
  await ide.button("Last step").click();
  await expect(page.locator(".player-step")).toContainText("back to step 3, for ever");
  await ide.button("Step forward").click();
  await expect(page.locator(".player-count")).toHaveText("3 / 6");

  await ide.setText("high h : 0..1 = 1;\nlow l : 0..3 = 0;\nh := 0 ||\nl := 2 / h");
  await expect(page.locator(".headline-notices")).toContainText("Division by zero, after 1 step");
  await ide.button("Error").click();
  await expect(page.getByRole("region", { name: "Run to the error" })).toContainText("l := 2 / hdivision by zero");
  await expect(ide.node("step-1-2")).toHaveText("l := 2 / hfails");
});

test("a structure is edited on the canvas", async ({ ide, page }) => {
  await ide.open("drawn.mt", example("drawn-structure"));
  await expect(ide.stat("Verdict")).toHaveText("Insecure");
  await ide.connect("retry", "done");
  await ide.node("retry").click();
  await ide.button("Remove the edge to poll").click();
  await expect(ide.stat("Verdict")).toHaveText("Secure");
  await ide.node("work").click();
  await page.keyboard.press("s");
  await expect(ide.node("s0")).toBeVisible();
  await expect(ide.stat("Verdict")).toHaveText("Insecure");
  await page.keyboard.press("ControlOrMeta+Z");
  await expect(ide.stat("Verdict")).toHaveText("Secure");
  await ide.expectAccessible();
});
