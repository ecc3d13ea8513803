import { useEffect, useId } from "react";
import { create } from "zustand";
import { settleDraft } from "./drafts.ts";

/** One action. Shortcuts, context menus, the palette and the sheet of shortcuts all draw on these. */
export interface Command {
  /** Unique in its group, and the same whatever the title says at the moment. */
  readonly id: string;
  readonly title: string;
  /** More words that find it in the palette, such as "pdf print" for a report. */
  readonly words?: string;
  /** Such as "Mod+Shift+Z" or "F2". Mod is Cmd on a Mac and Ctrl elsewhere. The first is the one shown. */
  readonly keys?: readonly string[];
  readonly isDisabled?: boolean;
  /** Left out of context menus, which have a shorter way to it. */
  readonly isRare?: boolean;
  readonly run: () => void;
}

export interface CommandGroup {
  readonly title: string;
  readonly commands: readonly Command[];
  /** Its keys are handled by one part of the page, while that has the focus. */
  readonly isLocal?: boolean;
}

export const useCommandGroups = create<Readonly<Record<string, CommandGroup>>>(() => ({}));

/** Offers the commands for as long as the component is on screen. */
export function useCommands(title: string, commands: readonly Command[], { isLocal = false } = {}): void {
  const id = useId();
  useEffect(() => useCommandGroups.setState({ [id]: { title, commands, isLocal } }));
  useEffect(() => () => useCommandGroups.setState(({ [id]: _gone, ...rest }) => rest, true), [id]);
}

const IS_MAC = /Mac|iPhone|iPad/.test(navigator.userAgent);

type KeyPress = Pick<KeyboardEvent, "key" | "code" | "ctrlKey" | "metaKey" | "altKey" | "shiftKey">;

function matches(shortcut: string, press: KeyPress): boolean {
  const parts = shortcut.split(/\+(?!$)/);
  const key = (parts.at(-1) ?? "").toLowerCase();
  // A sign such as "?" needs Shift on some keyboards and not on others.
  const isSign = key.length === 1 && !/[a-z]/.test(key);
  const pressed =
    press.key === " " ? "space" : press.altKey && /^Key/.test(press.code) ? press.code.slice(3) : press.key;
  return (
    pressed.toLowerCase() === key &&
    parts.includes("Mod") === (press.ctrlKey || press.metaKey) &&
    parts.includes("Alt") === press.altKey &&
    (isSign || parts.includes("Shift") === press.shiftKey)
  );
}

export function commandForKey(commands: readonly Command[], press: KeyPress): Command | undefined {
  return commands.find(({ keys = [], isDisabled }) => !isDisabled && keys.some((shortcut) => matches(shortcut, press)));
}

export function formatShortcut(shortcut: string): string {
  const arrows: Record<string, string> = { ArrowLeft: "←", ArrowRight: "→", ArrowUp: "↑", ArrowDown: "↓" };
  return shortcut.replace("Mod", IS_MAC ? "⌘" : "Ctrl").replace(/Arrow\w+/, (name) => arrows[name]);
}

export function isTyping(target: EventTarget | null): boolean {
  const fields = "textarea, select, .monaco-editor, input:not([type=range], [type=checkbox], [type=radio])";
  return target instanceof Element && target.closest(fields) !== null;
}

/** Runs the page-wide shortcuts. While the user types, only those with Mod and the function keys apply. */
export function handleShortcut(event: KeyboardEvent): void {
  const isText = !event.ctrlKey && !event.metaKey && !/^F\d/.test(event.key);
  if (!event.key || (isText && isTyping(event.target))) return;
  // A field or a dialog has its own undo, which is not the document's.
  const inOwnHistory = event.target instanceof Element && event.target.closest("[role=dialog], .keeps-own-undo");
  if (inOwnHistory && /^[zy]$/i.test(event.key)) return;
  const groups = Object.values(useCommandGroups.getState()).filter((group) => !group.isLocal);
  const command = commandForKey(
    groups.flatMap((group) => group.commands),
    event,
  );
  if (!command) return;
  event.preventDefault();
  event.stopPropagation();
  settleDraft();
  command.run();
}
