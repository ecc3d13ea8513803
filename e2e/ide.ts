import { readFile } from "node:fs/promises";
import AxeBuilder from "@axe-core/playwright";
import { test as base, expect, type Locator, type Page } from "@playwright/test";

/** What a user does in the IDE, whatever the kind of model. */
export class Ide {
  readonly page: Page;

  constructor(page: Page) {
    this.page = page;
  }

  /** Opens a text as a file. An empty text gives an empty canvas. */
  async open(name: string, text: string | Buffer) {
    if (this.page.url() === "about:blank") await this.page.goto("./");
    await this.page
      .getByTestId("open-files")
      .setInputFiles({ name, mimeType: "text/plain", buffer: Buffer.from(text) });
    await expect(this.page.locator(".header h1")).toContainText(name.replace(/\.\w+$/, ""));
    await expect(this.page.locator(".workbench")).toBeVisible();
  }

  get canvas(): Locator {
    return this.page.locator(".canvas");
  }

  get editor(): Locator {
    return this.page.locator(".monaco-editor .view-lines").first();
  }

  node(id: string): Locator {
    return this.page.getByTestId(`rf__node-${id}`);
  }

  /** A headline number, once it is current. */
  stat(label: string): Locator {
    return this.page.locator(`.stat[data-stat^="${label}"]:not(.stale) .stat-value`);
  }

  button(name: string | RegExp): Locator {
    return this.page.getByRole("button", { name, exact: true });
  }

  /** Brings the text back where it has given way: for XML, JSON, a large model or the player. */
  async showText() {
    if (await this.page.locator(".canvas-panes").isVisible()) await this.button("Canvas and text, stacked").click();
  }

  /** The lines in view in the editor. */
  async visibleText(): Promise<string> {
    await this.showText();
    await expect(this.editor).toBeVisible();
    // In one step: the editor may drop a line's element between two.
    const lines = await this.editor.evaluate((editor) =>
      [...editor.querySelectorAll<HTMLElement>(".view-line")]
        .sort((a, b) => a.offsetTop - b.offsetTop)
        .map((line) => line.textContent),
    );
    return lines.join("\n").replaceAll("\u00a0", " ");
  }

  /** Replaces the whole text, as by pasting. */
  async setText(text: string) {
    await this.showText();
    await this.page.locator(".monaco-editor").first().click();
    await this.page.keyboard.press("ControlOrMeta+A");
    await this.paste(text);
  }

  /** Pastes into whatever has the focus. */
  async paste(text: string) {
    await this.page.evaluate((pasted) => {
      const clipboardData = new DataTransfer();
      clipboardData.setData("text/plain", pasted);
      document.activeElement?.dispatchEvent(
        new ClipboardEvent("paste", { clipboardData, bubbles: true, cancelable: true }),
      );
    }, text);
  }

  /** Runs a command from the palette. */
  async command(title: string) {
    await this.page.keyboard.press("ControlOrMeta+K");
    await this.page.getByRole("textbox", { name: "Search the commands" }).fill(title);
    await this.page.getByRole("menuitem", { name: title }).first().click();
    await this.page.evaluate(() => new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done))));
  }

  /** Drags an edge from one node's port to another node. */
  async connect(source: string, target: string) {
    await this.node(source).hover();
    await this.node(source).locator(".port").hover();
    await this.page.mouse.down();
    const box = await this.node(target).boundingBox();
    if (!box) throw new Error(`${target} is not in view`);
    await this.page.mouse.move(box.x + box.width / 2, box.y + box.height / 2, { steps: 4 });
    await this.page.mouse.up();
  }

  /** The content of the file that an action downloads. */
  async downloaded(action: () => Promise<unknown>): Promise<Buffer> {
    const [download] = await Promise.all([this.page.waitForEvent("download"), action()]);
    return readFile(await download.path());
  }

  /** No serious or critical axe finding, in either theme. */
  async expectAccessible() {
    for (const colorScheme of ["dark", "light"] as const) {
      await this.page.emulateMedia({ colorScheme });
      await expect(this.page.locator("html")).toHaveCSS("color-scheme", colorScheme);
      // Legacy mode spares a second page. Only the contrast depends on the theme.
      const axe = new AxeBuilder({ page: this.page }).setLegacyMode().options({ resultTypes: ["violations"] });
      const { violations } = await (colorScheme === "dark" ? axe.withRules("color-contrast") : axe).analyze();
      const grave = violations.filter(({ impact }) => impact === "serious" || impact === "critical");
      expect(grave.map(({ id, nodes }) => `${colorScheme} ${id}: ${nodes.map((node) => node.html).join(" ")}`)).toEqual(
        [],
      );
    }
  }
}

/** A test fails too if the page throws. */
export const test = base.extend<{ ide: Ide }>({
  ide: async ({ page }, use) => {
    const errors: string[] = [];
    page.on("pageerror", (error) => errors.push(error.stack ?? error.message));
    await use(new Ide(page));
    expect(errors).toEqual([]);
  },
});

export { expect };
