import { Lexer, type Token, type Tokens } from "marked";
import { InputError, LimitError, translateRuntimeLimit } from "../core/errors.ts";
import type { Range } from "../core/text/range.ts";
import { kindByName } from "../models/kinds.ts";
import type { Exercise, LessonModel, Rule } from "./exercise.ts";

const LESSON_VERSION = 1;
const MAX_LESSON_LENGTH = 200_000;
/** Some of Markdown's inline rules take quadratic time, so a paragraph has a limit of its own. */
const MAX_PARAGRAPH_LENGTH = 5000;

export type Block =
  | { readonly kind: "prose"; readonly token: Token }
  | { readonly kind: "model"; readonly model: LessonModel }
  | { readonly kind: "exercise"; readonly exercise: Exercise };

export interface Lesson {
  readonly title: string;
  readonly blocks: readonly Block[];
}

const VERSION_LINE = /^\s*<!--\s*faultline-lesson\s+(\S+)\s*-->/i;

export function exercisesOf({ blocks }: Lesson): Exercise[] {
  return blocks.flatMap((block) => (block.kind === "exercise" ? [block.exercise] : []));
}

/** Reads the Markdown of docs/lessons.md. What the rules of an exercise mean is left to its checks. */
export function parseLesson(text: string): Lesson {
  if (text.length > MAX_LESSON_LENGTH) {
    throw new LimitError("size", `size limit: a lesson may have ${MAX_LESSON_LENGTH} characters; split it`);
  }
  let offset = skipVersionLine(text);
  let title: string | undefined;
  const blocks: Block[] = [];
  const names = new Set<string>();
  for (const token of lex(text, offset)) {
    const start = Math.max(offset, text.indexOf(token.raw, offset));
    offset = start + token.raw.length;
    if (token.type === "heading" && token.depth === 1 && title === undefined) title = token.text;
    else if (token.type !== "code") blocks.push({ kind: "prose", token });
    else addCode(blocks, token as Tokens.Code, { start, end: start + token.raw.split("\n")[0].length }, names);
  }
  if (!title) throw new InputError('a lesson needs a title: a line such as "# Spares"', { start: 0, end: 0 });
  return { title, blocks };
}

function skipVersionLine(text: string): number {
  const match = VERSION_LINE.exec(text);
  const version = match?.[1];
  if (match && version === String(LESSON_VERSION)) return match[0].length;
  const message = version
    ? `this lesson has version ${version}, and this Faultline reads version ${LESSON_VERSION}; update Faultline`
    : `this is no lesson: one begins with the line <!-- faultline-lesson ${LESSON_VERSION} -->`;
  throw new InputError(message, { start: 0, end: 0 });
}

function lex(text: string, start: number): Token[] {
  const body = text.slice(start);
  const prose = body.replace(/^(`{3,}|~{3,}).*?(^\1|(?!.))/gms, "\n");
  if (prose.split(/\n\n/).some((paragraph) => paragraph.length > MAX_PARAGRAPH_LENGTH)) {
    throw new LimitError("size", `size limit: a paragraph may have ${MAX_PARAGRAPH_LENGTH} characters; split it`);
  }
  try {
    return new Lexer({ gfm: true }).lex(body);
  } catch (error) {
    throw translateRuntimeLimit(error);
  }
}

function addCode(blocks: Block[], token: Tokens.Code, head: Range, names: Set<string>): void {
  const info = token.lang ?? "";
  if (info.toLowerCase() === "check") {
    const index = blocks.findLastIndex(({ kind }) => kind !== "prose");
    const start = blocks[index];
    if (start?.kind !== "model") throw new InputError("a check block needs a model of its own before it", head);
    blocks.splice(index, 1);
    blocks.push({ kind: "exercise", exercise: readExercise(start.model, token.raw, head) });
  } else if (/\btitle=/.test(info)) {
    const model = readModel(info, token.text, head);
    if (names.size === names.add(model.name.toLowerCase()).size) {
      throw new InputError(`two models are called ${model.name}`, head);
    }
    blocks.push({ kind: "model", model });
  } else {
    blocks.push({ kind: "prose", token });
  }
}

function readModel(info: string, text: string, range: Range): LessonModel {
  const name = /\btitle=(\S*)/.exec(info)?.[1].normalize("NFC") ?? "";
  if (!kindByName(name) || /[\\/]/.test(name)) {
    throw new InputError(`the title of a model is a file name such as pump.dft, and not "${name}"`, range);
  }
  try {
    return { name, text: `${text}\n`, view: { ...JSON.parse(/\bview=(.*)/.exec(info)?.[1] ?? "{}") }, range };
  } catch {
    throw new InputError(`the view= of ${name} is not JSON`, range);
  }
}

function readExercise(model: LessonModel, block: string, head: Range): Exercise {
  const rules: Rule[] = [];
  let start = head.start;
  for (const line of block.split("\n")) {
    const range = { start, end: start + line.length };
    start = range.end + 1;
    if (/^\s*($|#|```|~~~)/.test(line)) continue;
    const colon = line.indexOf(":");
    if (colon < 0) throw new InputError('a line of a check block has the form "rule: value"', range);
    const key = line.slice(0, colon).trim().toLowerCase().replace(/\s+/g, " ");
    rules.push({
      key,
      value: line
        .slice(colon + 1)
        .trim()
        .normalize("NFC"),
      range,
    });
  }
  const hints = rules.filter(({ key }) => key === "hint").map(({ value }) => value);
  return { model, rules: rules.filter(({ key }) => key !== "hint"), hints };
}
