import { once } from "node:events";
import { readFileSync } from "node:fs";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { extname, join } from "node:path";
import { gzipSync } from "node:zlib";
import { type Browser, chromium } from "@playwright/test";
import { launchOptions } from "../../scripts/chromium.mjs";
import { MEDIA_TYPES } from "../../src/cli/serve/server.ts";
import { walk } from "../../src/cli/serve/walk.ts";
import type { Bench } from "../measure.ts";

const SITE = "dist/site";
const VISITS = 5;
const TARGET_SECONDS = 1.5;
const TARGET_KILOBYTES = 500;
const EXPECTED_MTTF = "0.8597";

interface Request {
  readonly path: string;
  readonly bytes: number;
  readonly time: number;
}

/** A plain host that gzips, and logs what it is asked for, by workers and the service worker too. */
async function host(log: Request[]): Promise<{ url: string; close: () => void }> {
  const files = new Map(
    [...walk(SITE)].flatMap((path) => (path ? [[path, gzipSync(readFileSync(join(SITE, path)))]] : [])),
  );
  const server = createServer((request, response) => {
    const path = request.url?.slice(1) || "index.html";
    const body = files.get(path);
    if (!body) return void response.writeHead(404).end();
    log.push({ path, bytes: body.length, time: Date.now() });
    const headers = { "Content-Type": MEDIA_TYPES[extname(path)], "Cache-Control": "max-age=600" };
    response.writeHead(200, { ...headers, "Content-Encoding": "gzip" }).end(body);
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  return { url: `http://127.0.0.1:${(server.address() as AddressInfo).port}/`, close: () => server.close() };
}

/** It runs in the page, and gives the clock at the first frame that has the tree and its number. */
const WATCH = `window.analysed = new Promise((resolve) => {
  const look = () => {
    const mttf = document.querySelector('.stat[data-stat="MTTF"]:not(.stale) .stat-value')?.textContent;
    const isShown = mttf === "${EXPECTED_MTTF}" && document.querySelector(".react-flow__node");
    if (isShown) resolve({ time: Date.now(), seconds: performance.now() / 1000 });
    else if (performance.now() > 60000) resolve(undefined);
    else requestAnimationFrame(look);
  };
  look();
})`;

async function visit(browser: Browser, url: string, log: Request[]): Promise<{ seconds: number; loaded: Request[] }> {
  log.length = 0;
  const page = await browser.newPage({ viewport: { width: 1280, height: 720 } });
  await page.addInitScript(WATCH);
  await page.goto(url, { waitUntil: "domcontentloaded" });
  const shown = await page.evaluate<{ time: number; seconds: number } | undefined>("window.analysed");
  await page.close();
  if (!shown) throw new Error(`the first visit never showed an MTTF of ${EXPECTED_MTTF}`);
  return { seconds: shown.seconds, loaded: log.filter(({ time }) => time <= shown.time) };
}

export async function run({ report }: Bench): Promise<void> {
  const log: Request[] = [];
  const { url, close } = await host(log);
  const browser = await chromium.launch(launchOptions());
  try {
    const visits = [];
    for (let count = 0; count < VISITS; count++) visits.push(await visit(browser, url, log));
    const { seconds, loaded } = visits.sort((a, b) => a.seconds - b.seconds)[VISITS >> 1];
    const kilobytes = loaded.reduce((sum, { bytes }) => sum + bytes, 0) / 1000;
    const hasEditor = loaded.some(({ path }) => path.includes("monaco"));
    report({
      name: `First visit to an analysed example, fresh profile, local host (median of ${VISITS})`,
      measured: `${seconds.toFixed(2)} s wall`,
      target: `${TARGET_SECONDS} s`,
      met: seconds <= TARGET_SECONDS,
    });
    report({
      name: "Loaded by then, gzipped, workers included",
      measured: `${kilobytes.toFixed(0)} kB in ${loaded.length} files, ${hasEditor ? "with" : "without"} Monaco`,
      target: `${TARGET_KILOBYTES} kB`,
      met: kilobytes < TARGET_KILOBYTES && !hasEditor,
    });
  } finally {
    await browser.close();
    close();
  }
}
