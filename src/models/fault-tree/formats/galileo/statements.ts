import type { Diagnostic } from "../../../../core/source/diagnostic.ts";
import { insertAt } from "../../../../core/source/edits.ts";
import { type Range, span } from "../../../../core/source/range.ts";
import { strayCharacter } from "../../../../core/text/stray-characters.ts";
import { MAX_DIAGNOSTICS } from "../../../../core/text/token-cursor.ts";
import { checkCount, MAX_ELEMENTS, MAX_WORDS } from "../limits.ts";
import { ALL_KEYS, readKeyword } from "./keywords.ts";
import { ABOUT, NOTE } from "./notes.ts";

/** A run of characters between blanks, or a name in quotes. */
export interface Word extends Range {
  /** Without quotes, and in Unicode form NFC. */
  readonly text: string;
  readonly isQuoted: boolean;
  readonly startsLine: boolean;
}

/** One word or more. The range includes the semicolon. */
export interface Statement extends Range {
  readonly words: readonly Word[];
  /** The `/// ` lines before it, each without its indentation and its line break. */
  readonly notes?: readonly Range[];
}

const LONG_WORD = 100;
const CURLY_QUOTES = /[“”„‟]/g;
const BLANKS = /\s+|\/\/[^\r\n]*/y;
const QUOTED = /"[^"\r\n]*"|[“”„‟][^"“”„‟\r\n]*["“”„‟]|"[^"“”„‟\r\n]*[“”„‟]/y;
const BARE_END = /[\s";“”„‟\u037e；]|\/[/*]|$/g;
const REST_OF_LINE = /[^\r\n]*/y;

function matchAt(pattern: RegExp, text: string, offset: number): string | undefined {
  pattern.lastIndex = offset;
  return pattern.exec(text)?.[0];
}

/** Cuts a text into statements, and those into words. It goes on after an error. */
export function splitStatements(text: string): { statements: Statement[]; aboutLines: Range[]; errors: Diagnostic[] } {
  const splitter = new Splitter(text);
  splitter.run();
  const { statements, aboutLines, errors } = splitter;
  const names = new Set(statements.map(({ words }) => words[0].text));
  return { statements: statements.flatMap((statement) => splitRunOn(statement, names, errors)), aboutLines, errors };
}

class Splitter {
  readonly statements: Statement[] = [];
  readonly aboutLines: Range[] = [];
  readonly errors: Diagnostic[] = [];
  private readonly text: string;
  private readonly curlyQuotes: Range[] = [];
  private words: Word[] = [];
  private notes: Range[] = [];
  private wordCount = 0;
  private offset = 0;
  private startsLine = true;

  constructor(text: string) {
    this.text = text;
  }

  run(): void {
    while (this.offset < this.text.length && this.errors.length < MAX_DIAGNOSTICS) this.step();
    const last = this.words.at(-1);
    if (last) this.errors.push(missingSemicolon(this.words[0], last));
    if (last) this.endStatement(last.end);
    if (this.curlyQuotes.length === 0) return;
    const fix = { title: "Straighten all quotes", edits: this.curlyQuotes.map((range) => ({ range, text: '"' })) };
    this.errors.unshift({ ...strayCharacter(this.text, this.curlyQuotes[0].start), fix });
  }

  private step(): void {
    const { text, offset } = this;
    const blanks = matchAt(BLANKS, text, offset);
    if (blanks) {
      const isNote = this.words.length === 0 && this.startsLine && NOTE.test(blanks);
      if (isNote) this.notes.push({ start: offset, end: offset + blanks.length });
      if (this.startsLine && ABOUT.test(blanks)) this.aboutLines.push({ start: offset, end: offset + blanks.length });
      this.startsLine ||= /[\r\n]/.test(blanks);
      this.offset += blanks.length;
    } else if (text.startsWith("/*", offset)) {
      const close = text.indexOf("*/", offset + 2);
      if (close < 0) this.report("this comment is never closed with */", offset + 2);
      this.offset = close < 0 ? text.length : close + 2;
    } else if (";\u037e；".includes(text[offset])) {
      if (text[offset] !== ";") this.errors.push(strayCharacter(text, offset));
      this.endStatement(++this.offset);
    } else if (text.startsWith("```", offset)) {
      this.skipLine("this is a Markdown fence; delete the line");
    } else if ('"“”„‟'.includes(text[offset])) {
      this.quotedWord();
    } else {
      BARE_END.lastIndex = offset;
      this.addWord(BARE_END.exec(text)?.index ?? text.length, false);
    }
  }

  private quotedWord(): void {
    const { text, offset } = this;
    const quoted = matchAt(QUOTED, text, offset);
    if (!quoted) {
      this.skipLine("this quote is not closed on its line");
      return;
    }
    for (const start of [offset, offset + quoted.length - 1]) {
      if (text[start].match(CURLY_QUOTES)) this.curlyQuotes.push({ start, end: start + 1 });
    }
    if (quoted.length === 2) this.report("a name cannot be empty", offset + 2);
    this.addWord(offset + quoted.length, true);
  }

  /** Gives up on the statement under way. */
  private skipLine(message: string): void {
    const end = this.offset + (matchAt(REST_OF_LINE, this.text, this.offset) ?? "").length;
    this.report(message, end);
    this.words = [];
    this.offset = end;
  }

  private addWord(end: number, isQuoted: boolean): void {
    const { offset: start, startsLine } = this;
    // A long bare word is a matrix or a formula, and stands for as many words as it may have parts.
    this.wordCount += isQuoted || end - start < LONG_WORD ? 1 : (end - start) / 2;
    checkCount(this.wordCount, MAX_WORDS, "words");
    const written = isQuoted ? this.text.slice(start + 1, end - 1) : this.text.slice(start, end);
    this.words.push({ text: written.normalize("NFC"), isQuoted, startsLine, start, end });
    this.offset = end;
    this.startsLine = false;
  }

  private endStatement(end: number): void {
    const { words, notes } = this;
    if (words.length === 0) return;
    this.statements.push({ words, start: words[0].start, end, ...(notes.length > 0 && { notes }) });
    this.words = [];
    this.notes = [];
    this.startsLine = false;
    checkCount(this.statements.length - 1, MAX_ELEMENTS, "elements");
  }

  private report(message: string, end: number): void {
    this.errors.push({ severity: "error", message, range: { start: this.offset, end } });
  }
}

function missingSemicolon(first: Word, last: Word): Diagnostic {
  const fix = { title: "Add the semicolon", edits: [insertAt(last.end, ";")] };
  const message = `a ';' is missing at the end of the statement that begins with "${first.text}"`;
  return { severity: "error", message, range: { start: last.start, end: last.end }, fix };
}

/** Finds forgotten semicolons: a line that starts with a name and then a keyword or key begins a new statement. */
function splitRunOn(statement: Statement, names: ReadonlySet<string>, errors: Diagnostic[]): Statement[] {
  const { words } = statement;
  const pieces: Statement[] = [];
  let first = 0;
  for (let i = 2; i < words.length - 1; i++) {
    if (
      !words[i].startsLine ||
      i < first + (words[first + 1].text === "use" ? 3 : 2) ||
      !beginsStatement(words, i, names)
    )
      continue;
    errors.push(missingSemicolon(words[first], words[i - 1]));
    pieces.push({ words: words.slice(first, i), ...span(words[first], words[i - 1]) });
    first = i;
  }
  return first === 0 ? [statement] : [...pieces, { words: words.slice(first), ...span(words[first], statement) }];
}

function beginsStatement(words: readonly Word[], index: number, names: ReadonlySet<string>): boolean {
  const [name, next] = [words[index], words[index + 1]];
  const isValue =
    !name.isQuoted && (name.text.includes("=") || words[index - 1].text.endsWith("=") || /[[\],]/.test(name.text));
  if (isValue || next.isQuoted || next.startsLine || names.has(next.text)) return false;
  return (
    next.text === "use" ||
    readKeyword(next.text) !== undefined ||
    ALL_KEYS.includes(next.text.split("=")[0].toLowerCase())
  );
}
