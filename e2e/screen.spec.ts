import { readdirSync, readFileSync } from "node:fs";
import type { Locator, Page } from "@playwright/test";
import { emsOf } from "../src/core/drawing/font.ts";
import { expect, test } from "./ide.ts";
import { openTrace, TRACES } from "./traces.ts";

const TREE = "toplevel T;\nT or G C;\nG and A B;\nA lambda=1;\nB lambda=1;\nC lambda=1;\n";
const XML = `<opsa-mef><define-fault-tree name="F">
  <define-gate name="T"><or><basic-event name="A"/><basic-event name="B"/></or></define-gate>
  <define-basic-event name="A"><float value="0.5"/></define-basic-event>
  <define-basic-event name="B"><float value="0.5"/></define-basic-event>
</define-fault-tree></opsa-mef>`;

/** What keeps the labels in view from being read: none, one under 10 px, or two on top of each other. */
function faultsOfLabels(page: Page): Promise<string[]> {
  return page.evaluate(() => {
    const labels = [...document.querySelectorAll<SVGTextElement>(".react-flow__viewport text")].flatMap((element) => {
      const [box, frame] = [element, element.closest(".react-flow")].map((each) => each.getBoundingClientRect());
      const isIn =
        box.left >= frame.left && box.right <= frame.right && box.top >= frame.top && box.bottom <= frame.bottom;
      const px = Number.parseFloat(getComputedStyle(element).fontSize) * element.getScreenCTM().a;
      return isIn && box.width > 0 ? [{ text: element.textContent, box, px }] : [];
    });
    const overlap = (a, b) =>
      Math.min(a.right, b.right) - Math.max(a.left, b.left) > 3 &&
      Math.min(a.bottom, b.bottom) - Math.max(a.top, b.top) > 0.4 * Math.min(a.height, b.height);
    // The lettering in a symbol, and the number of an input, may be smaller.
    const isMark = (text) => /^(\d{1,2}|[A-Z]{3,5})$/.test(text);
    return [
      ...(labels.length === 0 ? ["no label in view"] : []),
      ...labels.filter(({ text, px }) => px < 10 && !isMark(text)).map(({ text, px }) => `${text}: ${px} px`),
      ...labels.flatMap((a, index) =>
        labels.slice(index + 1).flatMap((b) => (overlap(a.box, b.box) ? [`${a.text} on ${b.text}`] : [])),
      ),
    ];
  });
}

const viewOf = (page: Page) => page.locator(".react-flow__viewport").evaluate(({ style }) => style.transform);
const boxesOf = (parts: Locator[]) => Promise.all(parts.map((part) => part.boundingBox()));
const hasFont = (page: Page) =>
  page.waitForFunction(() =>
    [...document.fonts].some(({ family, status }) => /Variable/.test(family) && status === "loaded"),
  );

test("every example opens on a diagram that can be read", async ({ ide, page }) => {
  await page.goto("./");
  await hasFont(page);
  for (const kind of ["fault-tree", "fdctmc", "fuzzy", "confidentiality"]) {
    const folder = `src/models/${kind}/examples`;
    for (const file of readdirSync(folder).filter((name) => !name.endsWith(".ts"))) {
      await ide.open(file, readFileSync(`${folder}/${file}`));
      await expect(page.locator(".headline .stat:not(.stale) .stat-value").first()).not.toHaveText("–");
      await expect.soft.poll(() => faultsOfLabels(page), { message: file, timeout: 10_000 }).toEqual([]);
    }
  }
});

test("the table of widths is the font's", async ({ page }) => {
  await page.goto("./");
  await hasFont(page);
  const characters = Array.from({ length: 95 }, (_, index) => String.fromCharCode(32 + index));
  for (const [face, weight] of [
    ["regular", 400],
    ["bold", 600],
  ] as const) {
    const widths = await page.evaluate(
      ([all, fontWeight]) => {
        const probe = document.body.appendChild(document.createElement("output"));
        Object.assign(probe.style, { position: "fixed", fontSize: "1000px", whiteSpace: "pre", fontWeight });
        return all.map((textContent) => Object.assign(probe, { textContent }).getBoundingClientRect().width / 1000);
      },
      [characters, weight] as const,
    );
    expect(characters.filter((character, index) => Math.abs(emsOf(character, face) - widths[index]) > 0.006)).toEqual(
      [],
    );
  }
});

