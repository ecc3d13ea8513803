import { InputError } from "../../../../core/runtime/errors.ts";
import type { Diagnostic } from "../../../../core/source/diagnostic.ts";
import type { Range } from "../../../../core/source/range.ts";
import { strayCharacter } from "../../../../core/text/stray-characters.ts";
import { MAX_NESTING } from "../../../../core/text/token-cursor.ts";
import { checkCount, MAX_WORDS } from "../limits.ts";

/** A number keeps its spelling, which `JSON.parse` would round. */
export interface JsonScalar extends Range {
  readonly kind: "string" | "number" | "boolean" | "null";
  readonly text: string;
}

export interface JsonArray extends Range {
  readonly kind: "array";
  readonly items: readonly Json[];
}

export interface JsonMember extends Range {
  readonly key: JsonScalar;
  readonly value: Json;
}

export interface JsonObject extends Range {
  readonly kind: "object";
  readonly members: readonly JsonMember[];
}

export type Json = JsonScalar | JsonArray | JsonObject;

const BLANKS = /[ \t\r\n]*/y;
const LITERAL = /-?(?:\d+\.?\d*|\.\d+)(?:[eE][+-]?\d+)?|true|false|null/y;
const STRING_STOP = /["\\\r\n]|$/g;

/** JSON with the place of each part. The first syntax error is an InputError. */
export function parseJson(text: string): Json {
  return new JsonParser(text).document();
}

/** The member with this key, which is in lower case, in any letter case. */
export function member(object: JsonObject, key: string): JsonMember | undefined {
  const [first, second] = object.members.filter(
    (entry) => entry.key.text.length === key.length && entry.key.text.toLowerCase() === key,
  );
  if (second) throw new InputError(`the key "${key}" is given twice`, { start: second.start, end: second.end });
  return first;
}

class JsonParser {
  private readonly text: string;
  private valueCount = 0;
  private offset = 0;

  constructor(text: string) {
    this.text = text;
  }

  document(): Json {
    const value = this.value(0);
    return this.ahead() === undefined ? value : this.fail("the end of the text");
  }

  private value(depth: number): Json {
    checkCount(++this.valueCount, MAX_WORDS, "JSON values");
    const first = this.ahead();
    const start = this.offset;
    if (depth > MAX_NESTING) {
      throw new InputError(`nesting limit: this is nested more than ${MAX_NESTING} deep`, { start, end: start });
    }
    if (first === '"') return this.string();
    if (first === "[")
      return { kind: "array", items: this.list("]", () => this.value(depth + 1)), start, end: this.offset };
    if (first === "{")
      return { kind: "object", members: this.list("}", () => this.member(depth)), start, end: this.offset };
    LITERAL.lastIndex = start;
    const text = LITERAL.exec(this.text)?.[0] ?? this.fail("a value");
    this.offset += text.length;
    const kind = text === "null" ? "null" : text === "true" || text === "false" ? "boolean" : "number";
    return { kind, text, start, end: this.offset };
  }

  private list<Item>(close: string, item: () => Item): Item[] {
    this.offset++;
    const items: Item[] = [];
    if (this.accept(close)) return items;
    do items.push(item());
    while (this.accept(","));
    return this.accept(close) ? items : this.fail(`',' or '${close}'`);
  }

  private member(depth: number): JsonMember {
    const key = this.ahead() === '"' ? this.string() : this.fail("a key in double quotes");
    if (!this.accept(":")) this.fail("':'");
    const value = this.value(depth + 1);
    return { key, value, start: key.start, end: value.end };
  }

  private string(): JsonScalar {
    const start = this.offset;
    let stop = start - 1;
    do {
      STRING_STOP.lastIndex = Math.min(stop + 2, this.text.length);
      stop = STRING_STOP.exec(this.text)?.index ?? this.text.length;
    } while (this.text[stop] === "\\");
    const range = { start, end: Math.min(stop + 1, this.text.length) };
    if (this.text[stop] !== '"') throw new InputError("syntax error: this quote is not closed on its line", range);
    this.offset = range.end;
    const inner = this.text.slice(start + 1, stop);
    try {
      return { kind: "string", text: inner.includes("\\") ? JSON.parse(`"${inner}"`) : inner, start, end: range.end };
    } catch {
      throw new InputError("syntax error: this string has a backslash that escapes nothing; write \\\\", range);
    }
  }

  private ahead(): string | undefined {
    BLANKS.lastIndex = this.offset;
    BLANKS.test(this.text);
    this.offset = BLANKS.lastIndex;
    return this.text[this.offset];
  }

  private accept(character: string): boolean {
    const isThere = this.ahead() === character;
    if (isThere) this.offset++;
    return isThere;
  }

  private fail(expected: string): never {
    throw new InputError([this.problemAhead(expected)]);
  }

  private problemAhead(expected: string): Diagnostic {
    const { text, offset } = this;
    if (text.charCodeAt(offset) > 0x7e) return strayCharacter(text, offset);
    if (/^\d,\d$/.test(text.slice(offset - 2, offset + 1))) {
      const range = { start: offset - 1, end: offset };
      const fix = { title: "Replace with a decimal point", edits: [{ range, text: "." }] };
      return { severity: "error", message: "syntax error: this is a decimal comma; write a point", range, fix };
    }
    const habit = foreignHabit(text, offset);
    const found = offset < text.length ? `'${text[offset]}'` : "the end of the text";
    const range = { start: offset, end: Math.min(offset + 1, text.length) };
    return {
      severity: "error",
      message: `syntax error: expected ${expected}, found ${found}${habit ? `; JSON has no ${habit}` : ""}`,
      range,
    };
  }
}

/** What other languages allow at this place. */
function foreignHabit(text: string, offset: number): string | undefined {
  if (text[offset] === "/") return "comments";
  if (text[offset] === "`") return "Markdown fences";
  if (text[offset] === "'") return "single quotes";
  return /[\]}]/.test(text[offset] ?? "") && text.slice(0, offset).trimEnd().endsWith(",")
    ? "comma after the last item"
    : undefined;
}
