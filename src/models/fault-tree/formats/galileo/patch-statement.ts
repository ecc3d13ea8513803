import { deleteStatement, insertAt, type TextEdit } from "../../../../core/source/edits.ts";
import { type Range, span } from "../../../../core/source/range.ts";
import type { BasicEvent, DraftElement, Gate, Link, Use, Value } from "../../model/tree.ts";
import { isBare } from "./instances.ts";
import { IGNORED_KEYS } from "./keywords.ts";
import {
  EMPTY_LIST,
  hasComments,
  type ListedInput,
  PLAIN_INPUT,
  readInputList,
  replaceInputList,
  spellInputList,
} from "./patch-inputs.ts";
import type { Word } from "./statements.ts";
import {
  directiveOf,
  type ElementSyntax,
  type EventSyntax,
  type GateSyntax,
  type InstanceSyntax,
  type StatementSyntax,
} from "./syntax.ts";
import { settingsOf, spellArgument, spellElement, spellKeyword, spellName } from "./write.ts";

type Connector = Gate<string> | Link<Value, string>;

export interface EditScope {
  readonly text: string;
  /** Whether new names get quotes. */
  readonly quoted: boolean;
  readonly newName: (old: string) => string | undefined;
  /** The commented inputs that leave their gates, by their new names. */
  readonly departed: ReadonlyMap<string, ListedInput>;
}

function replace(range: Range, text: string): TextEdit {
  return { range: span(range, range), text };
}

export function editName(word: Word, name: string): TextEdit[] {
  return word.text === name ? [] : [replace(word, spellName(name, word.isQuoted))];
}

/** The edits that turn the statement, which says `current`, into one that says `wanted`. */
export function editElement(
  syntax: ElementSyntax,
  current: DraftElement,
  wanted: DraftElement,
  scope: EditScope,
): TextEdit[] {
  const use = wanted.role === "gate" ? wanted.use : undefined;
  let edits: TextEdit[];
  if (syntax.form === "event" && current.role === "event" && wanted.role === "event") {
    edits = editSettings(syntax, current, wanted, scope.text);
  } else if (syntax.form === "instance" && use) {
    edits = [...editName(syntax.subsystem, use.subsystem), ...editArguments(syntax, use, scope.text)];
  } else if (syntax.form === "gate" && current.role !== "event" && wanted.role !== "event" && !use) {
    edits = [
      ...editKeyword(syntax, current, wanted),
      ...(editCommentedInputs(syntax, wanted.inputs, scope) ?? editInputs(syntax, wanted.inputs, scope)),
    ];
  } else {
    return [replace(syntax.range, spellElement(wanted, syntax.name.isQuoted))];
  }
  // Without its inputs, `Param or A;` would declare a parameter.
  const needsQuotes = edits.length > 0 && (directiveOf(syntax.name) || isBare(syntax.name, "subsystem"));
  return [
    ...(needsQuotes ? [replace(syntax.name, spellName(wanted.name, false))] : editName(syntax.name, wanted.name)),
    ...edits,
  ];
}

/** The statement of an element that the text does not have yet. A copy gets the keys of its original that no draft holds. */
export function spellNewElement(
  element: DraftElement,
  { text, quoted, departed }: EditScope,
  original?: StatementSyntax,
): string {
  if (element.role === "event" && original?.form === "event") {
    const ignored = original.settings.filter(({ key }) => IGNORED_KEYS.has(key));
    const tail = ignored.map(({ start, end }) => ` ${text.slice(start, end)}`).join("");
    return spellElement(element, quoted).replace(/;$/, () => `${tail};`);
  }
  if (element.role === "event" || !element.inputs.some((name) => departed.has(name)))
    return spellElement(element, quoted);
  const inputs = element.inputs.map((name) => ({
    ...(departed.get(name) ?? PLAIN_INPUT),
    word: spellName(name, quoted),
  }));
  return `${spellName(element.name, quoted)} ${spellKeyword(element)}${spellInputList(EMPTY_LIST, inputs)}`;
}

function editKeyword({ keyword, keywordRange }: GateSyntax, current: Connector, wanted: Connector): TextEdit[] {
  if (keyword.kind === "vote" && wanted.kind === "vote") {
    const isCounted = keyword.total !== undefined;
    if (keyword.threshold === wanted.threshold && (!isCounted || keyword.total === wanted.inputs.length)) return [];
    return [replace(keywordRange, isCounted ? spellKeyword(wanted) : `vot${wanted.threshold}`)];
  }
  return spellKeyword(current) === spellKeyword(wanted) ? [] : [replace(keywordRange, spellKeyword(wanted))];
}

