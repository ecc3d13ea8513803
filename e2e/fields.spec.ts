import { readFileSync } from "node:fs";
import { expect, type Ide, test } from "./ide.ts";

const SMALL = `param wear = 0.25;
toplevel Top;
Top or Pair Vote Fan;
Pair wsp Pump Spare;
Vote 2of3 A B C;
Pump lambda=0.3 dorm=0.5;
Spare lambda=wear dorm=0.5;
Fan lambda=0.01;
A lambda=0.1;
B lambda=0.2;
C lambda=0.4;
`;

/** Over the size from which a worker reads the text, so that what the fields show lags behind it. */
function large(): string {
  const names = Array.from({ length: 420 }, (_, i) => `Unrelated_component_number_${i}`);
  const events = names.map((name, i) => `${name} lambda=${i + 1}e-9;\n`).join("");
  return `${SMALL.replace("Vote Fan;", "Vote Fan Rest;")}Rest or ${names.join(" ")};\n${events}`;
}

async function start(ide: Ide, name: string, text: string) {
  await ide.page.addInitScript(() => Object.assign(window, { showSaveFilePicker: undefined }));
  await ide.open(name, text);
}

async function saved(ide: Ide) {
  return String(await ide.downloaded(() => ide.page.keyboard.press("ControlOrMeta+S")));
}

function field(ide: Ide, name: string) {
  return ide.page.getByRole("textbox", { name, exact: true });
}

/** Replaces what a field holds, key by key, and ends with these keys. */
async function type(ide: Ide, name: string, text: string, ...keys: string[]) {
  await field(ide, name).focus();
  await ide.page.keyboard.press("ControlOrMeta+A");
  await ide.page.keyboard.press("Backspace");
  await ide.page.keyboard.type(text, { delay: 20 });
  for (const key of keys) await ide.page.keyboard.press(key);
}

for (const [size, original, slowdown] of [
  ["small", SMALL, 1],
  ["large", large(), 3],
] as const) {
  test(`a ${size} tree is saved with what was typed, and nothing else`, async ({ ide, page, context }) => {
    expect(original.length > 30_000).toBe(size === "large");
    await start(ide, `${size}.dft`, original);
    let expected: string = original;
    const expectSaved = async (...changes: [string, string][]) => {
      for (const [before, after] of changes) {
        expect(expected).toContain(before);
        expected = expected.replaceAll(before, after);
      }
      expect(await saved(ide)).toBe(expected);
    };
    const rowName = (name: string) => page.getByRole("rowheader", { name, exact: true });
    const choose = (name: string) => rowName(name).click();
    const editCell = (name: string, value: string) =>
      page
        .getByRole("row")
        .filter({ has: rowName(name) })
        .getByRole("gridcell", { name: value, exact: true })
        .dblclick();
    await ide.command("Show: Events");
    await choose("Pump");
    await (await context.newCDPSession(page)).send("Emulation.setCPUThrottlingRate", { rate: slowdown });

    await test.step("invalid and abandoned values change nothing", async () => {
      for (const text of ["-0.5", "2,5e-3", "1e-", "3 e-4", "5/h", ""]) {
        await type(ide, "Failure rate", text, "Enter");
        await expect(field(ide, "Failure rate")).toHaveAttribute("aria-invalid", "true");
        await page.keyboard.press("Tab");
        await expect(field(ide, "Failure rate")).toHaveValue("0.3");
      }
      await type(ide, "Failure rate", "7", "Escape");
      await expect(page.getByText('Failure rate stays 0.3. "7" was not applied').first()).toBeVisible();
      await editCell("A", "0.1");
      await type(ide, "Rate of A", "", "Tab");
      await choose("Pump");
      await type(ide, "Name", "Fan", "Enter");
      await expect(field(ide, "Name")).toHaveAttribute("aria-invalid", "true");
      await page.keyboard.press("Tab");
      await expect(field(ide, "Name")).toHaveValue("Pump");
      await type(ide, "Mission time", "2x", "Tab");
      await expect(field(ide, "Mission time")).toHaveValue("1");
      await expectSaved();
    });

    await test.step("one field after another, each as one undo step", async () => {
      await type(ide, "Failure rate", "1.5e-3", "Tab");
      await page.keyboard.type("0.125\n");
      await expectSaved(["lambda=0.3 dorm=0.5", "lambda=1.5e-3 dorm=0.125"]);
      await page.keyboard.press("ControlOrMeta+Z");
      await expectSaved(["dorm=0.125", "dorm=0.5"]);
    });

    await test.step("the keys after a rename reach the renamed element", async () => {
      await type(ide, "Name", "Motor", "Enter");
      await expect(field(ide, "Name")).toBeFocused();
      await type(ide, "Failure rate", "3e-4", "Enter");
      await expectSaved(["Pump", "Motor"], ["1.5e-3", "3e-4"]);
    });

    await test.step("looking at Weibull and going back keeps the rate", async () => {
      await page.getByRole("combobox", { name: "Lifetime" }).selectOption("weibull");
      await expect(field(ide, "Scale")).toHaveValue("3333.33");
      await page.getByRole("combobox", { name: "Lifetime" }).selectOption("exponential");
      await expect(field(ide, "Failure rate")).toHaveValue("3e-4");
      await expectSaved();
    });

    await test.step("a pending draft goes to its own element, on another choice and on saving", async () => {
      await type(ide, "Failure rate", "0.75");
      await choose("Fan");
      await type(ide, "Failure rate", "0.02");
      await expectSaved(["lambda=3e-4", "lambda=0.75"], ["Fan lambda=0.01", "Fan lambda=0.02"]);
    });

    await test.step("rows of a sorted table stay put while they are edited", async () => {
      const heading = page.getByRole("columnheader", { name: "Rate" });
      await heading.getByRole("button").click();
      await expect(heading).toHaveAttribute("aria-sort", "descending");
      const names = page.getByRole("rowheader");
      await editCell("C", "0.4");
      const order = (await names.allInnerTexts()).slice(0, 6);
      await type(ide, "Rate of C", "1e-11", "Enter");
      await expectSaved(["C lambda=0.4", "C lambda=1e-11"]);
      await expect(page.locator(".stat.stale")).toHaveCount(0);
      await expect(page.getByRole("grid")).toBeFocused();
      expect((await names.allInnerTexts()).slice(0, 6)).toEqual(order);
    });

    await test.step("a parameter, a gate's fields and a name on the canvas", async () => {
      await ide.command("Show: Parameters");
      await type(ide, "Value of wear", "-1", "Tab");
      await expect(field(ide, "Value of wear")).toHaveValue("0.25");
      await type(ide, "Value of wear", "2.5e-2", "Tab");
      await ide.command("Show: Tree");
      await ide.canvas.press("/");
      await page.keyboard.type("Vote\n");
      await page.keyboard.press("Escape");
      await page.keyboard.press("F2");
      await page.keyboard.type("Fan\n");
      await expect(field(ide, "New name for Vote")).toHaveAttribute("aria-invalid", "true");
      await type(ide, "New name for Vote", "Quorum", "Enter");
      await expect(field(ide, "Name")).toHaveValue("Quorum");
      await type(ide, "Failures needed", "1.5", "Tab");
      await type(ide, "Add input", "Nobody", "Tab");
      await type(ide, "Add input", "Fan", "Enter");
      await type(ide, "Failures needed", "3", "Enter");
      await expectSaved(["wear = 0.25", "wear = 0.025"], ["Vote", "Quorum"], ["2of3 A B C", "3of4 A B C Fan"]);
    });
  });
}

