import type { Diagnostic } from "../../../../core/source/diagnostic.ts";
import type { Range } from "../../../../core/source/range.ts";
import { isLookalike, strayCharacter } from "../../../../core/text/stray-characters.ts";

export const MAX_XML_DEPTH = 200;

/** Its range is that of the value, without the quotes. */
export interface XmlAttribute extends Range {
  readonly name: string;
  readonly value: string;
}

export interface XmlElement {
  readonly tag: string;
  readonly attributes: XmlAttribute[];
  readonly children: XmlElement[];
  readonly start: number;
  end: number;
  /** Where the closing tag starts, or -1 for `<tag/>`. */
  closeStart: number;
  /** The first text, other than blanks, directly inside. */
  text?: Range;
  /** All text directly inside, decoded, if there is `text`. */
  content?: string;
}

/** After a mistake, `root` holds all that came before it. */
export interface XmlDocument {
  readonly root?: XmlElement;
  readonly error?: Diagnostic;
}

const NAME = /[A-Za-z_:\u00c0-\u1fff\u3001-\ud7ff][\w:.\-\u00c0-\u1fff\u3001-\ud7ff]*/y;
const ENTITIES = new Map(Object.entries({ lt: "<", gt: ">", amp: "&", quot: '"', apos: "'" }));

class Malformed {
  readonly diagnostic: Diagnostic;

  constructor(diagnostic: Diagnostic) {
    this.diagnostic = diagnostic;
  }
}

