import type { Range } from "../../../../core/source/range.ts";

export const MAX_XML_DEPTH = 200;

/** Its range is that of the value, without the quotes. */
export interface XmlAttribute extends Range {
  readonly name: string;
  /** Without the blanks around it, as XML Schema has it for names, numbers and truth values. */
  readonly value: string;
}

export interface XmlElement extends Range {
  readonly tag: string;
  readonly attributes: readonly XmlAttribute[];
  readonly children: readonly XmlElement[];
  /** Where the closing tag starts, or -1 for `<tag/>`. */
  readonly closeStart: number;
  /** The first text, other than blanks, directly inside. */
  readonly text?: Range;
  /** All text directly inside, decoded, if there is `text`. */
  readonly content?: string;
}

export function attributeOf(element: XmlElement, name: string): XmlAttribute | undefined {
  return element.attributes.find((attribute) => attribute.name === name);
}

/** The `<tag` that opens an element. */
export function tagRange({ start, tag }: XmlElement): Range {
  return { start, end: start + 1 + tag.length };
}

export function escapeXml(text: string): string {
  return text.replace(/[&<>"'\t\n\r]/g, (character) => `&#${character.charCodeAt(0)};`);
}

/** The lines of an element that holds these lines. */
export function enclose(tag: string, attributes: string, content: readonly string[]): string[] {
  if (content.length === 0) return [`<${tag}${attributes}/>`];
  return [`<${tag}${attributes}>`, ...content.map((line) => `  ${line}`), `</${tag}>`];
}
