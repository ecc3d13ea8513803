import { readFileSync } from "node:fs";
import { expect, type Ide, test } from "./ide.ts";

/** An open model, and the text that its file should have. */
class Sitting {
  readonly ide: Ide;
  expected = "";

  constructor(ide: Ide) {
    this.ide = ide;
  }

  async open(name: string, text: string) {
    await this.ide.page.addInitScript(() => Object.assign(window, { showSaveFilePicker: undefined }));
    await this.ide.open(name, text);
    this.expected = text;
  }

  field(name: string) {
    return this.ide.page.getByRole("textbox", { name, exact: true }).first();
  }

  /** Replaces what a field holds, key by key. */
  async type(name: string, text: string, ending: string) {
    const { keyboard } = this.ide.page;
    await this.field(name).focus();
    await keyboard.press("ControlOrMeta+A");
    await keyboard.press("Backspace");
    await keyboard.type(text, { delay: 10 });
    await keyboard.press(ending);
  }

  /** The invalid text is refused and dropped, the valid one is abandoned once, and then taken. */
  async try(name: string, invalid: string, valid: string, ...changes: [string, string][]) {
    const before = await this.field(name).inputValue();
    await this.type(name, invalid, "Enter");
    await expect(this.field(name)).toHaveAttribute("aria-invalid", "true");
    await this.ide.page.keyboard.press("Tab");
    await expect(this.field(name)).toHaveValue(before);
    await this.type(name, valid, "Escape");
    await expect(this.field(name)).toHaveValue(before);
    await this.type(name, valid, "Tab");
    this.change(...changes);
  }

  change(...changes: [string, string][]) {
    for (const [before, after] of changes) {
      expect(this.expected).toContain(before);
      this.expected = this.expected.replaceAll(before, after);
    }
  }

  async expectSaved() {
    const saved = await this.ide.downloaded(() => this.ide.page.keyboard.press("ControlOrMeta+S"));
    expect(String(saved)).toBe(this.expected);
  }

  /** Connects the selected node by typing a name. */
  async connect(name: string) {
    await this.ide.canvas.press("c");
    await this.ide.page.getByRole("combobox", { name: /^Connect/ }).fill(name);
    await this.ide.page.keyboard.press("Enter");
  }
}

const example = (path: string) => readFileSync(`src/models/${path}`, "utf8");
const PADDING = "// A long file, in which the fields must behave as in a short one.\n".repeat(500);

for (const [size, padding, slowdown] of [
  ["short", "", 1],
  ["long", PADDING, 3],
] as const) {
  test(`a ${size} chain is saved with what was typed, and nothing else`, async ({ ide, page, context }) => {
    const sitting = new Sitting(ide);
    await sitting.open("link.sm", padding + example("fdctmc/examples/retransmission.sm"));
    await expect(ide.node("s=0")).toBeVisible();
    await (await context.newCDPSession(page)).send("Emulation.setCPUThrottlingRate", { rate: slowdown });
    await sitting.try("Delay", "-0.5", "1.23456789e-1", ["timeout = 1.5", "timeout = 0.123456789"]);
    await ide.node("s=0").click();
    await sitting.try("Name", "lost", "out", ['"sending"', '"out"']);
    await ide.button("to acking").click();
    await sitting.try("Rate", "2,5e-3", "1.5e-3", ["s=0 -> SPEED", "s=0 -> 1.5e-3"]);
    await sitting.expectSaved();
    if (size === "long") return;

    await ide.node("s=0").click();
    await page.getByRole("checkbox", { name: "Initial" }).click();
    await expect(page.getByRole("checkbox", { name: "Initial" })).toBeChecked();
    await sitting.try(
      "Cost per time",
      "",
      "2",
      ["true : 1;     ", "s!=0 : 1;     "],
      ["endrewards", "  s=0 : 2;\nendrewards"],
    );
    await ide.button("timeout to out").click();
    await sitting.try("Impulse cost", "5/h", "3", ["[resend] true : 1", "[resend] true : 3"]);
    await expect(page.getByText("This also changed acking → out, lost → out.")).toBeVisible();
    await sitting.try("Action", "2x", "again", ["[resend]", "[again]"]);
    await ide.command("Show: Declarations");
    await sitting.try("Value of LOSS", "1e-", "1/8", ["LOSS = 0.25", "LOSS = 1/8"]);
    await sitting.try("Name of timeout", "true", "wait", ["fdelay timeout", "fdelay wait"], ["--timeout", "--wait"]);
    await sitting.try("Name of link", "", "line", ["module link", "module line"]);
    await sitting.expectSaved();
  });
}

test("a typed target stays with its state through a deletion and its undo, and a dead end offers a way out", async ({
  ide,
  page,
}) => {
  const sitting = new Sitting(ide);
  await sitting.open("link.sm", example("fdctmc/examples/retransmission.sm"));
  await sitting.try("Target", "s=", "s=3");
  await ide.node("s=2").click();
  await page.keyboard.press("Delete");
  await expect(sitting.field("Target")).toHaveValue("s=2");
  await expect(page.getByText("Deleted lost with 3 arrows.")).toBeVisible();
  await page.getByRole("button", { name: "Undo", exact: true }).last().click();
  await expect(sitting.field("Target")).toHaveValue("s=3");
  await sitting.expectSaved();

  await ide.node("s=2").click();
  await sitting.connect("dropped");
  await expect(ide.stat("Expected cost")).toHaveText("∞");
  await expect(page.locator(".headline-notices .notice").first()).toContainText("“dropped”");
  await ide.button("Restart from “dropped” by a timeout").click();
  await expect(ide.stat("Expected cost")).toHaveText(/\d/);
});

