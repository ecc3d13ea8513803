import { expect, type Ide } from "./ide.ts";

/** For each kind of model, an example and how to get a trace of it into the player. */
export const TRACES = [
  { example: "Motorbike", start: (ide: Ide) => ide.command("Play the likeliest way to fail") },
  {
    example: "Retransmission",
    start: async (ide: Ide) => {
      await ide.command("Play a run");
      await ide.button("Random run").click();
    },
  },
  {
    example: "Small Kripke structure",
    start: (ide: Ide) =>
      ide
        .button(/^Play the (witness|counterexample)$/)
        .first()
        .click(),
  },
  { example: "Password check", start: async () => {} },
];

/** Leaves the player at its first step. */
export async function openTrace(ide: Ide, { example, start }: (typeof TRACES)[number]) {
  const { page } = ide;
  if (page.url() === "about:blank") await page.goto("./");
  await page.getByRole("searchbox", { name: "Search the models" }).fill(example);
  await page.getByRole("region", { name: "Examples" }).getByRole("button", { name: example }).click();
  await expect(page.locator(".header h1")).toContainText(example.split(" ")[0], { ignoreCase: true });
  await expect(page.locator(".stat:not(.stale) .stat-value").first()).not.toHaveText("–");
  await start(ide);
  await expect(page.locator(".player-count")).toHaveText(/\/ [1-9]/);
  await page.getByRole("slider", { name: "Step", exact: true }).fill("0");
  await expect(page.locator(".player-count")).toHaveText(/^0 \//);
  await expect(page.locator(".player-step")).toContainText(/start|nothing has/i);
}
