import type { Page } from "@playwright/test";
import { expect, Ide, test } from "./ide.ts";

/** Its MTTF is 1 / rate, so the headline tells which text is open. */
const lamp = (rate: number) => `toplevel "Lamp";\n"Lamp" lambda=${rate};\n`;

const myModels = (page: Page) => page.getByRole("region", { name: "My models" }).locator(".sidebar-item");

async function secondTab({ page }: Ide) {
  const tab = new Ide(await page.context().newPage());
  await tab.page.goto("./");
  return tab;
}

async function typeAtEnd({ page }: Ide, text: string) {
  await page.locator(".monaco-editor").first().click();
  await page.keyboard.press("ControlOrMeta+End");
  await page.keyboard.insertText(text);
}

test("the first visit shows an analysed example, which joins the list only once edited", async ({ ide, page }) => {
  await page.goto("./");
  await expect(ide.stat("MTTF")).toHaveText("0.8597");
  await ide.button("Motorbike").click();
  await expect(page.locator(".header h1")).toHaveText("motorbike.dft");
  await expect(myModels(page)).toHaveCount(0);
  await typeAtEnd(ide, "// mine");
  await expect(myModels(page)).toHaveText(["motorbike.dft"]);
  await ide.button("Motorbike").click();
  await typeAtEnd(ide, "// mine too");
  await expect(myModels(page)).toHaveText(["motorbike 2.dft", "motorbike.dft"]);
});

test("models are renamed, duplicated, found, deleted, restored, exported and imported", async ({
  ide,
  page,
  browser,
}) => {
  await ide.open("lamp.dft", lamp(2));
  await ide.setText(lamp(4));
  await ide.command("Rename the model");
  await page.getByRole("textbox", { name: "Name", exact: true }).fill("Light");
  await page.keyboard.press("Enter");
  await ide.command("Duplicate the model");
  await ide.command("New multi-threaded program");
  await expect(myModels(page)).toHaveText(["Light 2.dft", "Light.dft", "Untitled.mt"]);
  await page.getByRole("searchbox", { name: "Search the models" }).fill("LAMBDA=4");
  await expect(myModels(page)).toHaveText(["Light 2.dft", "Light.dft"]);

  await ide.button("Light.dft").click();
  await ide.command("Delete the model");
  await expect(myModels(page)).toHaveText(["Light 2.dft"]);
  await ide.button("Undo the deletion").click();
  await expect(page.locator(".header h1")).toHaveText("Light.dft");
  expect(String(await ide.downloaded(() => ide.command("Download the model")))).toBe(lamp(4));

  const buffer = await ide.downloaded(() => ide.command("Export the workspace"));
  const other = new Ide(await browser.newPage());
  await other.page.goto("./");
  await other.page.getByTestId("open-files").setInputFiles({ name: "all.json", mimeType: "application/json", buffer });
  await expect(myModels(other.page)).toHaveText(["Light 2.dft", "Light.dft", "Untitled.mt"]);
  await other.button("Light.dft").click();
  await other.command("Earlier versions");
  await expect(other.page.locator(".differences del")).toHaveText('"Lamp" lambda=2;');
  await other.button("Restore this version").click();
  await expect(other.stat("MTTF")).toHaveText("0.5");
  await other.page.close();
});

test("dropped files open in any encoding, and a bad one is named", async ({ ide, page }) => {
  await page.goto("./");
  await expect(page.locator(".workbench")).toBeVisible();
  const wide = [...Buffer.from(`\ufeff${lamp(8).replaceAll("\n", "\r\n")}`, "utf16le")];
  const dataTransfer = await page.evaluateHandle((bytes) => {
    const transfer = new DataTransfer();
    transfer.items.add(new File([new Uint8Array([137, 80, 78, 71, 1, 2, 3])], "photo.dft"));
    transfer.items.add(new File([new Uint8Array(bytes)], "LAMP.TXT"));
    return transfer;
  }, wide);
  await ide.canvas.dispatchEvent("drop", { dataTransfer });
  await expect(ide.stat("MTTF")).toHaveText("0.125");
  await expect(page.locator(".toast")).toContainText("“photo.dft”: this is a binary file");
});

test("an edited file comes back in its encoding and with its line ends, also after a reload", async ({ ide, page }) => {
  const windows = (rate: number) => Buffer.from(`// Lämpchen\n${lamp(rate)}`.replaceAll("\n", "\r\n"), "latin1");
  await ide.open("lamp.dft", windows(2));
  await ide.setText(`// Lämpchen\n${lamp(4)}`);
  await page.reload();
  await expect(ide.stat("MTTF")).toHaveText("0.25");
  expect(await ide.downloaded(() => ide.command("Download the model"))).toEqual(windows(4));
});

test("another tab shows a deleted model as deleted, and a double click erases only one", async ({ ide, page }) => {
  await ide.open("one.dft", lamp(2));
  await ide.open("two.dft", lamp(4));
  const tab = await secondTab(ide);
  await expect(tab.page.locator(".header h1")).toHaveText("two.dft");
  await ide.command("Delete the model");
  await expect(tab.page.locator(".save-state")).toContainText("Deleted");
  await ide.command("Delete the model");
  await expect(page.locator(".header h1")).toHaveText("cardiac-assist-system.dft");
  await ide.command("Deleted models");
  await ide.button("Erase for good: one.dft").dblclick({ delay: 80 });
  await expect(page.getByRole("dialog")).toContainText("Erased");
  await ide.button("Restore two.dft").click();
  await expect(tab.page.locator(".save-state")).toHaveText("Saved in this browser");
});

