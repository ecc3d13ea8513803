import { readFileSync } from "node:fs";
import { expect, test } from "./ide.ts";

const CAS = readFileSync(
  new URL("../src/models/fault-tree/examples/cardiac-assist-system.dft", import.meta.url),
  "utf8",
);
const SPARES = `toplevel Plant;
Plant and Left Right;
Left csp A Spare;
Right csp B Spare; // the second line
A lambda=1 dorm=0;
B lambda=1 dorm=0;
Spare lambda=1 dorm=0;
`;

/** The file as it is saved. */
async function saved(ide) {
  const file = await ide.downloaded(() => ide.command("Download the model"));
  await ide.canvas.focus();
  return file.toString();
}

async function press(ide, ...keys) {
  for (const key of keys) await ide.page.keyboard.press(key);
}

async function answer(ide, question, text) {
  await expect(ide.page.getByRole("combobox", { name: question })).toBeFocused();
  await ide.page.keyboard.type(`${text}\n`);
  await expect(ide.canvas).toBeFocused();
}

test("cut and paste moves, a deletion tells what went, and copying needs no secure page", async ({ ide, page }) => {
  await page.addInitScript(() => Object.defineProperty(navigator, "clipboard", { value: undefined }));
  await ide.open("cas.dft", CAS);
  const toast = page.locator(".toasts");
  const select = async (name) => {
    await ide.canvas.focus();
    await press(ide, "/");
    await page.keyboard.type(name);
    await press(ide, "Escape");
  };
  await select("Line2");
  await press(ide, "ControlOrMeta+X");
  await expect(ide.node("Line2")).toContainText("to move");
  await select("Motors");
  await press(ide, "ControlOrMeta+V");
  await expect(toast).toContainText("Moved Line2 to Motors.");
  expect(await saved(ide)).toBe(CAS.replace("Line1 Line2;", "Line1;").replace("Stuck Drive;", "Stuck Drive Line2;"));
  await press(ide, "ControlOrMeta+X");
  await select("Pumps");
  await press(ide, "ControlOrMeta+V", "ArrowUp", "Delete");
  await expect(toast).toContainText("Deleted Pumps and 5 elements.");
  await toast.getByRole("button", { name: "Undo" }).click();
  expect(await saved(ide)).toBe(CAS);

  await select("Line1");
  await press(ide, "ControlOrMeta+C");
  await ide.open("empty.dft", "");
  await ide.editor.click();
  await press(ide, "ControlOrMeta+V");
  await expect.poll(() => ide.visibleText()).toContain('"Line1" csp "Pump1" "Spare";');
});

test("a shared event moves in the gate that the user came by, or asks", async ({ ide, page }) => {
  const text = "toplevel T;\nT or G H;\nG and A S;\nH and B S;\nA lambda=1;\nB lambda=1;\nS lambda=1;\n";
  await ide.open("shared.dft", text);
  await ide.node("S").click();
  await press(ide, "Alt+ArrowLeft");
  await answer(ide, "S is shared", "H");
  await expect.poll(() => ide.visibleText()).toBe(text.replace("B S", "S B"));
  await press(ide, "Alt+ArrowRight");
  await expect.poll(() => ide.visibleText()).toBe(text);

  await ide.node("G").click();
  await press(ide, "ArrowDown", "ArrowRight", "Alt+ArrowLeft");
  await expect.poll(() => ide.visibleText()).toBe(text.replace("A S", "S A"));
  await expect(page.locator(".toasts")).toContainText("Moved S left in G.");
});

test("a what-if follows a rename on the canvas and in the text, and through undo", async ({ ide, page }) => {
  await ide.open("spares.dft", SPARES);
  await ide.node("Spare").click();
  await page.getByRole("region", { name: "Inspector" }).getByRole("button", { name: "Failed" }).click();
  await expect(ide.stat("MTTF")).toHaveText("1.5");
  await ide.canvas.focus();
  await press(ide, "F2");
  await page.keyboard.type("Reserve\n");
  await expect(ide.node("Reserve")).toContainText("if failed");
  await press(ide, "ControlOrMeta+Z");
  await expect(ide.node("Spare")).toContainText("if failed");
  await expect(ide.node("Spare")).toHaveClass(/chosen/);

  await ide.editor.click();
  await press(ide, "ControlOrMeta+End", "ArrowUp", "F2");
  await page.locator(".rename-input").fill("Standby");
  await press(ide, "Enter");
  await expect(ide.node("Standby")).toContainText("if failed");
  await expect(ide.stat("MTTF")).toHaveText("1.5");
});

test("a new tree is drawn by keys alone, and the view holds still", async ({ ide, page }) => {
  await page.goto("./");
  await expect(ide.canvas).toBeVisible();
  await ide.command("New fault tree");
  await expect(page.locator(".header h1")).toContainText("Untitled");
  await expect(ide.canvas).toBeFocused();
  await expect(page.locator(".status-bar")).not.toContainText("error");
  await press(ide, "Shift+A");
  const place = await ide.node("G1").boundingBox();
  await press(ide, "c");
  await answer(ide, "Give G1 the input", "Pump");
  await press(ide, "g");
  await answer(ide, "Add", "voting");
  await press(ide, "e", "ArrowUp", "c");
  await answer(ide, "Give G2 the input", "pu");
  await press(ide, "k");
  await answer(ide, "Change G2", "and");
  // The pump and then the other, both of rate 1: the order is right whichever fails first, as ties count.
  await expect(ide.stat("MTTF")).toHaveText("1.5");
  expect(await ide.node("G1").boundingBox()).toEqual(place);
});

test("keys that outrun the picture of a large text act on the text", async ({ ide, page }) => {
  const padding = `// ${"x".repeat(100)}\n`.repeat(400);
  await ide.open("large.dft", SPARES + padding);
  await ide.node("Plant").click();
  await ide.canvas.evaluate(async (canvas) => {
    for (const init of [
      { key: "o" },
      { key: "e" },
      { key: "Enter" },
      { key: "ArrowLeft", altKey: true },
      { key: "w" },
    ]) {
      canvas.dispatchEvent(new KeyboardEvent("keydown", { ...init, bubbles: true }));
      // Long enough to render, and too short for the worker that reads the text.
      await Promise.resolve();
    }
  });
  await expect(page.locator(".status-bar")).toContainText("10 elements");
  expect(await saved(ide)).toMatch(/G1 or G2 E1;.*G2 or E2;/s);
});

test("a cut set and the player never contradict each other", async ({ ide, page }) => {
  await ide.open("cuts.dft", "toplevel T; T or G C; G and A B; A lambda=1; B lambda=1; C lambda=1;");
  await ide.button("Play the tree").click();
  await ide.node("C").click();
  await expect(ide.node("C")).toContainText("failed");
  await page.getByRole("tab", { name: /^Cut/ }).click();
  await page.getByRole("row", { name: /A, B/ }).click();
  await expect(ide.node("A")).toContainText("in the cut");
  await expect(ide.node("C")).not.toContainText("failed");
  await ide.button("Back to the run").click();
  await expect(ide.node("C")).toContainText("failed");
  await expect(ide.node("A")).toContainText("in the cut");
});
