import { XmlElement as ParsedElement, parseXml as parseStrictly, XmlError, XmlText } from "@rgrove/parse-xml";
import { InputError } from "../../../../core/runtime/errors.ts";
import type { Diagnostic } from "../../../../core/source/diagnostic.ts";
import type { Range } from "../../../../core/source/range.ts";
import { isLookalike, strayCharacter } from "../../../../core/text/stray-characters.ts";
import { scanPlainXml } from "./scan-xml.ts";
import { MAX_XML_DEPTH, type XmlAttribute, type XmlElement } from "./xml.ts";

/** Has one of the two. */
export interface XmlDocument {
  readonly root?: XmlElement;
  readonly error?: Diagnostic;
}

/** Stands for a bare `&` in a label while the text is parsed. It is for private use, so no label has it. */
const AMPERSAND = "\uf8ff";
/** What is not ended runs to the end of the text, so that the search stays linear. */
const PROSE =
  /<!--[\s\S]*?(?:-->|$)|<\?[\s\S]*?(?:\?>|$)|<!\[CDATA\[[\s\S]*?(?:\]\]>|$)|<!(?:DOCTYPE|doctype)[^>]*>?|<label>[^<]*/g;
const ATTRIBUTE = /\s+[^\s=]+\s*=\s*("[^"]*"|'[^']*')/y;

/** XML without entities of its own. The text is already decoded, so a declared encoding is passed over. */
export function parseXml(text: string, mayScan = true): XmlDocument {
  try {
    const lenient = withLenientProse(text);
    const scanned = mayScan ? scanPlainXml(lenient) : undefined;
    if (scanned) return { root: scanned };
    const { root } = parseStrictly(lenient, { includeOffsets: true });
    return { root: convert(root as ParsedElement, text, 1) };
  } catch (error) {
    if (error instanceof InputError) return { error: error.diagnostics[0] };
    if (error instanceof XmlError) return { error: explain(error, text) };
    // The parser recurses, and has no limit of its own.
    if (error instanceof RangeError || (error as Error).name === "InternalError")
      return { error: tooDeep(deepPlace(text)) };
    throw error;
  }
}

/**
 * People write `--` in comments, `R&D` in labels and a blank line before `<?xml`, which XML forbids and which changes
 * no tree. This hides them, and keeps every offset.
 */
function withLenientProse(text: string): string {
  return text.replace(PROSE, (prose, start: number) => {
    if (/^<!DOCTYPE[^[]*\[/i.test(prose)) {
      throw new InputError("XML entities and inner DTDs are not supported; write the text out in full", {
        start,
        end: start + 9,
      });
    }
    const ending = prose.startsWith("<!--") ? "-->" : prose[1] === "?" ? "?>" : ">";
    if (prose[1] !== "l") return prose.endsWith(ending) && !prose.startsWith("<![") ? " ".repeat(prose.length) : prose;
    return prose
      .replace(/&(?!(?:lt|gt|amp|quot|apos|#\d+|#x[\da-fA-F]+);)/g, AMPERSAND)
      .replace(/[^\P{Cc}\t\r\n]|(?<=\]\])>/gu, " ");
  });
}

function convert(parsed: ParsedElement, text: string, depth: number): XmlElement {
  const { name: tag, start, end } = parsed;
  if (depth > MAX_XML_DEPTH) throw new InputError([tooDeep(start)]);
  const children: XmlElement[] = [];
  let [first, content]: [Range | undefined, string | undefined] = [undefined, undefined];
  for (const child of parsed.children) {
    if (child instanceof ParsedElement) children.push(convert(child, text, depth + 1));
    else if (child instanceof XmlText && /\S/.test(child.text)) {
      first ??= trimmed(text, child);
      content = (content ?? "") + child.text.replaceAll(AMPERSAND, "&");
    }
  }
  const closeStart = text[end - 2] === "/" ? -1 : text.lastIndexOf("</", end - 1);
  return { tag, attributes: attributesOf(parsed, text), children, start, end, closeStart, text: first, content };
}

function trimmed(text: string, { start, end }: Range): Range {
  const written = text.slice(start, end);
  return { start: end - written.trimStart().length, end: start + written.trimEnd().length };
}

/** The parser gives attributes in their order, but not their places. */
function attributesOf({ name: tag, start, attributes }: ParsedElement, text: string): XmlAttribute[] {
  const found: XmlAttribute[] = [];
  ATTRIBUTE.lastIndex = start + 1 + tag.length;
  for (const name in attributes) {
    const quoted = (ATTRIBUTE.exec(text) as RegExpExecArray)[1];
    const value = attributes[name].trim();
    const end = ATTRIBUTE.lastIndex - 1;
    found.push({
      name,
      value: /[^ -~]/.test(value) ? value.normalize("NFC") : value,
      start: end + 2 - quoted.length,
      end,
    });
  }
  return found;
}

function tooDeep(start: number): Diagnostic {
  const message = `nesting limit: elements lie more than ${MAX_XML_DEPTH} deep; name some as gates`;
  return { severity: "error", message, range: { start, end: start + 1 } };
}

function deepPlace(text: string): number {
  let depth = 0;
  for (const { 0: mark, index } of text.matchAll(/<[^!?]|\/>/g)) {
    depth += mark.includes("/") ? -1 : 1;
    if (depth > MAX_XML_DEPTH) return index;
  }
  return 0;
}

/** The parser's complaint, in the words of the other messages and with the likely cause. */
function explain({ message: complaint, pos }: XmlError, text: string): Diagnostic {
  // It counts code points.
  let start = 0;
  for (let count = 0; count < pos && start < text.length; count++)
    start += (text.codePointAt(start) as number) > 0xffff ? 2 : 1;
  const at = (message: string, from = start, length = 1): Diagnostic => ({
    severity: "error",
    message,
    range: { start: from, end: Math.min(from + length, text.length) },
  });
  const cause = complaint.slice(0, complaint.indexOf(" (line "));
  if (/entity|reference/i.test(cause)) {
    const from = text.lastIndexOf("&", start);
    const [reference] = /^&[#\w]*;?/.exec(text.slice(from, from + 40)) ?? ["&"];
    return at(
      `the entity "${reference}" is not supported; write &amp; for a plain &`,
      Math.max(0, from),
      reference.length,
    );
  }
  const unclosed = /^Missing end tag for element (.*)/.exec(cause)?.[1];
  const closing = /^<\/[^\s<>]*>?/.exec(text.slice(start, start + 100))?.[0];
  if (unclosed && closing) return at(`${closing} stands where <${unclosed}> must be closed`, start, closing.length);
  if (unclosed && start >= text.length) {
    return at(`<${unclosed}> is never closed`, text.lastIndexOf(`<${unclosed}`), 1 + unclosed.length);
  }
  // A curly quote ends no value, so the parser trips only later in the tag.
  const tagStart = Math.max(0, text.lastIndexOf("<", start - 1));
  const curly = text.slice(tagStart, start + 1).search(/[“”‘’]/);
  if (curly >= 0 && /attribute/i.test(cause)) return strayCharacter(text, tagStart + curly);
  if (start < text.length && isLookalike(text[start])) return strayCharacter(text, start);
  return at(
    `this is no well-formed XML: ${cause.replace(/^[A-Z](?=[a-z])/, (letter) => letter.toLowerCase()).replaceAll("`", "'")}`,
  );
}
