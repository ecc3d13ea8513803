import { expect, test } from "./ide.ts";

const FENCE = "```";
const OWN_LESSON = `<!-- faultline-lesson 1 -->
# <i>Twins</i>

<img src=x onerror="document.title='hacked'"> and [a link](javascript:alert(1)).

${FENCE}dft title=twins.dft
toplevel T; T or A B; A lambda=1; B lambda=1;
${FENCE}

${FENCE}check
require: mttf >= 1.5
edit: T
gates: and or
${FENCE}
`;

test("an exercise says why an attempt fails, and remembers that it was solved", async ({ page, ide }) => {
  await page.goto("./");
  await ide.button("Gates and cut sets").click();
  await expect(ide.node("Lamps")).toBeVisible();
  const card = page.getByRole("region", { name: "cooling.dft" });
  await card.getByRole("button", { name: "Try it" }).click();
  await expect(card).toContainText("It fails when only Pump1 fails");
  await card.getByText("A run of your tree").click();
  await ide.button("Show it on the model").click();
  await expect(page.locator(".player")).toContainText("Pump1");
  await ide.button("Hint").click();
  await expect(card).toContainText("A tree counts failures");
  await ide.expectAccessible();

  await ide.setText(
    (await ide.downloaded(() => ide.button("Save to hand in").click())).toString().replace("Pumps or", "Pumps 2of3"),
  );
  await expect(card.getByText("Solved")).toBeVisible();
  await page.reload();
  await expect(card.locator("[data-status=met]")).toHaveCount(2);
  await ide.button("Next lesson").click();
  await expect(ide.node("Blackout")).toBeVisible();
  await ide.button("Close the lesson").click();
  await page.getByRole("button", { name: "Gates and cut sets done" }).click();
  await card.getByRole("button", { name: "Show" }).click();
  await expect(card.locator("[data-status=met]")).toHaveCount(2);
});

test("a teacher's lesson opens by file and by link, and its HTML stays text", async ({ page, ide, browser }) => {
  await page.goto("./");
  const [chooser] = await Promise.all([page.waitForEvent("filechooser"), ide.button("Open a lesson file").click()]);
  await chooser.setFiles({ name: "twins.md", mimeType: "text/markdown", buffer: Buffer.from(OWN_LESSON) });
  await ide.button("Actions for this lesson").click();
  await page.getByRole("menuitem", { name: "Share this lesson by link" }).click();
  const link = await page.getByRole("textbox", { name: "Link" }).inputValue();

  const student = await (await browser.newContext()).newPage();
  await student.goto(link);
  const lesson = student.getByRole("complementary", { name: "Lesson" });
  await expect(lesson.getByRole("heading", { name: "<i>Twins</i>" })).toBeVisible();
  await expect(lesson).toContainText("<img src=x onerror=");
  await expect(lesson.locator("img, i, a")).toHaveCount(0);
  await expect(lesson).toContainText("It is 0.5.");
  await student.reload();
  await expect(lesson).toContainText("It is 0.5.");
  await student.context().close();
});
