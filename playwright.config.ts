import { defineConfig } from "@playwright/test";
import { launchOptions } from "./scripts/chromium.mjs";

const port = Number(process.env.FAULTLINE_TEST_PORT ?? 4173);
const baseURL = `http://127.0.0.1:${port}/`;

export default defineConfig({
  testDir: "e2e",
  workers: 2,
  // Generous, because no test measures speed: these only end a hang.
  timeout: 180_000,
  expect: { timeout: 30_000 },
  reporter: "line",
  use: {
    baseURL,
    viewport: { width: 1280, height: 720 },
    launchOptions: launchOptions(),
    serviceWorkers: "block",
    actionTimeout: 30_000,
  },
  webServer: { command: `npx vite preview --host 127.0.0.1 --port ${port} --strictPort`, url: baseURL },
});
