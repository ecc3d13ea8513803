import { appendFileSync, cpSync, readFileSync, writeFileSync } from "node:fs";
import { startServer } from "../src/cli/serve/server.ts";
import { expect, test } from "./ide.ts";

test.use({ serviceWorkers: "allow" });

test("from a folder of a host, the site installs, updates without loss, and works offline", async ({ ide, page }) => {
  const host = test.info().outputPath("host");
  const site = `${host}/course/faultline`;
  cpSync("dist/site", site, { recursive: true });
  writeFileSync(`${host}/index.html`, "");
  const server = await startServer(host, undefined, [0]);
  const address = `${server.url}course/faultline/`;
  try {
    await page.goto(`${address}index.html`);
    await page.waitForFunction(() => navigator.serviceWorker.controller);
    const session = await page.context().newCDPSession(page);
    const { installabilityErrors } = await session.send("Page.getInstallabilityErrors");
    expect(installabilityErrors.filter(({ errorId }) => errorId !== "in-incognito")).toEqual([]);
    await expect(page.locator(".banner")).toHaveCount(0);

    appendFileSync(`${site}/index.html`, '<meta name="release" content="next">');
    const worker = readFileSync(`${site}/sw.js`, "utf8");
    writeFileSync(`${site}/sw.js`, worker.replace(/(url:"index.html",revision:")/, "$1next"));
    await page.evaluate(async () => void (await (await navigator.serviceWorker.ready).update()));
    await ide.setText("toplevel A;\nA lambda=4;");
    await ide.button("Update and reload").click();
    await expect(page.locator("meta[name=release]")).toHaveCount(1);
  } finally {
    await server.close();
  }

  await page.goto(address);
  await expect(ide.stat("MTTF")).toHaveText("0.25");
  await expect(ide.editor).toContainText("lambda=4");
  await page.reload();
  await expect(ide.stat("MTTF")).toHaveText("0.25");
  await ide.command("Example: Password check");
  await expect(ide.stat("Verdict")).toHaveText("Insecure");
  const licences = await page.evaluate(async () => (await fetch("licences.txt")).text());
  for (const name of ["monaco-editor", "react-dom", "@dagrejs/dagre", "workbox-core"]) expect(licences).toContain(name);
});
