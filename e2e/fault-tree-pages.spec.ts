import { expect, test } from "./ide.ts";

const UNITS = ["A", "B", "C", "D", "E", "F"];
const PARTS = [1, 2, 3, 4, 5, 6];
/** Two of six units fail the plant. Each has six parts, and the last part of unit F is the worst. */
const PLANT = [
  "toplevel Plant;",
  "/// The plant stops",
  `Plant 2of6 ${UNITS.join(" ")};`,
  ...UNITS.flatMap((unit) => [
    `/// Unit ${unit} is lost`,
    `${unit} or ${PARTS.map((part) => unit + part).join(" ")};`,
    ...PARTS.flatMap((part) => [
      `/// ${unit + part === "D4" ? "The <b>flywheel</b> cracks" : `Part ${part} of unit ${unit} wears out`}`,
      `${unit}${part} lambda=${unit + part === "F6" ? "5e-8" : unit + part === "A1" ? "2e-8" : "1e-9"};`,
    ]),
  ]),
].join("\n");

test("a large tree is read page by page, and whatever is chosen comes into view", async ({ ide, page }) => {
  await ide.open("plant.dft", PLANT);
  const bar = page.getByRole("navigation", { name: "Pages" });
  const outline = page.getByRole("tree", { name: "Outline of the tree" });
  await expect(bar).toContainText("Page 1 of 7");
  await expect(ide.node("Plant")).toContainText("The plant stops");
  await expect(outline.getByRole("treeitem", { name: /^A1 / })).toContainText("2e-8");

  await ide.node("C").getByText("4", { exact: true }).click();
  await expect(bar).toContainText("Page 4 of 7");
  await expect(ide.node("C6")).toBeInViewport();
  await bar.getByRole("button", { name: "Plant" }).click();
  await expect(bar).toContainText("Page 1 of 7");
  await ide.canvas.press("ArrowDown");
  await expect(ide.node("C1")).toHaveClass(/chosen/);

  await ide.canvas.press("/");
  await page.keyboard.type("cracks flywheel");
  await page.keyboard.press("Escape");
  await expect(bar).toContainText("Page 5 of 7");
  await expect(outline.getByRole("treeitem", { name: /^D4 / })).toBeInViewport();
  await expect(page.locator("b")).toHaveCount(0);
  await ide.node("D4").getByText("cracks").dblclick();
  await page.getByLabel("Description of D4").fill("The shaft snaps");
  await page.keyboard.press("Enter");
  await expect(ide.node("D4")).toContainText("The shaft snaps");

  await ide.command("Show: Cuts");
  await page.getByRole("row", { name: /A1.*F6/ }).click();
  await expect(page.locator(".react-flow__node")).toHaveCount(5);
  await expect(page.locator("[data-edge]")).toHaveCount(4);
  await ide.node("F6").click();
  await ide.button("Back to the tree").click();
  await expect(bar).toContainText("Page 7 of 7");
  await ide.command("Show: Results");

  // To first order U is the sum over pairs of units, and F6 is 50 of F's 55 against the others' 49.
  await ide.button("Shade by contribution to the top").click();
  const pairs = (104 ** 2 - 55 ** 2 - 25 ** 2 - 4 * 6 ** 2) / 2;
  await expect(ide.node("F6")).toContainText(`${((100 * 50 * 49) / pairs).toFixed(1)}%`);
  const svg = String(await ide.downloaded(() => ide.command("Save diagram as SVG")));
  expect(svg).toContain("<title>plant: Contribution to the top at time 1, page 7 of 7</title>");

  await ide.button("Play the tree").click();
  await ide.canvas.press("Home");
  await ide.node("B").getByText("3", { exact: true }).click();
  await ide.node("B2").click();
  await ide.canvas.press("Home");
  await expect(ide.node("B")).toContainText("failed");
  await page.locator(".choices").getByRole("button", { name: /E3/ }).click();
  await expect(ide.node("E3")).toContainText("failed");
});

test("a break by hand is kept in the file, and undone like any edit", async ({ ide, page }) => {
  await ide.open("small.dft", "toplevel T;\nT or G C;\nG and A B;\nA lambda=1;\nB lambda=1;\nC lambda=1;\n");
  const bar = page.getByRole("navigation", { name: "Pages" });
  await ide.node("G").click();
  await expect(bar).toHaveCount(0);
  await ide.canvas.press("b");
  await expect(bar).toContainText("Page 1 of 2");
  await expect.poll(() => ide.visibleText()).toContain("/// @page\nG and A B;");
  await ide.canvas.press("Space");
  await ide.canvas.press("e");
  await expect(bar).toContainText("Page 2 of 2");
  await expect(ide.node("E1")).toBeVisible();
  await ide.canvas.press("ControlOrMeta+z");
  await ide.canvas.press("ControlOrMeta+z");
  await expect(bar).toHaveCount(0);
  await expect(page.locator(".react-flow__node")).toHaveCount(5);
});
