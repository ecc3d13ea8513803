import { chromium, type Page } from "@playwright/test";
import { preview } from "vite";
import { launchOptions } from "../scripts/chromium.mjs";

/** Lends a page at 1280×720 that shows the built site, served without any special header. */
export async function withSite<Result>(work: (page: Page) => Promise<Result>): Promise<Result> {
  const server = await preview({ logLevel: "silent", preview: { host: "127.0.0.1", port: 0 } });
  const browser = await chromium.launch(launchOptions());
  try {
    const page = await browser.newPage({ viewport: { width: 1280, height: 720 }, serviceWorkers: "block" });
    // tsx wraps named functions in this helper, also those that are sent to the page.
    await page.addInitScript("globalThis.__name = (value) => value");
    await page.goto(server.resolvedUrls?.local[0] ?? "");
    return await work(page);
  } finally {
    await browser.close();
    await server.close();
  }
}

export function median(values: readonly number[]): number {
  return values.toSorted((a, b) => a - b)[values.length >> 1];
}
