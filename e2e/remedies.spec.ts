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
