import { rangeOf } from "../../../../core/source/range.ts";
import { escapeMarkup } from "../../../../core/text/escape.ts";
import type { About, Notes } from "../../model/tree.ts";
import { type AboutEntry, type AboutReading, aboutEntries, readAbout } from "../about.ts";
import { notesOf, oneLine } from "../notes.ts";
import { attributeOf, enclose, type XmlElement } from "./xml.ts";

/** Open-PSA allows no empty value, so an attribute that is only a mark, such as `undeveloped`, has this one. */
const MARK = "-";

/** What the `<label>` and the `<attributes>` of a definition say. */
export function readNotes({ children }: XmlElement): Notes {
  if (!children.some(({ tag }) => tag === "label" || tag === "attributes")) return {};
  const label = children.find(({ tag }) => tag === "label")?.content ?? "";
  const attributes = children
    .flatMap((child) => (child.tag === "attributes" ? child.children : []))
    .flatMap((attribute) => {
      const [key, text] = ["name", "value"].map((part) => oneLine(attributeOf(attribute, part)?.value ?? ""));
      return key === "" ? [] : [{ key, text: text === MARK ? "" : text }];
    });
  return notesOf(oneLine(label).normalize("NFC"), attributes);
}

export function labelLines({ description = "" }: Notes): string[] {
  const label = oneLine(description);
  return label === "" ? [] : [`<label>${escapeMarkup(label)}</label>`];
}

export function attributesLines({ attributes = [] }: Notes): string[] {
  const lines = attributes.map(
    ({ key, text }) => `<attribute name="${escapeMarkup(key)}" value="${escapeMarkup(oneLine(text) || MARK)}"/>`,
  );
  return lines.length === 0 ? [] : enclose("attributes", "", lines);
}

/** The name of the model's attribute that says which element is the top, where the formulas do not. */
export const TOP_ATTRIBUTE = "toplevel";

export interface ModelEntry extends AboutEntry {
  readonly element?: XmlElement;
}

/** The model's label is its title, and its attributes are the other notes. Its times are always in hours. */
export function readModelNotes(root: XmlElement | undefined): AboutReading<ModelEntry> {
  const entries = (root?.children ?? []).flatMap((child): ModelEntry[] => {
    const title = child.tag === "label" ? oneLine(child.content ?? "").normalize("NFC") : "";
    if (title !== "") return [{ key: "title", text: title, range: rangeOf(child), element: child }];
    return (child.tag === "attributes" ? child.children : []).flatMap((element) => {
      const [key, text] = ["name", "value"].map((part) => oneLine(attributeOf(element, part)?.value ?? ""));
      if (key === "" || key === TOP_ATTRIBUTE || (key === "unit" && /^hours?$/i.test(text))) return [];
      return [
        {
          key: key.replace(/^require-\d+$/, "require"),
          text: text === MARK ? "" : text,
          range: rangeOf(element),
          element,
        },
      ];
    });
  });
  return readAbout([{ key: "unit", text: "hour", range: { start: 0, end: 0 } }, ...entries]);
}

/** A name may occur once, so further requirements are numbered. */
export function modelAttributeLines(about: About | undefined): string[] {
  let count = 0;
  const attributes = aboutEntries({ ...about, title: undefined, unit: undefined }).map(({ key, text }) => ({
    key: key === "require" && ++count > 1 ? `require-${count}` : key,
    text,
  }));
  return attributesLines({ attributes })
    .slice(1, -1)
    .map((line) => line.trim());
}
