import { expect, test } from "./ide.ts";

test("the engine for maintenance is loaded when a tree needs it", async ({ ide }) => {
  const pair = "toplevel T;\nT csp A B;\nF crew=1 A B;\nA lambda=1 repair=5;\nB lambda=1 dorm=0 repair=5;\n";
  await ide.open("pair.dft", `//! mission 1000\n${pair}`);
  // None, one and both are down in the ratio 25 : 5 : 1, which a mission this long has all but reached.
  await expect(ide.stat("Availability")).toHaveText(/^96\.7[78]%$/);
});
