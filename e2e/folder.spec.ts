import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { expect, test } from "./ide.ts";

const lamp = (rate: number) => `toplevel "Lämp";\r\n"Lämp" lambda=${rate};\r\n`;

test("faultline FOLDER saves back, and asks before it overwrites another program's change", async ({ ide, page }) => {
  const folder = test.info().outputPath("models");
  mkdirSync(`${folder}/old`, { recursive: true });
  const onDisk = () => readFileSync(`${folder}/lamp.dft`, "latin1");
  const otherProgramWrites = (rate: number) => writeFileSync(`${folder}/lamp.dft`, lamp(rate), "latin1");
  otherProgramWrites(2);
  writeFileSync(`${folder}/old/candle.dft`, lamp(100));
  const server = spawn(process.execPath, ["dist/node/cli/main.js", folder, "--port", "0", "--no-open"]);
  try {
    const [output] = await once(server.stdout, "data");
    await page.goto(/http\S+/.exec(String(output))?.[0] ?? "");
    await expect(page.getByRole("region", { name: "Folder" }).getByRole("button")).toHaveText([
      "lamp.dft",
      "old/candle.dft",
    ]);
    await expect(ide.stat("MTTF")).toHaveText("0.5");

    await ide.setText(lamp(4));
    await page.reload();
    await expect(ide.stat("MTTF")).toHaveText("0.25");
    expect(onDisk()).toBe(lamp(2));
    await page.keyboard.press("ControlOrMeta+S");
    await expect(page.locator(".save-state")).toHaveText("Saved on disk");
    expect(onDisk()).toBe(lamp(4));

    otherProgramWrites(5);
    await page.evaluate(() => window.dispatchEvent(new Event("focus")));
    await expect(ide.stat("MTTF")).toHaveText("0.2");
    await expect(page.locator(".toast")).toContainText("Another program has changed “lamp.dft”");
    await ide.command("Undo");
    await ide.button("Save").click();
    await expect.poll(onDisk).toBe(lamp(4));
    await ide.command("Earlier versions");
    await page.getByRole("button", { name: "from another program" }).click();
    await expect(page.locator(".differences del")).toContainText("lambda=5");
    await page.keyboard.press("Escape");

    await ide.setText(lamp(8));
    otherProgramWrites(10);
    await ide.button("Save").click();
    await expect(page.locator(".differences del")).toContainText("lambda=10");
    expect(onDisk()).toBe(lamp(10));
    await ide.button("Overwrite the file").click();
    await expect.poll(onDisk).toBe(lamp(8));

    await ide.setText(lamp(40));
    await ide.command("Revert to the file");
    await expect(ide.stat("MTTF")).toHaveText("0.125");

    await ide.setText(lamp(20));
    server.kill("SIGINT");
    expect(await once(server, "exit")).toEqual([0, null]);
    await ide.button("Save").click();
    await expect(page.locator(".toast")).toContainText("the local server has stopped");
  } finally {
    server.kill();
  }
});
