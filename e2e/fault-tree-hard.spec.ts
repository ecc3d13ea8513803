import { expect, test } from "./ide.ts";

test("wide bounds never stand alone: a simulation stands beside them", async ({ ide, page }) => {
  const units = [...Array(24).keys()];
  const ring = units.map(
    (i) => `G${i} wsp P${i} S${i} S${(i + 1) % 24}; P${i} lambda=${0.3 + i / 50}; S${i} lambda=${0.5 + i / 40} dorm=0;`,
  );
  await ide.open("ring.dft", [`toplevel T; T or ${units.map((i) => `G${i}`).join(" ")};`, ...ring].join("\n"));
  const figure = page.locator('.stat[data-stat^="Unreliability"]');
  await expect(figure).toContainText("simulated");
  await expect(figure).toContainText("sound bounds");
});
