import { expect, test } from "./ide.ts";
import { openTrace, TRACES } from "./traces.ts";

test("no kind's screen has a grave finding, with its player open", async ({ ide }) => {
  for (const trace of TRACES) {
    await test.step(trace.example, async () => {
      await openTrace(ide, trace);
      await ide.showText();
      await expect(ide.editor).toBeVisible();
      await ide.expectAccessible();
    });
  }
});

test("the workspace's dialogs have no grave finding, and the tour runs by keyboard", async ({ ide, page }) => {
  await page.goto("./");
  await expect(ide.editor).toBeVisible();
  await ide.button("Take the tour").press("Enter");
  const tour = page.getByRole("dialog", { name: "Tour" });
  await expect(ide.button("Next")).toBeFocused();
  await page.keyboard.press("Enter");
  await expect(tour).toContainText("2 of 6");
  await ide.setText("toplevel A;\nA lambda=4;");
  await expect(ide.stat("MTTF")).toHaveText("0.25");
  await ide.expectAccessible();
  await ide.button("Skip the tour").click();
  await expect(tour).toHaveCount(0);

  const dialogs = {
    "Earlier versions": ".differences ins",
    "Share a link": ".copy-field",
    "Language reference": ".reference table",
    "Rename the model": "form",
  };
  for (const [command, content] of Object.entries(dialogs)) {
    await ide.command(command);
    await expect(page.getByRole("dialog").locator(content).first()).toBeVisible();
    await ide.expectAccessible();
    await page.keyboard.press("Escape");
    await expect(page.getByRole("dialog")).toHaveCount(0);
  }
});
