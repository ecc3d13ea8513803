import { spawn } from "node:child_process";
import { once } from "node:events";
import { type AddressInfo, createServer } from "node:net";
import { expect } from "@playwright/test";
import puppeteer from "puppeteer-core";
import { findOnPath } from "../scripts/chromium.mjs";

/** The little that the short run needs of a browser. Playwright drives only its own builds of these two. */
export interface Driver {
  goto(url: string): Promise<unknown>;
  evaluate(expression: string): Promise<unknown>;
  click(selector: string): Promise<unknown>;
  /** Types into the field, and presses Enter. */
  enter(selector: string, text: string): Promise<unknown>;
  close(): Promise<unknown>;
}

async function startFirefox(executablePath: string): Promise<Driver> {
  const browser = await puppeteer.launch({ browser: "firefox", executablePath, timeout: 120_000 });
  const page = await browser.newPage();
  await page.setViewport({ width: 1280, height: 720 });
  return {
    goto: (url) => page.goto(url, { timeout: 0 }),
    evaluate: (expression) => page.evaluate(expression),
    click: (selector) => page.click(selector),
    enter: (selector, text) => page.type(selector, text).then(() => page.keyboard.press("Enter")),
    close: () => browser.close(),
  };
}

async function freePort(): Promise<number> {
  const server = createServer().listen(0, "127.0.0.1");
  await once(server, "listening");
  const { port } = server.address() as AddressInfo;
  await once(server.close(), "close");
  return port;
}

const ENTER_KEY = "\ue007";

/** WebKitGTK speaks plain WebDriver, and has no headless mode: it gets a display of its own. */
async function startWebKit(driverPath: string, xvfbPath: string): Promise<Driver> {
  const display = spawn(xvfbPath, ["-displayfd", "1", "-screen", "0", "1400x900x24", "-nolisten", "tcp"]);
  const [number] = await once(display.stdout, "data");
  const port = await freePort();
  const env = { ...process.env, DISPLAY: `:${String(number).trim()}`, WEBKIT_DISABLE_COMPOSITING_MODE: "1" };
  const driver = spawn(driverPath, [`--port=${port}`], { env, stdio: "ignore" });
  const stop = () => [driver.kill(), display.kill()];
  const call = async (method: string, path: string, body?: object) => {
    const response = await fetch(`http://127.0.0.1:${port}${path}`, { method, body: body && JSON.stringify(body) });
    const { value } = await response.json();
    if (!response.ok) throw new Error(`${path}: ${value.error} ${value.message}`);
    return value;
  };
  try {
    await expect(() => call("GET", "/status")).toPass({ timeout: 30_000 });
    const { sessionId } = await call("POST", "/session", { capabilities: {} });
    const post = (path: string, body = {}) => call("POST", `/session/${sessionId}${path}`, body);
    const find = async (value: string) => Object.values(await post("/element", { using: "css selector", value }))[0];
    await post("/window/rect", { width: 1300, height: 800 });
    return {
      goto: (url) => post("/url", { url }),
      evaluate: (expression) => post("/execute/sync", { script: `return ${expression}`, args: [] }),
      click: async (selector) => post(`/element/${await find(selector)}/click`),
      enter: async (selector, text) => post(`/element/${await find(selector)}/value`, { text: text + ENTER_KEY }),
      close: () => call("DELETE", `/session/${sessionId}`).finally(stop),
    };
  } catch (error) {
    stop();
    throw error;
  }
}

const firefox = findOnPath("firefox-esr") ?? findOnPath("firefox");
const [webKit, xvfb] = [findOnPath("WebKitWebDriver"), findOnPath("Xvfb")];

/** `start` is absent where the browser is not installed. */
export const OTHER_BROWSERS = [
  { name: "Firefox", needs: "firefox-esr or firefox on the PATH", start: firefox && (() => startFirefox(firefox)) },
  { name: "WebKit", needs: "webkit2gtk-driver and xvfb", start: webKit && xvfb && (() => startWebKit(webKit, xvfb)) },
];
