import { InputError } from "../../../../core/runtime/errors.ts";
import { type Range, span } from "../../../../core/source/range.ts";
import { closestName } from "../../../../core/text/suggest.ts";
import { KEYWORDS, type Keyword, MAINTENANCE, readKeyword } from "./keywords.ts";
import { readSetting, readSettings, type Setting, startsSetting } from "./settings.ts";
import type { Statement, Word } from "./statements.ts";

interface Common {
  readonly range: Range;
  readonly name: Word;
}

export interface DirectiveSyntax extends Common {
  readonly form: "toplevel" | "param";
}

export interface EventSyntax extends Common {
  readonly form: "event";
  readonly settings: readonly Setting[];
}

/** A gate or a link. */
export interface GateSyntax extends Common {
  readonly form: "gate";
  readonly keyword: Keyword;
  /** With the `=P` of a `pdep`. */
  readonly keywordRange: Range;
  readonly probability?: Range;
  readonly inputs: readonly Word[];
}

export type StatementSyntax = DirectiveSyntax | EventSyntax | GateSyntax;

/** Tells the parts of a statement apart, or throws an InputError. */
export function parseStatement(text: string, { words, start, end }: Statement): StatementSyntax {
  const range = { start, end };
  const [name, second] = words;
  const directive = directiveOf(name);
  const keyword = second && !second.isQuoted ? readKeyword(second.text) : undefined;
  // `TopLevel or A B;` and `Param lambda=1;` define elements.
  if (directive && !startsSetting(words, 1) && (!keyword || words.length === 2)) {
    if (words.length !== 2) throw new InputError(`${directive} takes exactly one name`, words[2] ?? name);
    return { form: directive, range, name: second };
  }
  if (keyword?.kind === "pdep") {
    if (!startsSetting(words, 1)) throw new InputError("pdep needs its probability, as in pdep=0.5", second);
    const { setting, next } = readSetting(text, words, 1);
    const parts = { keywordRange: span(setting, setting), probability: setting.value, inputs: words.slice(next) };
    return { form: "gate", range, name, keyword, ...parts };
  }
  if (keyword)
    return { form: "gate", range, name, keyword, keywordRange: span(second, second), inputs: words.slice(2) };
  if (startsSetting(words, 1)) return { form: "event", range, name, settings: readSettings(text, words) };
  throw unknownKeyword(name, second);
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
  // These are gates of another meaning, and no slips of the pen.
  const meant = /^(nand|nor|not|xor)$/i.test(word.text) ? undefined : closestName(word.text, KEYWORDS.keys());
  return misspelt(`unknown gate type "${word.text}"`, word, meant);
}

function misspelt(cause: string, word: Word, meant: string | undefined): InputError {
  const range = span(word, word);
  if (meant === undefined) return new InputError(cause, range);
  const fix = { title: `Change to ${meant}`, edits: [{ range, text: meant }] };
  return new InputError([{ severity: "error", message: `${cause}; did you mean "${meant}"?`, range, fix }]);
}
