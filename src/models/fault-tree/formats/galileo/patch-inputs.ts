// A comment beside or above an input is about that input, and goes where it goes.
import type { TextEdit } from "../../../../core/source/edits.ts";
import type { GateSyntax } from "./syntax.ts";

/** An input with what stands around it. Each comment has the blanks before it. */
export interface ListedInput {
  readonly word: string;
  /** The comments on lines of their own before it. */
  readonly above: string;
  /** The blanks before the word. */
  readonly gap: string;
  readonly blockComments: string;
  readonly lineComment: string;
}

export interface InputList {
  /** The comments after the keyword. */
  readonly head: string;
  readonly inputs: readonly ListedInput[];
  /** What stands between the last input's comments and the semicolon. */
  readonly closing: string;
  /** Past the semicolon, and past a comment after it that is the last input's. */
  readonly end: number;
  /** Whether a line comment may follow there. */
  readonly endsLine: boolean;
}

export const PLAIN_INPUT = { above: "", gap: " ", blockComments: "", lineComment: "" };
export const EMPTY_LIST: InputList = { head: "", inputs: [], closing: "", end: 0, endsLine: true };

const TRAILING = /^((?:[ \t]*\/\*[\s\S]*?\*\/)*)([ \t]*\/\/[^\r\n]*)?/;
const LINE_END = /([ \t]*\/\/[^\r\n]*)|[ \t]*(?=[\r\n]|$)/y;

export function hasComments({ above, blockComments, lineComment }: ListedInput): boolean {
  return above + blockComments + lineComment !== "";
}

export function readInputList(text: string, { inputs: words, keywordRange, range }: GateSyntax): InputList {
  const gaps = [keywordRange, ...words].map(({ end }, i) => {
    const between = text.slice(end, words[i]?.start ?? range.end - 1);
    const [trailing, blockComments, lineComment = ""] = TRAILING.exec(between) as RegExpExecArray;
    return { blockComments, lineComment, rest: between.slice(trailing.length) };
  });
  const inputs = words.map(({ start, end }, i): ListedInput => {
    const { blockComments, lineComment } = gaps[i + 1];
    const above = gaps[i].rest.trimEnd();
    return { word: text.slice(start, end), above, gap: gaps[i].rest.slice(above.length), blockComments, lineComment };
  });
  const [head, closing] = [gaps[0].blockComments + gaps[0].lineComment, gaps[words.length].rest];
  LINE_END.lastIndex = range.end;
  const lineEnd = LINE_END.exec(text);
  const [last, comment] = [inputs.at(-1), lineEnd?.[1]];
  // After the semicolon, a comment is the gate's, unless the last input has that line to itself.
  if (!comment || !last?.gap.includes("\n") || closing.includes("\n")) {
    return { head, inputs, closing, end: range.end, endsLine: lineEnd !== null && !comment };
  }
  const end = range.end + comment.length;
  return { head, inputs: inputs.with(-1, { ...last, lineComment: comment }), closing, end, endsLine: true };
}

/** All that follows the keyword, with these inputs in the place of the list's own. */
export function spellInputList(
  { head, closing, endsLine, inputs: old }: InputList,
  inputs: readonly ListedInput[],
): string {
  const lineBreak = /\n[ \t]*$/.exec(old.find(({ gap }) => gap.includes("\n"))?.gap ?? "")?.[0] ?? "\n  ";
  const after = (comment: string, gap: string): string =>
    /\/\/.*$/.test(comment) && !gap.includes("\n") ? lineBreak : gap;
  let [spelled, comment] = [head, head];
  for (const [i, { above, gap, word, blockComments, lineComment }] of inputs.entries()) {
    const closes = i === inputs.length - 1 && endsLine && !closing.includes("\n");
    // To keep a comment after the semicolon as its own, the input needs a line to itself.
    spelled += above + after((closes && lineComment) || above || comment, gap || " ") + word + blockComments;
    if (closes) return `${spelled}${closing};${lineComment}`;
    spelled += lineComment;
    comment = lineComment;
  }
  return `${spelled}${after(comment, closing)};`;
}

export function replaceInputList(syntax: GateSyntax, list: InputList, inputs: readonly ListedInput[]): TextEdit {
  return { range: { start: syntax.keywordRange.end, end: list.end }, text: spellInputList(list, inputs) };
}