/** Undefined where no comment has to move, so that words can be edited one by one. */
function editCommentedInputs(syntax: GateSyntax, wanted: readonly string[], scope: EditScope): TextEdit[] | undefined {
  const names = syntax.inputs.map((word) => scope.newName(word.text));
  const isSameLength = names.length === wanted.length;
  if (isSameLength && names.every((name, i) => name === wanted[i])) return undefined;
  const list = readInputList(scope.text, syntax);
  const places = new Map(names.map((name) => [name, [] as number[]]));
  for (const [i, name] of names.entries()) places.get(name)?.push(i);
  let gap = list.inputs.at(0)?.gap ?? " ";
  const inputs = wanted.map((name, i): ListedInput => {
    const place = places.get(name)?.shift() ?? -1;
    const old: ListedInput | undefined = list.inputs[place];
    // Inputs that change places leave the line breaks where they are.
    gap = (isSameLength ? list.inputs[i] : old)?.gap ?? (gap.includes("\n") ? gap : " ");
    const isQuoted = (syntax.inputs[place] ?? syntax.inputs[0])?.isQuoted ?? scope.quoted;
    const word = old && syntax.inputs[place].text === name ? old.word : spellName(name, isQuoted);
    return { ...(old ?? scope.departed.get(name) ?? PLAIN_INPUT), gap, word };
  });
  return [...list.inputs, ...inputs].some(hasComments) ? [replaceInputList(syntax, list, inputs)] : undefined;
}

function editInputs({ inputs, keywordRange }: GateSyntax, wanted: readonly string[], scope: EditScope): TextEdit[] {
  const shorter = Math.min(inputs.length, wanted.length);
  const stays = (word: Word | undefined, name: string | undefined): boolean => scope.newName(word?.text ?? "") === name;
  let head = 0;
  while (head < shorter && stays(inputs[head], wanted[head])) head++;
  let tail = 0;
  while (head + tail < shorter && stays(inputs.at(-1 - tail), wanted.at(-1 - tail))) tail++;
  // Words before `cut` and in the tail are reused; the lists differ in length at `cut`.
  const cut = shorter - tail;
  const quoted = inputs[0]?.isQuoted ?? scope.quoted;
  const added = wanted.slice(cut, wanted.length - tail).map((name) => spellName(name, quoted));
  return [
    ...inputs.slice(0, cut).flatMap((word, i) => editName(word, wanted[i])),
    ...inputs.slice(cut, inputs.length - tail).map((word) => deleteWord(scope.text, word)),
    ...insertWords(scope.text, inputs[cut - 1] ?? keywordRange, added),
    ...inputs.slice(inputs.length - tail).flatMap((word, i) => editName(word, wanted[wanted.length - tail + i])),
  ];
}

function editSettings({ settings }: EventSyntax, current: BasicEvent, wanted: BasicEvent, text: string): TextEdit[] {
  const [before, after] = [current, wanted].map((event) => new Map<string, string>(settingsOf(event)));
  const changed = settings.flatMap(({ key, value }) => {
    const spelling = after.get(key);
    return spelling === undefined || spelling === before.get(key) ? [] : [replace(value, spelling)];
  });
  const obsolete = settings.filter(({ key }) => before.has(key) && !after.has(key));
  const added = [...after].filter(([key]) => !settings.some((old) => old.key === key)).map((entry) => entry.join("="));
  return [
    ...changed,
    ...obsolete.map((setting, i) => (i < added.length ? replace(setting, added[i]) : deleteWord(text, setting))),
    ...insertWords(text, settings[settings.length - 1], added.slice(obsolete.length)),
  ];
}

function editArguments({ subsystem, arguments: present }: InstanceSyntax, use: Use, text: string): TextEdit[] {
  const added = use.arguments.filter(({ name }) => !present.some((old) => old.name.text === name));
  const changed = present.flatMap((old) => {
    const wanted = use.arguments.find(({ name }) => name === old.name.text);
    if (!wanted) return deleteWord(text, old);
    return wanted.text === old.value.text ? [] : replace(old, spellArgument(wanted));
  });
  return [...changed, ...insertWords(text, present.at(-1) ?? subsystem, added.map(spellArgument))];
}

function insertWords(text: string, after: Range, words: readonly string[]): TextEdit[] {
  if (words.length === 0) return [];
  return [insertAt(after.end, ` ${words.join(" ")}${/[\s;]/.test(text[after.end]) ? "" : " "}`)];
}

/** Takes the blanks before the word along, unless its neighbours would then touch. */
function deleteWord(text: string, word: Range): TextEdit {
  const wholeLine = deleteStatement(text, word);
  if (text[wholeLine.range.end - 1] === "\n") return wholeLine;
  let { start } = word;
  while (text[start - 1] === " " || text[start - 1] === "\t") start--;
  return replace({ start, end: word.end }, /[\s;]/.test(text[word.end]) ? "" : " ");
}
