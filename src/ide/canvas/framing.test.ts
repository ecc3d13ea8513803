import { expect, test } from "vitest";
import { isAnotherDiagram, onScreen, openingView, revealing, zoomedAbout } from "./framing.ts";

const ROOM = { x: 10, y: 40, width: 600, height: 400 };
const ZOOMS = { readable: 0.9, largest: 1.2 };
const box = (x, y, width, height) => ({ x, y, width, height });

test("a diagram opens whole where that can be read", () => {
  const opened = (bounds) => onScreen(bounds, openingView(bounds, box(0, 0, 10, 10), ROOM, ZOOMS));
  expect(opened(box(-300, 0, 600, 100))).toEqual(box(10, 190, 600, 100));
  expect(opened(box(0, 0, 100, 100))).toEqual(box(250, 180, 120, 120));
});

test("a large one opens around its anchor, with no empty margin", () => {
  const bounds = box(-5000, 0, 10_000, 2000);
  const top = box(-50, 0, 100, 100);
  expect(onScreen(top, openingView(bounds, top, ROOM, ZOOMS))).toEqual(box(265, 40, 90, 90));
  const corner = box(4900, 1900, 100, 100);
  expect(onScreen(corner, openingView(bounds, corner, ROOM, ZOOMS))).toEqual(box(520, 350, 90, 90));
});

test("revealing moves the view no further than it must", () => {
  const view = { x: 0, y: 0, zoom: 2 };
  expect(revealing(box(50, 50, 20, 20), view, ROOM)).toEqual(view);
  expect(revealing(box(300, 0, 20, 20), view, ROOM)).toEqual({ x: -30, y: 40, zoom: 2 });
});

test("zooming leaves its pivot in place", () => {
  const view = zoomedAbout({ x: 130, y: 70 }, { x: 30, y: 20, zoom: 1 }, 3);
  expect(onScreen(box(100, 50, 0, 0), view)).toEqual(box(130, 70, 0, 0));
});

test.each([
  ["", "T", false],
  ["T", "U", false],
  ["TAB", "TABCDEFG", false],
  ["TABCDEFG", "T", false],
  ["", "TABCD", true],
  ["TAB", "TVWXYZ", true],
])("from the nodes %j to %j is another diagram: %s", (before, now, expected) => {
  const nodes = (ids) => [...ids].map((id) => ({ id }));
  expect(isAnotherDiagram(nodes(before), nodes(now))).toBe(expected);
});