/** XML without entities of its own. The text is already decoded, so a declared encoding is passed over. */
export function parseXml(text: string): XmlDocument {
  const parser = new XmlParser(text);
  try {
    parser.parse();
    return { root: parser.root };
  } catch (error) {
    if (!(error instanceof Malformed)) throw error;
    return { root: parser.root, error: error.diagnostic };
  }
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

class XmlParser {
  root?: XmlElement;
  private readonly text: string;
  private readonly open: XmlElement[] = [];
  private offset = 0;

  constructor(text: string) {
    this.text = text;
  }

  parse(): void {
    const { text } = this;
    for (this.skipBlanks(); this.offset < text.length; this.skipBlanks()) {
      const next = text[this.offset + 1];
      if (text[this.offset] !== "<") this.readText();
      else if (next === "/") this.readClosingTag();
      else if (next === "?") this.skipPast("?>", "instruction");
      else if (next === "!") this.readDeclaration();
      else this.readOpeningTag();
    }
    const unclosed = this.open.at(-1);
    if (unclosed) this.fail(`<${unclosed.tag}> is never closed`, tagRange(unclosed));
  }

  private readText(): void {
    const start = this.offset;
    const next = this.text.indexOf("<", start);
    this.offset = next < 0 ? this.text.length : next;
    this.noteText(start);
  }

  private noteText(start: number): void {
    const content = this.text.slice(start, this.offset).trimEnd();
    if (content === "") return;
    const range = { start, end: start + content.length };
    const parent = this.open.at(-1) ?? this.fail("text outside the <opsa-mef> element", range);
    parent.text ??= range;
    const isRaw = content.startsWith("<![CDATA[");
    parent.content = `${parent.content ?? ""} ${isRaw ? content.slice(9, -3) : this.decode(content, start)}`;
  }

  private readDeclaration(): void {
    const { text, offset: start } = this;
    if (text.startsWith("<!--", start)) {
      this.skipPast("-->", "comment");
    } else if (text.startsWith("<![CDATA[", start)) {
      this.skipPast("]]>", "CDATA section");
      this.noteText(start);
    } else {
      this.skipPast(">", "declaration");
      if (/^<!DOCTYPE[^[]*$/i.test(text.slice(start, this.offset))) return;
      this.fail("XML entities and inner DTDs are not supported; write the text out in full", { start, end: start + 9 });
    }
  }

  private readOpeningTag(): void {
    const start = this.offset++;
    const tag = this.readName("the name of an element");
    const element: XmlElement = { tag, attributes: [], children: [], start, end: this.text.length, closeStart: -1 };
    if (this.open.length >= MAX_XML_DEPTH) {
      this.fail(`nesting limit: elements lie more than ${MAX_XML_DEPTH} deep; name some as gates`, tagRange(element));
    }
    for (this.skipBlanks(); this.text[this.offset] !== ">" && this.text[this.offset] !== "/"; this.skipBlanks()) {
      this.readAttribute(element);
    }
    const isEmpty = this.text[this.offset] === "/";
    if (isEmpty) this.offset++;
    this.expect(">");
    if (this.open.length > 0) this.open[this.open.length - 1].children.push(element);
    else if (this.root) this.fail(`<${tag}> lies after the end of <${this.root.tag}>`, tagRange(element));
    else this.root = element;
    if (isEmpty) element.end = this.offset;
    else this.open.push(element);
  }

  private readAttribute(element: XmlElement): void {
    const { text } = this;
    const name = this.readName(`an attribute or the end of the tag <${element.tag}>`);
    if (attributeOf(element, name)) this.fail(`<${element.tag}> has the attribute "${name}" twice`);
    if (element.attributes.length >= MAX_XML_DEPTH) this.fail(`<${element.tag}> has too many attributes`);
    this.skipBlanks();
    this.expect("=");
    this.skipBlanks();
    const quote = text[this.offset];
    if (quote !== '"' && quote !== "'") this.unexpected(`the value of "${name}" in quotes`);
    const start = this.offset + 1;
    const end = text.indexOf(quote, start);
    const raw = text.slice(start, end < 0 ? text.length : end);
    if (end < 0 || raw.includes("<")) {
      const curly = raw.slice(0, raw.indexOf(">")).search(/[“”‘’]/);
      if (curly >= 0) throw new Malformed(strayCharacter(text, start + curly));
      this.fail(`the value of "${name}" has no closing quote`);
    }
    const value = /[^ -%'-~]/.test(raw) ? this.decode(raw, start) : raw;
    element.attributes.push({ name, value, start, end });
    this.offset = end + 1;
  }

  private decode(raw: string, start: number): string {
    const decodeReference = (reference: string, name: string, at: number): string => {
      const code = /^#(\d+|x[\da-f]+)$/i.test(name) ? Number(`0${name.slice(1)}`) : -1;
      const character = code > 0 && code <= 0x10ffff ? String.fromCodePoint(code) : ENTITIES.get(name);
      if (character !== undefined && reference.endsWith(";")) return character;
      const range = { start: start + at, end: start + at + reference.length };
      return this.fail(`the entity "${reference}" is not supported; write &amp; for a plain &`, range);
    };
    return raw.replace(/&([#\w]*);?/g, decodeReference).normalize("NFC");
  }

  private readClosingTag(): void {
    const start = this.offset;
    this.offset += 2;
    const tag = this.readName("the name of an element");
    this.skipBlanks();
    this.expect(">");
    const range = { start, end: this.offset };
    const element = this.open.pop() ?? this.fail(`</${tag}> closes nothing`, range);
    if (element.tag !== tag) this.fail(`</${tag}> stands where <${element.tag}> must be closed`, range);
    element.closeStart = start;
    element.end = this.offset;
  }

  private readName(expected: string): string {
    NAME.lastIndex = this.offset;
    if (!NAME.test(this.text)) this.unexpected(expected);
    const name = this.text.slice(this.offset, NAME.lastIndex);
    this.offset = NAME.lastIndex;
    return name;
  }

  private skipBlanks(): void {
    while (this.text.charCodeAt(this.offset) <= 32) this.offset++;
  }

  private skipPast(terminator: string, what: string): void {
    const at = this.text.indexOf(terminator, this.offset + 2);
    if (at < 0) this.fail(`this ${what} is never closed with ${terminator}`);
    this.offset = at + terminator.length;
  }

  private expect(symbol: string): void {
    if (this.text[this.offset] !== symbol) this.unexpected(`'${symbol}'`);
    this.offset++;
  }

  private unexpected(expected: string): never {
    const found = this.text[this.offset];
    if (found !== undefined && isLookalike(found)) throw new Malformed(strayCharacter(this.text, this.offset));
    return this.fail(`expected ${expected}, but found ${found === undefined ? "the end of the file" : `'${found}'`}`);
  }

  private fail(message: string, range?: Range): never {
    const here = { start: this.offset, end: Math.min(this.offset + 1, this.text.length) };
    throw new Malformed({ severity: "error", message, range: range ?? here });
  }
}
