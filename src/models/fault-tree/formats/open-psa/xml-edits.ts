import { deleteStatement, insertAt, type TextEdit } from "../../../../core/source/edits.ts";
import { rangeOf } from "../../../../core/source/range.ts";
import { attributeOf, escapeXml, tagRange, type XmlAttribute, type XmlElement } from "./xml.ts";

const TRAILING_COMMENT = /[ \t]*<!--(?:(?!-->)[^\r\n])*-->(?=[ \t]*[\r\n])/y;

/** Collects edits to one XML text. New lines follow the indentation of those around them. */
export class XmlEdits {
  readonly edits: TextEdit[] = [];
  private readonly text: string;

  constructor(text: string) {
    this.text = text;
  }

  /** The comment after an element that has its lines to itself, with the blanks before it. */
  commentAfter({ start, end }: XmlElement): string {
    TRAILING_COMMENT.lastIndex = end;
    const comment = TRAILING_COMMENT.exec(this.text)?.[0];
    return comment && this.indentAt(start) !== undefined ? comment : "";
  }

  /** Puts a copy after the element, the same but for the value of one attribute. */
  copy(element: XmlElement, attribute: XmlAttribute, value: string): void {
    const { text } = this;
    const end = element.end + this.commentAfter(element).length;
    const copy = text.slice(element.start, attribute.start) + escapeXml(value) + text.slice(attribute.end, end);
    const indent = this.indentAt(element.start);
    this.edits.push(insertAt(end, indent === undefined ? copy : `\n${indent}${copy}`));
  }

  remove(element: XmlElement): void {
    const end = element.end + this.commentAfter(element).length;
    const edit = deleteStatement(this.text, { start: element.start, end });
    const isWholeLine = edit.range.start === 0 || this.text[edit.range.start - 1] === "\n";
    const endsLine = this.text[edit.range.end - 1] === "\n";
    this.edits.push(isWholeLine && endsLine ? edit : { range: rangeOf(element), text: "" });
  }

  replace(element: XmlElement, lines: readonly string[]): void {
    this.edits.push({ range: rangeOf(element), text: this.join(lines, element) });
  }

  insertBefore(sibling: XmlElement, lines: readonly string[]): void {
    if (lines.length > 0) this.edits.push(insertAt(sibling.start, this.join([...lines, ""], sibling)));
  }

  insertAfter(sibling: XmlElement, lines: readonly string[]): void {
    this.edits.push(insertAt(sibling.end + this.commentAfter(sibling).length, this.join(["", ...lines], sibling)));
  }

  append(parent: XmlElement, lines: readonly string[]): void {
    if (lines.length === 0) return;
    const last = parent.children.at(-1);
    const outer = this.indentAt(parent.start);
    const inner = (last && this.indentAt(last.start)) ?? `${outer ?? ""}  `;
    const block = lines.map((line) => `${inner}${line}\n`).join("");
    const closeIndent = this.indentAt(parent.closeStart);
    if (parent.closeStart < 0) {
      const content = outer === undefined ? this.join(lines, parent) : `\n${block}${outer}`;
      this.edits.push({ range: { start: parent.end - 2, end: parent.end }, text: `>${content}</${parent.tag}>` });
    } else if (closeIndent === undefined) {
      this.edits.push(insertAt(parent.closeStart, lines.map((line) => line.trim()).join("")));
    } else this.edits.push(insertAt(parent.closeStart - closeIndent.length, block));
  }

  setTag(element: XmlElement, tag: string): void {
    if (element.tag === tag) return;
    for (const start of element.closeStart < 0 ? [element.start + 1] : [element.start + 1, element.closeStart + 2]) {
      this.edits.push({ range: { start, end: start + element.tag.length }, text: tag });
    }
  }

  setAttribute(element: XmlElement, name: string, value: string | undefined): void {
    const present = attributeOf(element, name);
    if (present?.value === value) return;
    if (!present) this.edits.push(insertAt(tagRange(element).end, ` ${name}="${escapeXml(value as string)}"`));
    else if (value !== undefined) this.edits.push({ range: rangeOf(present), text: escapeXml(value) });
    else {
      const before = element.attributes[element.attributes.indexOf(present) - 1];
      const start = before ? before.end + 1 : tagRange(element).end;
      this.edits.push({ range: { start, end: present.end + 1 }, text: "" });
    }
  }

  private join(lines: readonly string[], place: XmlElement): string {
    const indent = this.indentAt(place.start);
    return indent === undefined ? lines.map((line) => line.trim()).join("") : lines.join(`\n${indent}`);
  }

  /** The blanks before an offset, if nothing else comes before it on its line. */
  private indentAt(offset: number): string | undefined {
    let start = offset;
    while (this.text[start - 1] === " " || this.text[start - 1] === "\t") start--;
    return start === 0 || this.text[start - 1] === "\n" ? this.text.slice(start, offset) : undefined;
  }
}
