import { afterAll, afterEach, expect, test, vi } from "vitest";

/** Stands for an element that lies inside whatever matches one of these selectors. */
class FakeElement {
  readonly inside;
  constructor(...inside) {
    this.inside = inside;
  }
  closest(selectors) {
    return this.inside.some((selector) => selectors.split(", ").includes(selector)) ? this : null;
  }
}
vi.stubGlobal("Element", FakeElement);
vi.stubGlobal("navigator", { userAgent: "Linux" });
const { commandForKey, formatShortcut, handleShortcut, useCommandGroups } = await import("./commands.ts");
afterEach(() => useCommandGroups.setState({}, true));
afterAll(() => vi.unstubAllGlobals());

const press = (key, more = {}) => ({
  key,
  code: "",
  ctrlKey: false,
  metaKey: false,
  altKey: false,
  shiftKey: false,
  ...more,
});
const command = (shortcut, more = {}) => ({ id: shortcut, title: shortcut, keys: [shortcut], run: vi.fn(), ...more });

test.each([
  ["Mod+Z", press("z", { ctrlKey: true }), true],
  ["Mod+Z", press("z", { metaKey: true }), true],
  ["Mod+Z", press("z"), false],
  ["Mod+Z", press("Z", { ctrlKey: true, shiftKey: true }), false],
  ["Mod+Shift+Z", press("Z", { ctrlKey: true, shiftKey: true }), true],
  ["E", press("E"), true], // Caps Lock
  ["E", press("e", { ctrlKey: true }), false],
  ["?", press("?", { shiftKey: true }), true],
  ["+", press("+"), true],
  ["Mod+Alt+P", press("π", { metaKey: true, altKey: true, code: "KeyP" }), true],
  ["Space", press(" "), true],
  ["F6", press("F6", { shiftKey: true }), false],
])("%s and %o", (shortcut, key, matches) => {
  expect(commandForKey([command(shortcut)], key) !== undefined).toBe(matches);
});

test("a disabled command leaves its key to the next", () => {
  const [disabled, enabled] = [command("Delete", { isDisabled: true }), command("Delete")];
  expect(commandForKey([disabled, enabled], press("Delete"))).toBe(enabled);
});

test.each([
  [".", press("."), [], false, true],
  [".", press("."), [], true, false],
  [".", press("."), ["textarea"], false, false],
  ["F6", press("F6"), [".monaco-editor"], false, true],
  ["Mod+Z", press("z", { ctrlKey: true }), [".monaco-editor"], false, true],
  ["Mod+Z", press("z", { ctrlKey: true }), ["[role=dialog]"], false, false],
  ["Mod+K", press("k", { ctrlKey: true }), ["[role=dialog]"], false, true],
])("the page's shortcut %s, by %o inside %o, local: %s", (shortcut, key, inside, isLocal, runs) => {
  const offered = command(shortcut);
  useCommandGroups.setState({ group: { title: "Test", commands: [offered], isLocal } });
  const event = { ...key, target: new FakeElement(...inside), preventDefault: vi.fn(), stopPropagation: vi.fn() };
  handleShortcut(event);
  expect(offered.run).toHaveBeenCalledTimes(runs ? 1 : 0);
  expect(event.preventDefault).toHaveBeenCalledTimes(runs ? 1 : 0);
});

test("shortcuts are shown as the keyboard has them", () => {
  expect(["Mod+K", "Alt+ArrowLeft"].map(formatShortcut)).toEqual(["Ctrl+K", "Alt+←"]);
});