test("a reload straight after a keystroke loses nothing", async ({ ide, page }) => {
  await ide.open("lamp.dft", lamp(2));
  await page.locator(".monaco-editor").first().click();
  await page.keyboard.press("ControlOrMeta+End");
  // With timers gone, no later save can run before the reload.
  await page.evaluate(() => Object.assign(window, { setTimeout: () => 0 }));
  await page.keyboard.insertText("// last words");
  await page.reload();
  await expect(ide.editor).toContainText("last words");
  await expect(ide.stat("MTTF")).toHaveText("0.5");
});

test("after a crash the text is in reach and the analysis paused", async ({ ide, page, context }) => {
  await ide.open("lamp.dft", lamp(2));
  await ide.setText(lamp(4));
  await expect(ide.stat("MTTF")).toHaveText("0.25");
  const session = await context.newCDPSession(page);
  await Promise.all([page.waitForEvent("crash"), void session.send("Page.crash").catch(() => {})]);

  const next = await secondTab(ide);
  await expect(next.page.locator(".banner")).toContainText("the analysis is paused");
  await expect(next.editor).toContainText("lambda=4");
  await expect(next.page.locator(".workbench")).toHaveCount(0);
  await next.setText(lamp(5));
  await next.button("Resume").click();
  await expect(next.stat("MTTF")).toHaveText("0.2");
  await next.page.reload();
  await expect(next.stat("MTTF")).toHaveText("0.2");
});

test("two tabs on one model follow each other, and a clash keeps both texts", async ({ ide, page }) => {
  await ide.open("lamp.dft", lamp(2));
  const other = await secondTab(ide);
  await other.setText(lamp(4));
  await expect(ide.stat("MTTF")).toHaveText("0.25");

  // The second tab's news no longer arrives, as when both type in the same instant.
  await other.page.evaluate(() => Object.assign(BroadcastChannel.prototype, { postMessage() {} }));
  await other.setText(lamp(5));
  await other.page.waitForFunction(() => !Object.keys(localStorage).some((key) => key.includes("draft")));
  await ide.setText(lamp(10));
  await ide.button("Show it").click();
  await expect(page.locator(".differences del")).toHaveText('"Lamp" lambda=5;');
  await expect(other.stat("MTTF")).toHaveText("0.1");
});

test("full storage is told of, and the work survives a reload until there is room", async ({ ide, page, context }) => {
  const session = await context.newCDPSession(page);
  await page.goto("./icon.svg");
  const { origin } = new URL(page.url());
  await session.send("Storage.overrideQuotaForOrigin", { origin, quotaSize: 1 });
  await page.goto("./");
  await ide.open("lamp.dft", lamp(4));
  await expect(page.locator(".banner")).toContainText("storage is full");
  await page.reload();
  await expect(ide.stat("MTTF")).toHaveText("0.25");
  await session.send("Storage.overrideQuotaForOrigin", { origin });
  await ide.setText(lamp(5));
  await expect(page.locator(".banner")).toHaveCount(0);
});

test("with all storage forbidden, the page warns, exports, and survives a reload", async ({ ide, page }) => {
  await page.addInitScript(() => {
    const get = () => {
      throw new DOMException("denied", "SecurityError");
    };
    for (const name of ["indexedDB", "localStorage", "sessionStorage"]) Object.defineProperty(window, name, { get });
  });
  await ide.open("lamp.dft", lamp(2));
  await ide.setText(lamp(4));
  await expect(page.locator(".banner")).toContainText("does not let Faultline store");
  const { models } = JSON.parse(String(await ide.downloaded(() => ide.button("Export the workspace").click())));
  expect(models).toMatchObject([{ name: "lamp.dft", text: lamp(4) }]);
  const [warning] = await Promise.all([page.waitForEvent("dialog"), void page.reload()]);
  expect(warning.type()).toBe("beforeunload");
  await Promise.all([page.waitForEvent("load"), warning.accept()]);
  await expect(ide.stat("MTTF")).toHaveText("0.25");
});

test("saving to disk asks for a file once, and again after another program wrote to it", async ({ ide, page }) => {
  await page.addInitScript(() => {
    const pick = async ({ suggestedName }: { suggestedName: string }) => {
      sessionStorage.asked = Number(sessionStorage.asked ?? 0) + 1;
      return (await navigator.storage.getDirectory()).getFileHandle(suggestedName, { create: true });
    };
    Object.assign(window, { showSaveFilePicker: pick });
  });
  const onDisk = () =>
    page.evaluate(async () => {
      const file = await (await (await navigator.storage.getDirectory()).getFileHandle("lamp.dft")).getFile();
      return [await file.text(), sessionStorage.asked];
    });
  const save = async (rate: number, asked: string) => {
    await ide.setText(lamp(rate));
    await page.keyboard.press("ControlOrMeta+S");
    await expect(page.locator(".toast")).toContainText("Saved lamp.dft");
    await ide.button("Dismiss").click();
    expect(await onDisk()).toEqual([lamp(rate), asked]);
  };
  await ide.open("lamp.dft", "");
  await save(2, "1");
  await save(4, "1");
  await page.evaluate(async () => {
    const stream = await (await (await navigator.storage.getDirectory()).getFileHandle("lamp.dft")).createWritable();
    await stream.write("theirs");
    await stream.close();
  });
  await save(5, "2");
});
