import { InputError, LimitError } from "../core/runtime/errors.ts";
import type { Range } from "../core/source/range.ts";
import { kindByName } from "../models/kinds.ts";
import type { Exercise, LessonModel, Rule } from "./exercise.ts";

const LESSON_VERSION = 1;
const MAX_LESSON_LENGTH = 200_000;
/** Some of Markdown's inline rules take quadratic time, so a paragraph has a limit of its own. */
const MAX_PARAGRAPH_LENGTH = 5000;

export type Block =
  | { readonly kind: "prose"; readonly markdown: string }
  | { readonly kind: "model"; readonly model: LessonModel }
  | { readonly kind: "exercise"; readonly exercise: Exercise };

export interface Lesson {
  readonly title: string;
  readonly blocks: readonly Block[];
}

const VERSION_LINE = /^\s*<!--\s*faultline-lesson\s+(\S+)\s*-->/i;
/** A fenced code block: its fence, the rest of that line, and its content. */
const CODE_BLOCK = /^(`{3,}|~{3,})([^\n]*)\n(.*?)(?:^\1[`~]*[ \t]*$|(?!.))/gms;
const TITLE = /^# +(.*)/m;

export function exercisesOf({ blocks }: Lesson): Exercise[] {
  return blocks.flatMap((block) => (block.kind === "exercise" ? [block.exercise] : []));
}

/** Reads the Markdown of docs/lessons.md. What the rules of an exercise mean is left to its checks. */
export function parseLesson(text: string): Lesson {
  if (text.length > MAX_LESSON_LENGTH) {
    throw new LimitError("size", `size limit: a lesson may have ${MAX_LESSON_LENGTH} characters; split it`);
  }
  const blocks = readBlocks(text, skipVersionLine(text));
  const [first, ...rest] = blocks;
  const title = first.kind === "prose" ? TITLE.exec(first.markdown)?.[1].trim() : undefined;
  if (first.kind !== "prose" || !title) {
    throw new InputError('a lesson needs a title: a line such as "# Spares"', { start: 0, end: 0 });
  }
  return { title, blocks: [{ kind: "prose", markdown: first.markdown.replace(TITLE, "") }, ...rest] };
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

/** Code blocks that are neither models nor checks are part of the prose. The first block is always prose. */
function readBlocks(text: string, start: number): Block[] {
  const blocks: Block[] = [];
  const names = new Set<string>();
  let offset = start;
  for (const { 0: whole, 1: fence, 2: info, 3: content, index } of text.matchAll(CODE_BLOCK)) {
    const isCheck = info.trim().toLowerCase() === "check";
    if (!isCheck && !/\btitle=/.test(info)) continue;
    const head = { start: index, end: index + fence.length + info.length };
    blocks.push(readProse(text.slice(offset, index)));
    offset = index + whole.length;
    if (isCheck) {
      blocks.push({ kind: "exercise", exercise: readExercise(takeModel(blocks, head), content, head.end + 1) });
      continue;
    }
    const model = readModel(info, content, head);
    if (names.size === names.add(model.name.toLowerCase()).size)
      throw new InputError(`two models are called ${model.name}`, head);
    blocks.push({ kind: "model", model });
  }
  blocks.push(readProse(text.slice(offset)));
  return blocks.filter((block, index) => index === 0 || block.kind !== "prose" || block.markdown.trim() !== "");
}

function readProse(markdown: string): Block {
  if (markdown.split(/\n\s*\n/).some((paragraph) => paragraph.length > MAX_PARAGRAPH_LENGTH)) {
    throw new LimitError("size", `size limit: a paragraph may have ${MAX_PARAGRAPH_LENGTH} characters; split it`);
  }
  return { kind: "prose", markdown };
}

/** The model that a check block is about. The exercise takes its place. */
function takeModel(blocks: Block[], check: Range): LessonModel {
  const index = blocks.findLastIndex(({ kind }) => kind !== "prose");
  const block = blocks[index];
  if (block?.kind !== "model") throw new InputError("a check block needs a model of its own before it", check);
  blocks.splice(index, 1);
  return block.model;
}

function readModel(info: string, text: string, range: Range): LessonModel {
  const name = /\btitle=(\S*)/.exec(info)?.[1].normalize("NFC") ?? "";
  if (!kindByName(name) || /[\\/]/.test(name)) {
    throw new InputError(`the title of a model is a file name such as pump.dft, and not "${name}"`, range);
  }
  try {
    return { name, text, view: { ...JSON.parse(/\bview=(.*)/.exec(info)?.[1] ?? "{}") }, range };
  } catch {
    throw new InputError(`the view= of ${name} is not JSON`, range);
  }
}

function readExercise(model: LessonModel, block: string, offset: number): Exercise {
  const rules: Rule[] = [];
  let start = offset;
  for (const line of block.split("\n")) {
    const range = { start, end: start + line.length };
    start = range.end + 1;
    if (/^\s*($|#)/.test(line)) continue;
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