test("a fuzzy graph is saved with what was typed, and nothing else", async ({ ide, page }) => {
  const sitting = new Sitting(ide);
  await sitting.open("room.fpg", example("fuzzy/examples/thermostat.fpg"));
  await sitting.try("Formula", "AF(cosy", "EF(cosy)", ["gets_cosy = AF(cosy)", "gets_cosy = EF(cosy)"]);
  await ide.node("measure").click();
  await page.getByRole("checkbox", { name: "Initial" }).click();
  await expect(page.getByRole("checkbox", { name: "Initial" })).toBeChecked();
  await sitting.try("Initial degree", "0,5", "0.5", ["initial measure;", "initial measure when 0.5;"]);
  await sitting.try("Name", "heat", "sense", ["measure", "sense"]);
  await sitting.connect("sense");
  sitting.change(["valve := 0;\n", "valve := 0;\nedge sense -> sense;\n"]);
  await sitting.try("Guard", "DOOR do valve := 1", "!DOOR", ["sense -> sense", "sense -> sense when !DOOR"]);
  await sitting.type("Updates", "fan := valve", "Tab");
  await expect(sitting.field("Updates")).toHaveValue("");
  await sitting.expectSaved();
  await ide.button("Declare fan and apply").click();
  sitting.change(
    ["attr valve = 0;\n", "attr valve = 0;\nattr fan = 0;\n"],
    ["when !DOOR", "when !DOOR do fan := valve"],
  );
  await ide.command("Show: Declarations");
  await sitting.try("Precision", "0.5", "4", ["precision 5", "precision 4"]);
  await sitting.try("Value of GAIN", "", "1 / 4", ["GAIN = 0.375", "GAIN = 1 / 4"]);
  await sitting.try("Name of fan", "valve", "vent", ["fan", "vent"]);
  await ide.button("Lay out automatically").click();
  sitting.expected = sitting.expected.replace(/ at \(\d+, \d+\)/g, "");
  await sitting.expectSaved();
});

test("a drawn structure is saved with what was typed, and nothing else", async ({ ide, page }) => {
  const sitting = new Sitting(ide);
  await sitting.open("lamp.mt", "low lamp : 0..20 = 0;\ninit state off () -> on;\nstate on (lamp = 1);\n");
  await ide.node("off").click();
  await page.getByRole("checkbox", { name: "Initial" }).click();
  await expect(page.getByRole("checkbox", { name: "Initial" })).toBeChecked();
  await ide.node("on").click();
  await sitting.try("lamp (low)", "25", "12", ["lamp = 1)", "lamp = 12)"]);
  await sitting.connect("off");
  sitting.change(["12);", "12) -> off;"]);
  await sitting.expectSaved();
});

test("a program's own fields take what was typed, and leave its file alone", async ({ ide, page }) => {
  const sitting = new Sitting(ide);
  await sitting.open("pin.mt", "high pin : 0..20;\nlow l : bool = false;\n{ l := true } || { l := false }\n");
  await expect(ide.stat("Verdict")).toHaveText(/ecure/);
  const tabs = page.getByRole("tablist", { name: "Results" });
  const place = await tabs.boundingBox();
  await page.getByLabel("Scheduler", { exact: true }).first().selectOption("round-robin");
  await sitting.try("Quantum", "1.5", "12");
  await expect(sitting.field("Quantum")).toHaveValue("12");
  await expect(page.locator(".toast")).toBeHidden();
  expect((await tabs.boundingBox())?.y).toBe(place?.y);
  await ide.command("Be the scheduler");
  await sitting.try("pin", "25", "12");
  await expect(sitting.field("pin")).toHaveValue("12");
  await sitting.expectSaved();
});

test("a point of a sweep that breaks the model is refused, and another is written", async ({ ide, page }) => {
  const sitting = new Sitting(ide);
  await sitting.open(
    "gain.fpg",
    "precision 2; const K = 0.5; attr a = K; location s; initial s; edge s -> s; property p = AG(a);",
  );
  await ide.command("Show: Sweep");
  await page.getByLabel("Against", { exact: true }).selectOption("K");
  await sitting.type("To", "2", "Enter");
  await expect(page.getByText("There is no degree at K")).toBeVisible();
  const chart = page.getByRole("slider", { name: /^Degree of p/ });
  await expect(async () => {
    await chart.press("End");
    await chart.press("Enter");
    await expect(page.locator(".toast")).toContainText("K cannot be 2", { timeout: 1000 });
  }).toPass();
  await sitting.expectSaved();
  await chart.press("Home");
  await chart.press("Enter");
  sitting.change(["K = 0.5", "K = 0"]);
  await sitting.expectSaved();
});

test("a new chain and a new fuzzy graph open without a problem, and take keys at once", async ({ ide, page }) => {
  await page.goto("./");
  for (const [title, key, node] of [
    ["New fixed-delay CTMC", "s", "s=0"],
    ["New fuzzy program graph", "n", "s1"],
  ]) {
    await expect(ide.canvas).toBeVisible();
    await ide.command(title);
    await expect(page.locator(".canvas-empty")).toBeVisible();
    await expect(ide.canvas).toBeFocused();
    await expect(page.getByText("No problems")).toBeVisible();
    await page.keyboard.press(key);
    await expect(ide.node(node)).toBeVisible();
  }
});
