import type { Diagnostic } from "../../../core/source/diagnostic.ts";
import { replaceWith } from "../../../core/source/diagnostic.ts";
import { rangeOf, span } from "../../../core/source/range.ts";
import type { Token } from "../../../core/text/scanner.ts";
import { syntaxMessage } from "../../../core/text/token-cursor.ts";

/** What people bring along from other languages, and what it is called here. */
const FOREIGN: ReadonlyMap<string, string> = new Map([
  ["&&", "and"],
  ["!", "not"],
]);

/** Adds the likely cause, and its fix, to a syntax error at `tokens[index]`. */
export function withHint(error: Diagnostic, tokens: readonly Token[], index: number): Diagnostic {
  const [before, token, after] = [tokens[index - 1], tokens[index], tokens[index + 1]];
  const { expected = "" } = error;
  const replace = (first: Token, last: Token, text: string, hint: string): Diagnostic => ({
    ...error,
    message: `${error.message}; ${hint}`,
    fix: replaceWith(span(first, last), text),
  });
  if (/^[.,]$/.test(token.text) && before?.kind === "number" && after.kind === "number" && after.start === token.end) {
    const cause = expected ? syntaxMessage(expected, token) : error.message;
    return { ...error, message: `${cause}; all values are whole numbers`, fix: undefined };
  }
  if (token.text === "=") {
    if (expected.includes("':='")) return replace(token, token, ":=", "an assignment is written :=");
    if (/'(then|do|\))'/.test(expected)) return replace(token, token, "==", "a comparison is written ==");
  }
  const last = token.text === "&" && after.text === "&" ? after : token;
  const word = FOREIGN.get(last === token ? token.text : "&&");
  if (word) {
    const gap = (left?: Token, right?: Token): string => (left?.end === right?.start ? " " : "");
    const following = last === token ? after : tokens[index + 2];
    return replace(token, last, `${gap(before, token)}${word}${gap(last, following)}`, `write ${word}`);
  }
  if (token.text === "else" && before?.text === ";") {
    const fix = { title: "Delete the ;", edits: [{ range: rangeOf(before), text: "" }] };
    return { ...error, message: `${error.message}; the ; before it ends the if`, fix };
  }
  if (["low", "high", "const"].includes(token.text) && expected.includes("a statement")) {
    return { ...error, message: `${error.message}; declarations come before schedulers and statements` };
  }
  return error;
}
