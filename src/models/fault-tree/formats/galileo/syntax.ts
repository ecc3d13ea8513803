import { InputError } from "../../../../core/runtime/errors.ts";
import { type Range, span } from "../../../../core/source/range.ts";
import { closestName } from "../../../../core/text/suggest.ts";
import { KINDS, LINK_KINDS } from "../../model/kinds.ts";
import { type ArgumentSyntax, isBare, readArguments } from "./instances.ts";
import { ALL_KEYS, JOINED_INSPECTION, KEYWORDS, type Keyword, MAINTENANCE, readKeyword } from "./keywords.ts";
import { readSetting, readSettings, type Setting, startsSetting } from "./settings.ts";
import type { Statement, Word } from "./statements.ts";

interface Common {
  readonly range: Range;
  readonly name: Word;
  /** The `/// ` lines before it, each without its indentation and its line break. */
  readonly notes?: readonly Range[];
}

export interface DirectiveSyntax extends Common {
  readonly form: "toplevel" | "param";
  /** Of `param x = 1;`. */
  readonly value?: Range;
  /** Of `param x ~ normal(1, 0.1);`. */
  readonly law?: Range;
}

export interface EventSyntax extends Common {
  readonly form: "event";
  readonly settings: readonly Setting[];
}

/** A gate or a link. */
export interface GateSyntax extends Common {
  readonly form: "gate";
  readonly keyword: Keyword;
  /** With the settings of a link, such as the `=P` of a `pdep`. */
  readonly keywordRange: Range;
  readonly settings?: readonly Setting[];
  readonly inputs: readonly Word[];
}

export interface InstanceSyntax extends Common {
  readonly form: "instance";
  readonly subsystem: Word;
  readonly arguments: readonly ArgumentSyntax[];
}

export type ElementSyntax = EventSyntax | GateSyntax | InstanceSyntax;
export type StatementSyntax = DirectiveSyntax | ElementSyntax;

/** The first or the last statement of a subsystem. The name of an `end` is that word. */
export interface FenceSyntax extends Common {
  readonly form: "subsystem" | "end";
}

export function definesElement(syntax: StatementSyntax | FenceSyntax): syntax is ElementSyntax {
  return syntax.form === "event" || syntax.form === "gate" || syntax.form === "instance";
}

/** Whether some statement has this name as an input, or as the top. */
type IsUsed = (name: string) => boolean;

/** Tells the parts of a statement apart, or throws an InputError. */
export function parseStatement(text: string, statement: Statement, isUsed: IsUsed): StatementSyntax | FenceSyntax {
  const syntax = parseWords(text, statement, isUsed);
  return statement.notes ? { ...syntax, notes: statement.notes } : syntax;
}

function parseWords(text: string, { words, start, end }: Statement, isUsed: IsUsed): StatementSyntax | FenceSyntax {
  const range = { start, end };
  const [name, second] = words;
  const directive = directiveOf(name);
  const keyword = second && !second.isQuoted ? readKeyword(second.text) : undefined;
  const valued =
    directive === "param" ? (uncertainParameter(text, words) ?? valuedParameter(text, words, isUsed)) : undefined;
  if (valued) return { form: "param", range, ...valued };
  if (isBare(name, "end") && words.length === 1) return { form: "end", range, name };
  if (isBare(name, "subsystem") && words.length === 2 && !startsSetting(words, 1))
    return { form: "subsystem", range, name: second };
  if (isBare(second, "use") && !startsSetting(words, 1) && (words.length > 2 || !directive)) {
    if (words.length < 3 || startsSetting(words, 2)) throw new InputError("use needs the name of a subsystem", second);
    return { form: "instance", range, name, subsystem: words[2], arguments: readArguments(text, words.slice(3)) };
  }
  // `TopLevel or A B;` and `Param lambda=1;` define elements.
  if (directive && !startsSetting(words, 1) && (!keyword || words.length === 2)) {
    if (words.length !== 2) throw new InputError(`${directive} takes exactly one name`, words[2] ?? name);
    return { form: directive, range, name: second };
  }
  if (keyword) return { form: "gate", range, name, keyword, ...afterName(text, words, keyword) };
  const spaced = spacedVote(words);
  if (spaced) return { form: "gate", range, name, ...spaced };
  if (startsSetting(words, 1)) return { form: "event", range, name, settings: readSettings(text, words) };
  throw unknownKeyword(name, second);
}

type Operands = Pick<GateSyntax, "keywordRange" | "settings" | "inputs">;

function afterName(text: string, words: readonly Word[], keyword: Keyword): Operands {
  const second = words[1];
  const row = keyword.role === "link" ? LINK_KINDS[keyword.kind] : undefined;
  const keys = Object.values(row?.keys ?? {});
  const allowed = [...keys.map(({ galileo }) => galileo), ...(row?.otherKeys ?? [])];
  if (allowed.length === 0) return { keywordRange: span(second, second), inputs: words.slice(2) };
  const settings = joinedInspection(second);
  const own = settings.length > 0 ? undefined : keys.find(({ galileo }) => KEYWORDS.has(galileo));
  if (own && !startsSetting(words, 1)) {
    if (keyword.kind === "rdep") {
      throw new InputError("rdep without a factor is another tool's repair dependency, which is unsupported", second);
    }
    throw new InputError(`${own.galileo} needs its ${own.title}, as in ${own.galileo}=${own.initial}`, second);
  }
  let index = own ? 1 : 2;
  while (startsSetting(words, index)) {
    const key = words[index].text.split("=")[0].toLowerCase();
    const isRepeated = settings.some((known) => known.key === key);
    if (isRepeated || !allowed.includes(key)) {
      // A bare name may hold a `=`, and files have had such inputs of a pdep.
      if (keyword.kind === "pdep") break;
      const complaint = isRepeated ? "is given twice" : `is unsupported; ${keyword.kind} takes ${allowed.join("=, ")}=`;
      throw new InputError(`${key}= ${complaint}`, words[index]);
    }
    const { setting, next } = readSetting(text, words, index);
    settings.push(setting);
    index = next;
  }
  return { keywordRange: span(second, words[index - 1]), settings, inputs: words.slice(index) };
}

