import { expect, test } from "vitest";
import { toSvg } from "../drawing/svg.ts";
import { toCsv } from "./escape.ts";

test("CSV keeps numbers as numbers, and text from becoming a formula", () => {
  const rows = [
    ["=1+1", "-x", "@a", 'say "hi", twice'],
    [-1.5, 1e-9, Number.POSITIVE_INFINITY, Number.NaN],
  ];
  expect(toCsv(rows)).toBe(`\ufeff"'=1+1","'-x","'@a","say ""hi"", twice"\r\n-1.5,1e-9,"Infinity",""\r\n`);
});

test("markup in a name stays text in SVG", () => {
  const text = '</text><script>"&\u0007';
  const svg = toSvg({ frame: { x: 0, y: 0, width: 9, height: 9 }, shapes: [{ kind: "text", x: 0, y: 0, text }] }, text);
  expect(svg).not.toContain("<script");
  expect(svg).toContain(">&lt;/text&gt;&lt;script&gt;&quot;&amp;\ufffd</text>");
});
