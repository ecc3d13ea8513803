import { expect, type Ide, test } from "./ide.ts";

const ONE_CHANNEL = `//! unit hour
toplevel Pitch;
Pitch and ChA;
/// No valid command
ChA or Sensor Computer;
Sensor lambda=1e-5;
Computer lambda=2e-5;
`;

async function type(ide: Ide, label: string, text: string) {
  const field = ide.page.getByLabel(label, { exact: true });
  await field.fill(text);
  await field.press("Enter");
}

/** Of channels that must all fail, with these rates per hour, after a year. */
const allFail = (...rates: number[]) => rates.reduce((product, rate) => product * -Math.expm1(-rate * 8760), 1);
const expectUnreliability = (ide: Ide, wanted: number) =>
  expect.poll(async () => Number(await ide.stat("Unreliability").textContent()) / wanted).toBeCloseTo(1, 2);

test("four channels are built from one subsystem, with units, and the file holds it all", async ({ ide, page }) => {
  await ide.open("pitch.dft", ONE_CHANNEL);
  await expect(ide.stat("MTTF")).toHaveText("3.805 years");
  await type(ide, "Mission time", "1y");
  await expect(page.getByText("Unreliability at 1 year", { exact: true })).toBeVisible();

  await ide.node("ChA").click();
  await ide.command("Make a subsystem…");
  await page.keyboard.type("Channel\n");
  await expect(page.getByRole("textbox", { name: "Instance of" })).toHaveValue("Channel");
  await ide.button("Add an instance").click();
  await expect(page.getByLabel("Name", { exact: true })).toHaveValue("ChB");
  await ide.button("Add an instance").click();
  await expect(page.getByLabel("Name", { exact: true })).toHaveValue("ChC");
  await ide.command("Place an instance…");
  await page.keyboard.type("Channel\n");
  await expectUnreliability(ide, allFail(3e-5, 3e-5, 3e-5, 3e-5));
  await expect(ide.node("ChD")).toContainText(allFail(3e-5).toPrecision(3));

  // The definition is edited once, and then one instance differs.
  await ide.node("ChD.Sensor").click();
  await type(ide, "Failure rate", "5000 FIT");
  await expectUnreliability(ide, allFail(2.5e-5, 2.5e-5, 2.5e-5, 2.5e-5));
  await expect(ide.node("ChC.Sensor")).toContainText("5000 FIT");
  await page.getByLabel("Change numbers in all 4 instances").uncheck();
  await type(ide, "Failure rate", "2/y");
  await type(ide, "Source", "Vendor sheet 12");
  await expectUnreliability(ide, allFail(2.5e-5, 2.5e-5, 2.5e-5, 2e-5 + 2 / 8760));
  await ide.node("ChC").click();
  await type(ide, "sensor", "MTTF 100000h");
  await ide.button("Detach").click();
  await expectUnreliability(ide, allFail(2.5e-5, 2.5e-5, 3e-5, 2e-5 + 2 / 8760));

  const tabTop = async () => (await page.getByRole("tab", { name: "Results" }).boundingBox())?.y;
  const top = await tabTop();
  await type(ide, "Add a requirement", "mttf > 5y");
  await expect(page.locator(".badges")).toContainText("mttf > 5 years: met");
  expect(await tabTop()).toBe(top);
  await expect(ide.node("ChB")).toContainText("Channel");
  await ide.button("Edit the title and the unit").click();
  await type(ide, "Title", "Pitch control");
  await ide.expectAccessible();
  const text = (await ide.downloaded(() => ide.command("Download the model"))).toString();
  for (const line of [
    "//! mission 8760",
    "//! require mttf > 43800",
    "//! title Pitch control",
    "ChB use Channel;",
    "ChD use Channel sensor=2.28310502283e-4;",
    "ChC.Sensor lambda=1e-5;",
    "  /// @source Vendor sheet 12",
  ])
    expect(text).toContain(`${line}\n`);

  // A sheet of rates is shown first, and is one undo step.
  await page.getByRole("tab", { name: "Events" }).click();
  await page.getByRole("rowheader", { name: "ChA.Sensor" }).click();
  await ide.paste(
    "Sensors;;\n\nTag;FIT;Owner\nChA.Sensor;1000;x\nChB.Sensor;2000,0;\nChC.Sensor;3000;\nChD.Sensor;4000;\nChA.Computer;1,234;\n",
  );
  await expect(page.getByRole("dialog")).toContainText("Row 8, ChA.Computer: the comma in 1,234");
  await expect(page.getByRole("row", { name: /ChB.Sensor Rate/ })).toContainText(/5000 FIT\s*2000 FIT/);
  await ide.button("Change 4 events").click();
  const [old, pasted] = [allFail(2.5e-5, 2.5e-5, 3e-5, 2e-5 + 2 / 8760), allFail(2.1e-5, 2.2e-5, 2.3e-5, 2.4e-5)];
  await expectUnreliability(ide, pasted);
  await page.keyboard.press("ControlOrMeta+Z");
  await expectUnreliability(ide, old);
  await page.keyboard.press("ControlOrMeta+Shift+Z");

  await page.getByRole("rowheader", { name: "ChC.Sensor" }).click();
  await page.keyboard.press("ArrowRight");
  await page.keyboard.type("Sensor drifts");
  await page.keyboard.press("Tab");
  await page.keyboard.type("5%\n");
  await expect(page.getByRole("grid")).toContainText("not a rate");
  await page.keyboard.press("Escape");
  await page.keyboard.press("Shift+Home");
  const copied = await page.evaluate(() => {
    const clipboardData = new DataTransfer();
    document.dispatchEvent(new ClipboardEvent("copy", { clipboardData }));
    return clipboardData.getData("text/plain");
  });
  expect(copied).toBe("ChC.Sensor\tSensor drifts\t3000 FIT\n");

  await ide.command("Changes");
  const [chooser] = await Promise.all([page.waitForEvent("filechooser"), ide.button("Choose a file…").click()]);
  await chooser.setFiles({ name: "revision-a.dft", mimeType: "text/plain", buffer: Buffer.from(text) });
  await expect(page.getByRole("table", { name: "Changes" }).getByRole("row")).toHaveCount(5);
  await expect(page.getByRole("table", { name: "Changes" })).toContainText("Rate: 2/y → 4000 FIT");
  await expect(page.locator('[data-effect="unreliability"]')).toContainText(
    new RegExp(`${old.toPrecision(4)} → .*better`),
  );
  await ide.expectAccessible();
  await page.getByRole("tab", { name: "Tree" }).click();
  await expect(ide.node("ChC.Sensor")).toContainText("changed");
  await expect(ide.node("ChC")).toContainText("changes below");
});