/** `insp3` as `insp=3`. Of `2insp4`, the `phases` and the rate, which is then what `insp` gives. */
function joinedInspection({ text, start, end }: Word): Setting[] {
  const [, phases, value] = JOINED_INSPECTION.exec(text) ?? [];
  if (value === undefined) return [];
  const own = { key: "insp", start, end, value: { start: end - value.length, end } };
  return phases ? [own, { key: "phases", start, end, value: { start, end: start + phases.length } }] : [own];
}

/** DFTCalc allows blanks in `2 of 3`. */
function spacedVote(words: readonly Word[]): (Operands & { keyword: Keyword }) | undefined {
  if (!/^\d+(of)?$/i.test(words[1]?.text ?? "")) return undefined;
  for (const end of [3, 4]) {
    const parts = words.slice(1, end);
    const joined = parts.map(({ text, isQuoted }) => (isQuoted ? '"' : text)).join(" ");
    const keyword = /^\d+ ?of ?\d+$/i.test(joined) && readKeyword(joined.replaceAll(" ", ""));
    if (keyword) return { keyword, keywordRange: span(parts[0], parts[parts.length - 1]), inputs: words.slice(end) };
  }
  return undefined;
}

/**
 * `param x = 1`, with or without blanks. `param rate = 1` could define an element called `param` instead, as it did
 * before parameters had values. It does so if more follows the value, or if the file uses such an element.
 */
function valuedParameter(
  text: string,
  words: readonly Word[],
  isUsed: IsUsed,
): { name: Word; value: Range } | undefined {
  const [first, second, third] = words;
  const isJoined = second && !second.isQuoted && second.text.includes("=");
  if (!isJoined && !(third && !third.isQuoted && third.text.startsWith("="))) return undefined;
  const written = isJoined ? second.text.split("=")[0] : second.text;
  const isAmbiguous = !second.isQuoted && (readKeyword(written) || ALL_KEYS.includes(written.toLowerCase()));
  if (isAmbiguous && (isUsed(first.text) || readSetting(text, words, 1).next < words.length)) return undefined;
  const sign = text.indexOf("=", isJoined ? second.start : third.start);
  const name = isJoined ? { ...second, text: written, end: sign } : second;
  const start = words.find((word) => word.end > sign + 1)?.start;
  if (start === undefined) throw new InputError(`the parameter "${written}" has no value after its =`, name);
  return { name, value: { start: Math.max(start, sign + 1), end: words[words.length - 1].end } };
}

/** `param x ~ normal(1, 0.1)`, with or without blanks. */
function uncertainParameter(text: string, words: readonly Word[]): { name: Word; law: Range } | undefined {
  const [, second, third] = words;
  const isJoined = second && !second.isQuoted && second.text.includes("~");
  if (!isJoined && !(third && !third.isQuoted && third.text.startsWith("~"))) return undefined;
  const sign = text.indexOf("~", isJoined ? second.start : third.start);
  const name = isJoined ? { ...second, text: second.text.split("~")[0], end: sign } : second;
  return { name, law: { start: sign + 1, end: words[words.length - 1].end } };
}

export function directiveOf(word: Pick<Word, "text" | "isQuoted">): DirectiveSyntax["form"] | undefined {
  const lower = word.isQuoted ? "" : word.text.toLowerCase();
  return lower === "toplevel" || lower === "param" ? lower : undefined;
}

function unknownKeyword(name: Word, word: Word | undefined): InputError {
  const directive = name.isQuoted ? undefined : closestName(name.text, ["toplevel", "param"]);
  if (directive) return misspelt(`unknown statement "${name.text}"`, name, directive);
  if (!word || word.isQuoted) {
    const hint = `${word ? `, found the name "${word.text}"` : ""}; is there a stray ';' before it?`;
    return new InputError(`expected a gate keyword or KEY=VALUE after the name${hint}`, word ?? name);
  }
  if (MAINTENANCE.test(word.text)) {
    return new InputError(`"${word.text}" is DFTCalc's maintenance syntax, which is unsupported`, word);
  }
  // A gate that only another format has is no slip of the pen.
  const meant = Object.hasOwn(KINDS, word.text.toLowerCase()) ? undefined : closestName(word.text, KEYWORDS.keys());
  return misspelt(`unknown gate type "${word.text}"`, word, meant);
}

function misspelt(cause: string, word: Word, meant: string | undefined): InputError {
  const range = span(word, word);
  if (meant === undefined) return new InputError(cause, range);
  const fix = { title: `Change to ${meant}`, edits: [{ range, text: meant }] };
  return new InputError([{ severity: "error", message: `${cause}; did you mean "${meant}"?`, range, fix }]);
}
