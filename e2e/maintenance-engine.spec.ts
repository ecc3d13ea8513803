import { expect, test } from "./ide.ts";

test("the engine for maintenance is loaded when a tree needs it", async ({ ide }) => {
  const pair = "toplevel T;\nT csp A B;\nF crew=1 A B;\nA lambda=1 repair=5;\nB lambda=1 dorm=0 repair=5;\n";
  await ide.open("pair.dft", pair);
  await expect(ide.stat("MTTF")).toHaveText("7");
});