test("a house event is a switch, and Open-PSA goes on in Galileo for what it cannot hold", async ({ ide, page }) => {
  const event = (name: string) =>
    `<define-basic-event name="${name}"><label>Pump ${name} stops</label><exponential><float value="0.001"/><system-mission-time/></exponential></define-basic-event>`;
  await ide.open(
    "pumps.xml",
    `<opsa-mef><define-fault-tree name="F"><define-gate name="T"><and><event name="A"/><event name="B"/></and></define-gate>${event("A")}${event("B")}</define-fault-tree></opsa-mef>`,
  );
  await expect(ide.stat("MTTF")).toHaveText("1500 hours");
  await ide.node("T").click();
  await ide.button("Add house event").click();
  await expect(ide.stat("MTTF")).toHaveText("∞");
  await page.getByLabel("On: it counts as failed").check();
  await expect(ide.stat("MTTF")).toHaveText("1500 hours");
  await ide.button("Delete H1").click();

  await ide.node("T").click();
  await page.getByLabel("Kind").selectOption("pand");
  await ide.button("Go on in Galileo").click();
  await expect(ide.stat("Unreliability")).toHaveText("0.4998");
  await expect.poll(() => ide.visibleText()).toMatch(/pand.*Pump A stops/s);
  await expect(page.getByText("pumps.xml", { exact: true })).toBeVisible();
});
