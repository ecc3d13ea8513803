import type { Attribute, Notes } from "../model/tree.ts";

/** An element has neither key unless there is something in it. */
export function notesOf(description: string, attributes: readonly Attribute[]): Notes {
  return { ...(description !== "" && { description }), ...(attributes.length > 0 && { attributes }) };
}

/** Only JSON can hold a line break in a note. */
export function oneLine(text: string): string {
  return text.replace(/[\s\p{Cc}]+/gu, " ").trim();
}
