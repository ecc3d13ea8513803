import { escapeMarkup } from "../../../../core/text/escape.ts";
import type { Notes } from "../../model/tree.ts";
import { notesOf, oneLine } from "../notes.ts";
import { attributeOf, enclose, type XmlElement } from "./xml.ts";

/** Open-PSA allows no empty value, so an attribute that is only a mark, such as `undeveloped`, has this one. */
const MARK = "-";

/** What the `<label>` and the `<attributes>` of a definition say. */
export function readNotes({ children }: XmlElement): Notes {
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