test("a draft is previewed in the results, and is in neither the text nor the history until it is left", async ({
  ide,
  page,
}) => {
  await start(ide, "one.dft", "toplevel T;\nT or A;\nA lambda=1;\n");
  await ide.node("A").click();
  await type(ide, "Failure rate", "4");
  await expect(ide.stat("MTTF")).toHaveText("0.25");
  await expect(page.locator(".stat-note").first()).toHaveText("preview, not saved");
  expect(await ide.visibleText()).toContain("A lambda=1;");
  await page.keyboard.press("Escape");
  await expect(ide.stat("MTTF")).toHaveText("1");
  await expect(ide.button(/^Undo/)).toBeDisabled();
  await type(ide, "Failure rate", "5");
  await page.reload();
  await expect(ide.stat("MTTF")).toHaveText("0.2");
});

test("a value that arrives in a focused field leaves it selected, to be typed over", async ({ ide, page }) => {
  await start(ide, "one.dft", "toplevel T;\nT or A;\nA lambda=1;\n");
  await ide.node("A").click();
  await type(ide, "Failure rate", "2.5", "Enter", "ControlOrMeta+A", "ControlOrMeta+Z");
  await expect(field(ide, "Failure rate")).toHaveValue("1");
  await page.keyboard.type("1.4\n");
  expect(await saved(ide)).toContain("A lambda=1.4;");
});

test.describe("on a touch screen", () => {
  test.use({ hasTouch: true });

  test("a tap in a chart picks its own point", async ({ ide, page }) => {
    await start(ide, "one.dft", "toplevel T;\nT or A;\nA lambda=1;\n");
    await expect(ide.stat("Unreliability")).toHaveText("0.6321");
    const chart = page.getByRole("slider", { name: "Unreliability over time" });
    const { width } = await chart.boundingBox();
    await chart.tap({ position: { x: width - 17, y: 90 } });
    await expect(field(ide, "Mission time")).toHaveValue("2");
    await expect(ide.stat("Unreliability")).toHaveText("0.8647");
    await chart.tap({ position: { x: width - 17, y: 90 } });
    await expect(field(ide, "Mission time")).toHaveValue("4");
  });
});

test("the fields of the other kinds follow the same rule", async ({ ide, page }) => {
  const chain = readFileSync("src/models/fdctmc/examples/retransmission.sm", "utf8");
  await start(ide, "retry.sm", chain);
  const delay = await field(ide, "Delay").inputValue();
  for (const [text, key] of [
    ["2,5", "Tab"],
    ["-1", "Tab"],
    ["7", "Escape"],
  ])
    await type(ide, "Delay", text, key);
  await expect(field(ide, "Delay")).toHaveValue(delay);
  expect(await saved(ide)).toBe(chain);
  await type(ide, "Delay", "1.25");
  expect(await saved(ide)).toMatch(/\b1\.25\b/);
  await page.keyboard.press("ControlOrMeta+Z");
  expect(await saved(ide)).toBe(chain);

  await start(ide, "tank.fpg", "");
  await ide.button("Add location").click();
  await ide.command("Show: Declarations");
  await ide.button("Add an attribute").click();
  await type(ide, "Value of x1", "0.25", "Enter");
  const graph = await saved(ide);
  expect(graph).toContain("0.25");
  await type(ide, "Value of x1", "0.5 +", "Tab");
  await type(ide, "Name of x1", "level", "Escape");
  expect(await saved(ide)).toBe(graph);
  await type(ide, "Value of x1", "0.125");
  expect(await saved(ide)).toBe(graph.replace("0.25", "0.125"));
});