test("selecting, drawing and a message move nothing, and zooming keeps the selection in view", async ({
  ide,
  page,
}) => {
  await ide.open("small.dft", TREE);
  await expect(ide.stat("MTTF")).toHaveText("0.6667");
  await expect(ide.editor).toBeVisible();
  const parts = [ide.canvas, page.locator(".panels"), page.locator("#text")];
  const [boxes, view] = [await boxesOf(parts), await viewOf(page)];
  expect(Math.min(boxes[0].width / 1280, boxes[0].height / 720)).toBeGreaterThanOrEqual(0.5);

  await ide.node("G").click();
  await expect(page.getByRole("region", { name: "Inspector" })).toBeVisible();
  await page.keyboard.press("e");
  await expect(page.locator(".react-flow__node")).toHaveCount(6);
  await ide.connect("G", "T");
  const toast = await page.locator(".toast").boundingBox();
  expect(toast.x).toBeGreaterThan(boxes[0].x + boxes[0].width);
  expect([await boxesOf(parts), await viewOf(page)]).toEqual([boxes, view]);

  await ide.node("A").click();
  for (let count = 0; count < 4; count++) await page.keyboard.press("+");
  await expect.poll(() => viewOf(page)).toContain("scale(3)");
  await expect(ide.node("A")).toBeInViewport({ ratio: 0.99 });
});

test("the text gives way to XML and to the player, and each choice is remembered apart", async ({ ide, page }) => {
  const text = page.locator("#text");
  await page.addInitScript(() => {
    localStorage["faultline-settings"] ??= '{"version":1,"theme":"dark","panes":"stacked","showsSidebar":true}';
  });
  await ide.open("a.xml", XML);
  await expect(page.locator("html")).toHaveCSS("color-scheme", "dark");
  await expect(ide.node("T")).toBeVisible();
  await expect(text).toHaveCount(0);
  await ide.showText();
  await page.reload();
  await ide.open("b.xml", XML);
  await expect(text).toBeVisible();

  await ide.open("small.dft", TREE);
  await expect(ide.stat("MTTF")).toHaveText("0.6667");
  await ide.button("Play the tree").click();
  await expect(page.locator(".choices")).toBeVisible();
  await expect(text).toHaveCount(0);
  const before = await boxesOf([ide.button("Step back"), ide.node("A")]);
  await ide.node("C").click();
  await expect(ide.node("T")).toContainText("failed");
  expect(await boxesOf([ide.button("Step back"), ide.node("A")])).toEqual(before);
  await ide.button("Close the player").click();
  await expect(text).toBeVisible();
});

test("one key goes round the screen, a new model has the focus, and the palette knows other words", async ({
  ide,
  page,
}) => {
  await ide.open("small.dft", TREE);
  await expect(ide.editor).toBeVisible();
  await ide.node("A").click();
  for (const [key, place] of [
    ["F6", ".inspector"],
    ["F6", "#text"],
    ["F6", ".panels"],
    ["F6", ".canvas"],
    ["Shift+F6", ".panels"],
  ]) {
    await page.keyboard.press(key);
    await expect(page.locator(`${place}:focus-within`)).toBeVisible();
  }
  await page.keyboard.press("ControlOrMeta+K");
  for (const [word, title] of [
    ["pdf", /report/],
    ["print", /report/],
    ["csv", /CSV/],
  ] as const) {
    await page.getByRole("textbox", { name: "Search the commands" }).fill(word);
    await expect(page.getByRole("menuitem", { name: title }).first()).toBeVisible();
  }
  await page.keyboard.press("Escape");
  await ide.command("New fault tree");
  await expect(ide.canvas).toBeFocused();
});

test("presenter mode enlarges the diagram", async ({ ide, page }) => {
  await page.goto("./");
  await expect(ide.stat("MTTF")).toHaveText("0.8597");
  const heightOfTop = async () => (await ide.node("System").boundingBox())?.height;
  const before = await heightOfTop();
  await ide.command("Presenter mode");
  await expect.poll(heightOfTop).toBeGreaterThan(1.2 * before);
});

test("a phone and a small embed show a readable diagram and the step's sentence", async ({ ide, page, browser }) => {
  for (const trace of TRACES) {
    await openTrace(ide, trace);
    await ide.command("Share a link");
    const link = await page.getByRole("textbox", { name: "Link", exact: true }).inputValue();
    await page.keyboard.press("Escape");
    const small = await browser.newPage({ viewport: { width: 640, height: 420 } });
    await small.goto(link.replace("#", "?embed#"));
    for (const viewport of [small.viewportSize(), { width: 390, height: 700 }]) {
      await small.setViewportSize(viewport);
      await expect(small.locator(".player-step")).toBeInViewport({ ratio: 0.99 });
      await expect.soft.poll(() => faultsOfLabels(small), { message: trace.example, timeout: 10_000 }).toEqual([]);
    }
    await small.close();
  }
});

test("an editor that is closed is let go", async ({ ide, page }) => {
  await ide.open("small.dft", TREE);
  await page.evaluate(() => Object.assign(window, { editors: [] }));
  for (let count = 0; count < 5; count++) {
    await expect(ide.editor).toBeVisible();
    await page.evaluate("editors.push(new WeakRef(document.querySelector('.editor')))");
    await ide.button("Canvas only").click();
    await ide.button("Canvas and text, stacked").click();
  }
  const countAlive = () =>
    page.requestGC().then(() => page.evaluate("editors.filter((editor) => editor.deref()).length"));
  // Monaco and React each remember one of the latest.
  await expect.poll(countAlive, { timeout: 10_000 }).toBeLessThanOrEqual(2);
});
