import { MAX_XML_DEPTH, type XmlAttribute, type XmlElement } from "./xml.ts";

type Open = { -readonly [Key in keyof XmlElement]: XmlElement[Key] } & { children: XmlElement[] };

const TAG = /<(\/?)([A-Za-z_][\w.:-]*)/y;
const ATTRIBUTE = /[ \t\r\n]+([A-Za-z_][\w.:-]*)[ \t\r\n]*=[ \t\r\n]*(?:"([ !#-%'-;=-~]*)"|'([ -%(-;=-~]*)')/y;
const TAG_END = /[ \t\r\n]*(\/?)>/y;
/** Letters of all the usual scripts, and no reference. */
const PLAIN_TEXT = /^[\t\r\n -%'-\\^-~\u00a0-\ud7ff]*$/;

/**
 * Large models are written by tools, in ASCII tags without references. This reads just such XML, in a fraction of the
 * full parser's time. At anything else, right or wrong, it gives up. Comments must have been blanked.
 */
export function scanPlainXml(text: string): XmlElement | undefined {
  const path: Open[] = [];
  const tags = new Map<string, string>();
  let root: XmlElement | undefined;
  for (let at = 0; ; ) {
    let start = at;
    while (isBlank(text.charCodeAt(start))) start++;
    if (start === text.length) return path.length === 0 ? root : undefined;
    const parent = path.at(-1);
    if (text[start] !== "<") {
      const end = text.indexOf("<", start);
      const written = text.slice(at, end);
      if (!parent || parent.text || end < 0 || !PLAIN_TEXT.test(written) || !/\S/.test(written)) return undefined;
      parent.text = { start: end - written.trimStart().length, end: at + written.trimEnd().length };
      parent.content = written.replace(/\r\n?/g, "\n");
      start = end;
    }
    TAG.lastIndex = start;
    const opening = TAG.exec(text);
    if (!opening) return undefined;
    at = TAG.lastIndex;
    const attributes: XmlAttribute[] = [];
    for (ATTRIBUTE.lastIndex = at; isBlank(text.charCodeAt(at)); at = ATTRIBUTE.lastIndex) {
      const found = ATTRIBUTE.exec(text);
      if (!found) break;
      const [name, value, end] = [found[1], found[2] ?? found[3], ATTRIBUTE.lastIndex - 1];
      if (attributes.length > 8 || attributes.some((other) => other.name === name)) return undefined;
      attributes.push({ name, value: value.trim(), start: end - value.length, end });
    }
    TAG_END.lastIndex = at;
    if (!TAG_END.test(text)) return undefined;
    at = TAG_END.lastIndex;
    const isEmpty = text[at - 2] === "/";
    if (opening[1]) {
      if (parent?.tag !== opening[2] || isEmpty || attributes.length > 0) return undefined;
      [parent.closeStart, parent.end] = [start, at];
      path.pop();
      continue;
    }
    if ((root && !parent) || path.length >= MAX_XML_DEPTH) return undefined;
    const tag = tags.get(opening[2]) ?? opening[2];
    tags.set(tag, tag);
    const element: Open = {
      tag,
      attributes,
      children: [],
      start,
      end: at,
      closeStart: -1,
      text: undefined,
      content: undefined,
    };
    parent?.children.push(element);
    root ??= element;
    if (!isEmpty) path.push(element);
  }
}

function isBlank(code: number): boolean {
  return code === 32 || code === 10 || code === 13 || code === 9;
}
