import { expect, test } from "vitest";
import { applyEdits } from "../source/edits.ts";
import { readPositions, writePositions } from "./layout-comment.ts";

test("version 1 of the comment is read", () => {
  const text = 'toplevel A;\n// faultline-layout 1 [["A",10,-20],["B \\"x\\"",0,5]]\n';
  expect([...readPositions(text)]).toEqual([
    ["A", { x: 10, y: -20 }],
    ['B "x"', { x: 0, y: 5 }],
  ]);
});

test.each(["line", "xml"] as const)("no name can end a %s comment, and removing it restores the text", (style) => {
  const positions = new Map(["-->", "*/", "a\nb", "__proto__"].map((name, x) => [name, { x, y: 1 }]));
  const text = applyEdits("model\n", writePositions("model\n", positions, style));
  expect(text.split("\n")).toHaveLength(3);
  expect(text.match(/-->|\*\//g) ?? []).toHaveLength(style === "xml" ? 1 : 0);
  expect(readPositions(text)).toEqual(positions);
  expect(applyEdits(text, writePositions(text, new Map(), style))).toBe("model\n");
});
