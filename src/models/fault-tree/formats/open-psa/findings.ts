import type { Diagnostic } from "../../../../core/source/diagnostic.ts";
import type { Range } from "../../../../core/source/range.ts";
import { didYouMean } from "../../../../core/text/suggest.ts";
import { MAX_DIAGNOSTICS } from "../../../../core/text/token-cursor.ts";
import type { NameUse } from "../../model/reading.ts";
import { attributeOf, tagRange, type XmlAttribute, type XmlElement } from "./xml.ts";

/** The parts of the format that are known, and refused: what each is, by a pattern for its tags. */
const UNSUPPORTED: readonly (readonly [RegExp, string])[] = [
  [
    /^define-(initiating-event-group|consequence.*)$/,
    'this is not supported; give a sequence the attribute "consequence"',
  ],
  [/^(.*:)?include$/, "the file that it names was not given; open the files together"],
  [/extern/, "external functions are not supported"],
];

export const TRUTH: ReadonlyMap<string | undefined, boolean> = new Map(
  Object.entries({ true: true, 1: true, false: false, 0: false }),
);

/** What reading has met so far, besides the tree. */
export class Findings {
  readonly diagnostics: Diagnostic[] = [];
  readonly names: NameUse[] = [];
  /** Some of the text is not in the draft. */
  isIncomplete = false;

  report(diagnostic: Diagnostic): void {
    if (this.diagnostics.length < MAX_DIAGNOSTICS) this.diagnostics.push(diagnostic);
  }

  refuse(message: string, range: Range): undefined {
    this.isIncomplete = true;
    this.report({ severity: "error", message, range });
  }

  refuseTag(element: XmlElement, place: string, expected: Iterable<string>): undefined {
    const { tag } = element;
    const reason = UNSUPPORTED.find(([pattern]) => pattern.test(tag))?.[1];
    const hint = this.diagnostics.length < MAX_DIAGNOSTICS ? didYouMean(tag, expected) : "";
    this.refuse(reason ? `<${tag}>: ${reason}` : `<${tag}> is not supported ${place}${hint}`, tagRange(element));
  }

  required(element: XmlElement, name: string): XmlAttribute | undefined {
    const attribute = attributeOf(element, name);
    if (attribute && attribute.value.trim() !== "") return attribute;
    return this.refuse(`<${element.tag}> needs the attribute "${name}"`, tagRange(element));
  }

  /** Of a `<constant>` or a `<bool>`. */
  truthOf(element: XmlElement): boolean {
    const written = this.required(element, "value");
    if (written && !TRUTH.has(written.value))
      this.refuse(`<${element.tag}> is true or false, not "${written.value}"`, withQuotes(written));
    return TRUTH.get(written?.value) ?? false;
  }

  /** The children that have a meaning. Text among them is a mistake. */
  contentOf(element: XmlElement): XmlElement[] {
    if (element.text) this.refuse(`<${element.tag}> cannot hold text; put it in a <label> or a comment`, element.text);
    return contentOf(element);
  }
}

export function contentOf({ children }: XmlElement): XmlElement[] {
  return children.filter(({ tag }) => tag !== "label" && tag !== "attributes");
}

export function withQuotes({ start, end }: Range): Range {
  return { start: start - 1, end: end + 1 };
}
