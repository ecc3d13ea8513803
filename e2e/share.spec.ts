import type { Page } from "@playwright/test";
import { expect, Ide, test } from "./ide.ts";
import { openTrace, TRACES } from "./traces.ts";

const PHONE = { viewport: { width: 390, height: 760 }, isMobile: true, hasTouch: true };

async function shareLink(ide: Ide) {
  await ide.command("Share a link");
  return ide.page.getByRole("textbox", { name: "Link", exact: true }).inputValue();
}

const step = (page: Page) => page.locator(".player-step");

for (const trace of TRACES) {
  test(`a link to a step of "${trace.example}" opens on a phone with a fresh profile`, async ({
    ide,
    page,
    browser,
  }) => {
    await openTrace(ide, trace);
    const first = await step(page).innerText();
    await ide.button("Step forward").click();
    await expect(page.locator(".player-count")).toHaveText(/^1 \//);
    await expect(step(page)).not.toHaveText(first);
    const second = (await step(page).textContent()) ?? "";
    const link = await shareLink(ide);

    const phone = await browser.newPage(PHONE);
    await phone.goto(link);
    await expect(step(phone)).toHaveText(second);
    expect(await phone.evaluate(() => document.querySelector(".header")?.scrollWidth)).toBeLessThanOrEqual(390);
    await phone.getByRole("button", { name: "Step back" }).tap();
    await expect(step(phone)).toHaveText(first);
    await phone.close();
  });
}

test("a link is a new document with the query and selection; cut off, it says so; embedded, it is live", async ({
  ide,
  page,
}) => {
  await ide.open("lamp.dft", "toplevel Lamp;\nLamp lambda=2;\n");
  await page.getByLabel("Mission time").fill("3");
  await ide.node("Lamp").click();
  const link = await shareLink(ide);
  const html = await page.getByRole("textbox", { name: "Live in a course page" }).inputValue();
  await page.keyboard.press("Escape");
  await ide.setText("toplevel Lamp;\nLamp lambda=4;\n");

  await page.goto(link.slice(0, -10));
  await expect(page.locator(".toast")).toContainText("This link is cut off");
  await expect(ide.stat("MTTF")).toHaveText("0.25");
  await page.goto(`${link}&other=1`);
  await expect(ide.stat("Unreliability at 3")).toHaveText((1 - Math.exp(-6)).toFixed(4));
  await expect(page.getByRole("region", { name: "Inspector" }).getByLabel("Name")).toHaveValue("Lamp");
  expect(new URL(page.url()).hash).toBe("#other=1");
  await ide.button("lamp.dft").click();
  await expect(ide.stat("MTTF")).toHaveText("0.25");

  await page.goto("licences.txt");
  await page.setContent(html);
  const frame = page.frameLocator("iframe");
  await expect(frame.locator(".stat-value").first()).toHaveText("0.5");
  await expect(frame.getByRole("navigation", { name: "Models" })).toHaveCount(0);
  await frame.getByLabel("Mission time").fill("1");
  const [full] = await Promise.all([page.context().waitForEvent("page"), frame.getByText("Open in Faultline").click()]);
  await expect(new Ide(full).stat("Unreliability at 1")).toHaveText((1 - Math.exp(-2)).toFixed(4));
});
