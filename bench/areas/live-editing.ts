import { readdirSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import type { Page } from "@playwright/test";
import { median, withSite } from "../browser.ts";
import { type Bench, SHARED } from "../measure.ts";

const CORPUS = join(SHARED, "fault-trees/corpus");
const SAFETY_LOOP = new URL("../../src/models/fault-tree/examples/safety-loop.dft", import.meta.url);
const CURRENT_STATS = ".stat:not(.stale) .stat-value";

async function open(page: Page, name: string, text: string): Promise<void> {
  await page.getByTestId("open-files").setInputFiles({ name, mimeType: "text/plain", buffer: Buffer.from(text) });
  await page.locator(".header h1", { hasText: name }).waitFor();
}

async function settle(page: Page): Promise<void> {
  await page.locator(CURRENT_STATS).nth(1).waitFor();
  // A large file opens without its text.
  if (await page.locator(".canvas-panes").isVisible())
    await page.getByRole("button", { name: "Canvas and text, stacked", exact: true }).click();
  await page.locator(".monaco-editor .view-line").first().waitFor();
  await page.waitForTimeout(2000);
}

async function select(page: Page, name: string): Promise<void> {
  await page.locator(".canvas").press("/");
  await page.keyboard.type(name);
  await page.keyboard.press("Escape");
}

/** From the keystroke to the first frame after both headline numbers are current and the first has changed. */
function timeToNewNumbers(page: Page): Promise<number> {
  return page.evaluate(
    (selector) =>
      new Promise<number>((resolve) => {
        const before = document.querySelector(selector)?.textContent;
        document.addEventListener(
          "input",
          ({ timeStamp }) => {
            const observer = new MutationObserver(() => {
              const stats = document.querySelectorAll(selector);
              if (stats.length < 2 || stats[0].textContent === before) return;
              observer.disconnect();
              requestAnimationFrame(() => setTimeout(() => resolve(performance.now() - timeStamp)));
            });
            observer.observe(document.body, { subtree: true, attributes: true, characterData: true, childList: true });
          },
          { once: true, capture: true },
        );
      }),
    CURRENT_STATS,
  );
}

async function measureRateChange(page: Page, bench: Bench, title: string, file: string): Promise<void> {
  const text = readFileSync(file, "utf8");
  await open(page, `${title}.dft`, text);
  await settle(page);
  const events = [...text.matchAll(/^"([^"]+)" lambda=(\S+)/gm)];
  const [, name, rate] = events.reduce((likeliest, event) =>
    Number(event[2]) > Number(likeliest[2]) ? event : likeliest,
  );
  await select(page, name);
  await measureChanges(page, bench, `${title}: a changed rate`, "Failure rate", Number(rate));
}

async function measureIntervalChange(page: Page, bench: Bench): Promise<void> {
  await open(page, "loop.dft", readFileSync(SAFETY_LOOP, "utf8"));
  await settle(page);
  await select(page, "ProofTest");
  await measureChanges(page, bench, "The safety loop: a changed interval", "How often?", 8760);
}

async function measureChanges(
  page: Page,
  { report }: Bench,
  what: string,
  label: string,
  value: number,
): Promise<void> {
  const times: number[] = [];
  for (let round = 0; round < 11; round++) {
    const timing = timeToNewNumbers(page);
    // Quick edits, and pauses in which the background work starts.
    await page.waitForTimeout([400, 800, 1600][round % 3]);
    await page.getByLabel(label).fill((value * (round % 2 === 0 ? 0.1 : 1.5) * (1 + round / 50)).toPrecision(3));
    times.push(await timing);
  }
  const measured = `${Math.round(median(times))} ms (median of 11; slowest ${Math.round(Math.max(...times))})`;
  report({
    name: `${what} to changed numbers on screen`,
    measured,
    target: "100 ms",
    met: median(times) <= 100,
  });
}

/** A balanced tree with descriptions, in which a gate has four inputs. Those just over the events are in turn spare, priority and AND gates. */
function largeTree(size: number): string {
  const lines = Array.from({ length: size }, (_, index) => {
    const inputs = [1, 2, 3, 4].map((offset) => 4 * index + offset).filter((input) => input < size);
    if (inputs.length === 0) return `N${index} lambda=${(0.05 + (index % 89) / 1000).toFixed(3)} dorm=0.5;`;
    const kind = 4 * inputs[0] + 1 >= size ? ["wsp", "pand", "and"][index % 3] : "or";
    return `N${index} ${kind} ${inputs.map((input) => `N${input}`).join(" ")};`;
  });
  const described = lines.map(
    (line, index) => `/// Part ${index} of the cooling circuit fails to deliver its rated flow\n${line}`,
  );
  return `toplevel N0;\n${described.join("\n")}\n`;
}

/** Frames a second while the view moves by 24 pixels on every frame. */
async function panningRate(page: Page): Promise<number> {
  return page.evaluate(async () => {
    const pane = document.querySelector(".react-flow__pane") as Element;
    const mouse = (type: string, clientX: number): MouseEvent =>
      new MouseEvent(type, { bubbles: true, view: window, clientX, clientY: 110, buttons: 1 });
    const frames = 120;
    const start = performance.now();
    pane.dispatchEvent(mouse("mousedown", 500));
    for (let frame = 1; frame <= frames; frame++) {
      window.dispatchEvent(mouse("mousemove", 500 - 24 * frame));
      await new Promise(requestAnimationFrame);
    }
    window.dispatchEvent(mouse("mouseup", 500 - 24 * frames));
    return (1000 * frames) / (performance.now() - start);
  });
}

async function keystrokeTimes(page: Page): Promise<number[]> {
  await page.locator(".monaco-editor").first().click();
  await page.keyboard.press("End");
  const times: number[] = [];
  for (const key of " // a comment, typed at a pace") {
    const start = performance.now();
    await page.keyboard.type(key);
    await page.evaluate(() => new Promise(requestAnimationFrame));
    times.push(performance.now() - start);
    await page.waitForTimeout(key === " " ? 450 : 80);
  }
  return times;
}

async function measureLargeTree(page: Page, { report }: Bench): Promise<void> {
  const start = performance.now();
  await open(page, "large.dft", largeTree(5000));
  await page.getByTestId("rf__node-N0").waitFor();
  const seconds = (performance.now() - start) / 1000;
  report({
    name: "5,000 elements: opened and drawn",
    measured: `${seconds.toFixed(2)} s`,
    target: "2 s",
    met: seconds < 2,
  });

  await settle(page);
  await page.locator(".canvas").press("Shift+X");
  await page.waitForTimeout(1500);
  await select(page, "N1500");
  const rates = [await panningRate(page)];
  for (const steps of [3, 8]) {
    for (let step = 0; step < steps; step++) await page.locator(".canvas").press("-");
    rates.push(await panningRate(page));
  }
  const measured = `${rates.map(Math.round).join(", ")} frames a second`;
  report({
    name: "5,000 elements, all expanded: panning near, midway and far",
    measured,
    target: "30",
    met: Math.min(...rates) >= 30,
  });

  const times = await keystrokeTimes(page);
  report({
    name: "5,000 elements: a keystroke to the next frame",
    measured: `${Math.round(median(times))} ms (median; slowest ${Math.round(Math.max(...times))})`,
  });
}

export async function run(bench: Bench): Promise<void> {
  const hecs = readdirSync(CORPUS, { recursive: true, encoding: "utf8" })
    .filter((file) => /hecs.*\.dft$/.test(file))
    .map((file) => join(CORPUS, file))
    .reduce((largest, file) => (statSync(file).size > statSync(largest).size ? file : largest));
  await withSite(async (page) => {
    await settle(page);
    await measureRateChange(page, bench, "CAS", join(CORPUS, "dftcalc/cas.dft"));
    await measureRateChange(page, bench, "The largest HECS", hecs);
    await measureIntervalChange(page, bench);
    await measureLargeTree(page, bench);
  });
}
