import { expect, test } from "@playwright/test";
import { OTHER_BROWSERS } from "./other-browsers.ts";

// A restart changes nothing for an exponential wait, whose mean is 1/4.
const WAIT = `fdctmc
module m fdelay t = 2; s : [0..1]; [] s=0 -> 4 : (s'=1); [] s=0 --t-> (s'=0); endmodule
label "target" = s=1; rewards true : 1; endrewards`;

/** For each kind, a model whose headline is known in closed form. */
const MODELS = [
  ["wait.sm", WAIT, /^0\.25$/],
  [
    "lamp.fpg",
    "precision 1; attr x = 1; location a; initial a; edge a -> a do x := 0.5; property dims = AG(x);",
    /^1\/2$/,
  ],
  ["leak.mt", "high h : bool; low l : bool = 0; l := h", /^Insecure$/],
  ["pair.dft", "toplevel T; T and A B; A lambda=1; B lambda=1;", /^1\.5$/],
] as const;

for (const { name, needs, start } of OTHER_BROWSERS) {
  test(`in ${name} each kind answers, an edit survives a reload, and a link opens`, async ({ baseURL }) => {
    if (!start) console.warn(`${name} is not tested: that needs ${needs}.`);
    test.skip(!start, `needs ${needs}`);
    const browser = await start();
    const read = (selector: string, property = "textContent") =>
      expect.poll(() => browser.evaluate(`document.querySelector(${JSON.stringify(selector)})?.${property} ?? ""`));
    const headline = () => read(".headline .stat:not(.stale) .stat-value");
    const visit = async (url: string) => {
      await browser.goto("about:blank");
      await browser.goto(url);
    };
    try {
      await visit(baseURL);
      await headline().toBe("0.8597");
      for (const [file, text, answer] of MODELS) {
        await browser.evaluate(`((input, transfer) => {
          transfer.items.add(new File([${JSON.stringify(text)}], "${file}"));
          input.files = transfer.files;
          input.dispatchEvent(new Event("change", { bubbles: true }));
        })(document.querySelector("[data-testid=open-files]"), new DataTransfer())`);
        await read(".header h1").toBe(file);
        await headline().toMatch(answer);
      }
      await read(".monaco-editor .view-lines").toContain("toplevel");

      await browser.click("[data-testid=rf__node-A]");
      await read(".inspector").toContain("Failure rate");
      await browser.evaluate(`[...document.querySelectorAll(".inspector label")]
        .find((label) => label.textContent === "Failure rate").control.classList.add("rate")`);
      await browser.click(".rate");
      await browser.evaluate(`document.querySelector(".rate").select()`);
      await browser.enter(".rate", "4");
      // 1/4 + 1/1 - 1/5
      await headline().toBe("1.05");
      await read(".save-state").toMatch(/^Saved/);
      await visit(baseURL);
      await headline().toBe("1.05");

      await browser.click(".header [aria-label=Share]");
      await read("[role=menuitem]").toContain("link");
      await browser.click("[role=menuitem]");
      await read("[role=dialog] input[readonly]", "value").toContain("#");
      const link = String(await browser.evaluate(`document.querySelector("[role=dialog] input[readonly]").value`));
      // An embed reads nothing from the workspace, so the model can only have come from the link.
      await visit(link.replace("#", "?embed#"));
      await headline().toBe("1.05");
    } catch (error) {
      console.error(`The page in ${name} says: ${await browser.evaluate("document.body.innerText.slice(0, 1500)")}`);
      throw error;
    } finally {
      await browser.close();
    }
  });
}
