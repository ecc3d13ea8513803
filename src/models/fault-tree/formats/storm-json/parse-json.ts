import { printParseErrorCode, visit } from "jsonc-parser";
import { InputError } from "../../../../core/runtime/errors.ts";
import type { Diagnostic } from "../../../../core/source/diagnostic.ts";
import { strayCharacter } from "../../../../core/text/stray-characters.ts";
import { MAX_NESTING } from "../../../../core/text/token-cursor.ts";
import { checkCount, MAX_WORDS } from "../limits.ts";
import type { Json, JsonMember, JsonScalar } from "./json.ts";

/** An object or a list whose end is yet to come. */
interface Open {
  readonly start: number;
  readonly items: Json[];
  readonly members: JsonMember[];
  key?: JsonScalar;
}

/** Strings are matched too, so that what stands in them is skipped. */
const LOOSE_NUMBER = /"[^"\\\n]*(?:\\.[^"\\\n]*)*"?|(-?(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?)/gi;

const EXPECTED: Readonly<Record<string, string>> = {
  PropertyNameExpected: "a key in double quotes",
  ColonExpected: "':'",
  CommaExpected: "','",
  CloseBraceExpected: "',' or '}'",
  CloseBracketExpected: "',' or ']'",
  EndOfFileExpected: "the end of the text",
};

/** JSON with the place of each part. The first syntax error is an InputError. */
export function parseJson(text: string): Json {
  try {
    return build(text, text);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    // People write `.5` and `1.`, which JSON forbids. A number is taken from `text`, so the parser may see any other.
    return build(
      text,
      text.replace(LOOSE_NUMBER, (match, number) => (number ? "1".repeat(match.length) : match)),
    );
  }
}

function build(text: string, parsed: string): Json {
  const whole: Open = { start: 0, items: [], members: [] };
  const open = [whole];
  let count = 0;
  function add(value: Json): void {
    checkCount(++count, MAX_WORDS, "JSON values");
    const { key, items, members } = open[open.length - 1];
    if (key) members.push({ key, value, start: key.start, end: value.end });
    else items.push(value);
  }
  function begin(start: number): void {
    // The parser recurses, and has no limit of its own.
    if (open.push({ start, items: [], members: [] }) <= MAX_NESTING + 2) return;
    throw new InputError(`nesting limit: this is nested more than ${MAX_NESTING} deep`, { start, end: start });
  }
  const visitor = {
    onObjectBegin: begin,
    onArrayBegin: begin,
    onObjectEnd(offset: number): void {
      const { start, members } = open.pop() as Open;
      add({ kind: "object", members, start, end: offset + 1 });
    },
    onArrayEnd(offset: number): void {
      const { start, items } = open.pop() as Open;
      add({ kind: "array", items, start, end: offset + 1 });
    },
    onObjectProperty(name: string, start: number, length: number): void {
      open[open.length - 1].key = { kind: "string", text: name, start, end: start + length };
    },
    onLiteralValue(value: unknown, start: number, length: number): void {
      const [kind, end] = [value === null ? "null" : (typeof value as JsonScalar["kind"]), start + length];
      add({ kind, text: typeof value === "string" ? value : text.slice(start, end), start, end });
    },
    onError(code: number, start: number, length: number): void {
      const name = printParseErrorCode(code);
      // A tab in a string does no harm.
      if (name !== "InvalidCharacter") throw new InputError([explain(name, text, start, start + length)]);
    },
  };
  visit(parsed, visitor, { disallowComments: true });
  return whole.items[0];
}

function explain(code: string, text: string, start: number, end: number): Diagnostic {
  const at = (message: string, range = { start, end }): Diagnostic => ({
    severity: "error",
    message: `syntax error: ${message}`,
    range,
  });
  if (code === "UnexpectedEndOfString") return at("this quote is not closed on its line");
  if (code === "InvalidEscapeCharacter" || code === "InvalidUnicode") {
    return at("this string has a backslash that escapes nothing; write \\\\");
  }
  const stray = text[start] === '"' ? -1 : text.slice(start, end).search(/[^\0-~]/);
  if (stray >= 0) return strayCharacter(text, start + stray);
  if (/^\d,\d$/.test(text.slice(start - 2, start + 1))) {
    const range = { start: start - 1, end: start };
    const fix = { title: "Replace with a decimal point", edits: [{ range, text: "." }] };
    return { ...at("this is a decimal comma; write a point", range), fix };
  }
  const habit = foreignHabit(text, start);
  const found = start < text.length ? `'${text[start]}'` : "the end of the text";
  const expected = code.startsWith("Invalid") ? "a value, a key or a separator" : (EXPECTED[code] ?? "a value");
  const range = { start, end: Math.min(start + 1, text.length) };
  return at(`expected ${expected}, found ${found}${habit ? `; JSON has no ${habit}` : ""}`, range);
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
