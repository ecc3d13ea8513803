import { plural } from "../../../core/format.ts";
import { InputError } from "../../../core/runtime/errors.ts";
import { applyEdits, insertAt, type TextEdit } from "../../../core/source/edits.ts";
import { rangeOf } from "../../../core/source/range.ts";
import { findLayoutComment, type Positions, readPositions, writePositions } from "../../../core/text/layout-comment.ts";
import type { Token } from "../../../core/text/scanner.ts";
import { firstFreeName, removeItems, removeStatement } from "../../../core/text/statements.ts";
import { parseFile } from "../syntax/parse.ts";
import { SCANNER } from "../syntax/scanner.ts";
import type { FileSyntax, StateSyntax } from "../syntax/tree.ts";

// The canvas's gestures on an explicit structure. Each gives minimal edits, or refuses with an InputError.

const STARTER_VARIABLES = "high h : bool = 0;\nlow l : 0..3 = 0;\n\n";

/** True of an explicit structure, and of a file that has no statement yet. */
export function isDrawable({ program }: FileSyntax): boolean {
  return program === undefined || (program.kind === "sequence" && program.items.length === 0);
}

export function edgeId(source: string, target: string): string {
  return `${source}->${target}`;
}

function structureOf(text: string): FileSyntax {
  const { syntax, isComplete } = parseFile(text);
  if (!isComplete) throw new InputError("mend the syntax error in the text first");
  if (!isDrawable(syntax)) throw new InputError("the states of a program follow from its text, and cannot be drawn");
  return syntax;
}

function stateNamed({ states }: FileSyntax, name: string): StateSyntax {
  const state = states.find((candidate) => candidate.name.text === name);
  if (!state) throw new InputError(`there is no state "${name}"`);
  return state;
}

export function freshStateName(text: string): string {
  const { states } = structureOf(text);
  const taken = states.flatMap(({ name, successors }) => [name, ...successors].map((token) => token.text));
  return firstFreeName(taken, (number) => `s${number}`);
}

/** A state with the values of `source`, and an edge from there, if that is given. The first state is initial. */
export function addState(text: string, name: string, positions: Positions, source?: string): TextEdit[] {
  const syntax = structureOf(text);
  SCANNER.checkName(name);
  const model = source === undefined ? undefined : stateNamed(syntax, source);
  const values = model ? text.slice(model.valuesRange.start, model.valuesRange.end) : leastValues(text, syntax);
  const isFirst = syntax.states.length === 0;
  const header = isFirst && syntax.declarations.length === 0 ? STARTER_VARIABLES : "";
  const layout = findLayoutComment(text)?.start ?? text.length;
  // The layout comment may have been moved up, above statements that must come first.
  const at = SCANNER.scan(text.slice(layout)).length === 1 ? layout : text.length;
  const line = `${at === 0 || text[at - 1] === "\n" ? "" : "\n"}${header}${isFirst ? "init " : ""}state ${name} ${values};\n`;
  const edits = [...(model ? [appendSuccessor(model, name)] : []), insertAt(at, line)];
  if (findLayoutComment(text)) return [...edits, ...writePositions(text, positions)];
  return [...edits, insertAt(text.length, applyEdits("", writePositions("", positions)))];
}

/** The values that a state must give, because their variables have no initial one. */
function leastValues(text: string, { declarations }: FileSyntax): string {
  const values = declarations.flatMap((declaration) => {
    if (declaration.kind === "const" || declaration.initial) return [];
    const low = declaration.bounds?.low.range;
    return declaration.items.map(({ name }) => `${name.text} = ${low ? text.slice(low.start, low.end) : 0}`);
  });
  return `(${values.join(", ")})`;
}

function appendSuccessor({ successors, valuesRange }: StateSyntax, target: string): TextEdit {
  const last = successors.at(-1);
  return last ? insertAt(last.end, `, ${target}`) : insertAt(valuesRange.end, ` -> ${target}`);
}

export function connect(text: string, source: string, target: string): TextEdit[] {
  const syntax = structureOf(text);
  const state = stateNamed(syntax, source);
  stateNamed(syntax, target);
  if (state.successors.some((token) => token.text === target))
    throw new InputError(`${source} already leads to ${target}`);
  return [appendSuccessor(state, target)];
}

/** Removes states, with the edges into them, and edges, given by their ids. */
export function remove(text: string, ids: readonly string[]): TextEdit[] {
  const doomed = new Set(ids);
  const edits = structureOf(text).states.flatMap((state) => {
    if (doomed.has(state.name.text)) return [removeStatement(text, state.range)];
    return dropSuccessors(
      state,
      ({ text: target }) => doomed.has(target) || doomed.has(edgeId(state.name.text, target)),
    );
  });
  const positions = readPositions(text);
  const kept = new Map([...positions].filter(([id]) => !doomed.has(id)));
  return kept.size < positions.size ? [...edits, ...writePositions(text, kept)] : edits;
}

/** What `remove` does besides removing what it is given, if anything. */
export function describeRemoval(text: string, ids: readonly string[]): string | undefined {
  const { states } = structureOf(text);
  const doomed = new Set(ids);
  const gone = states.filter(({ name }) => doomed.has(name.text));
  const edges = states.flatMap(({ name, successors }) =>
    successors.filter(
      (target) => (doomed.has(name.text) || doomed.has(target.text)) && !doomed.has(edgeId(name.text, target.text)),
    ),
  );
  const hasInitial = gone.some(({ init }) => init);
  if (edges.length === 0 && !hasInitial) return undefined;
  const subject = gone.length > 3 ? plural(gone.length, "state") : gone.map(({ name }) => name.text).join(", ");
  const extras = [
    ...(edges.length > 0 ? [plural(edges.length, "edge")] : []),
    ...(hasInitial ? ["the initial arrow"] : []),
  ];
  return `deleted ${subject} with ${extras.join(" and ")}`;
}

function dropSuccessors({ successors, valuesRange }: StateSyntax, isDropped: (target: Token) => boolean): TextEdit[] {
  if (!successors.every(isDropped)) return removeItems(successors, (index) => isDropped(successors[index]));
  return successors.slice(-1).map(({ end }) => ({ range: { start: valuesRange.end, end }, text: "" }));
}

export function renameState(text: string, from: string, typed: string): TextEdit[] {
  const { states } = structureOf(text);
  const to = SCANNER.checkName(typed);
  if (to === from) return [];
  if (states.some(({ name }) => name.text === to)) throw new InputError(`there is already a state "${to}"`);
  const mentions = states
    .flatMap(({ name, successors }) => [name, ...successors])
    .filter((token) => token.text === from);
  const edits = mentions.map((token) => ({ range: rangeOf(token), text: to }));
  const positions = readPositions(text);
  if (!positions.has(from)) return edits;
  return [
    ...edits,
    ...writePositions(text, new Map([...positions].map(([id, point]) => [id === from ? to : id, point]))),
  ];
}

export function setInitial(text: string, name: string, isInitial: boolean): TextEdit[] {
  const syntax = structureOf(text);
  const { init, range } = stateNamed(syntax, name);
  if (isInitial === (init !== undefined)) return [];
  if (!init) return [insertAt(range.start, "init ")];
  if (syntax.states.filter((state) => state.init).length === 1)
    throw new InputError("one state has to be initial; make another one initial first");
  return [{ range: { start: init.start, end: init.end + (text[init.end] === " " ? 1 : 0) }, text: "" }];
}

export function setValue(text: string, name: string, variable: string, value: number): TextEdit[] {
  const { values, valuesRange } = stateNamed(structureOf(text), name);
  const given = values.find((entry) => entry.name.text === variable);
  if (given) return [{ range: given.value.range, text: String(value) }];
  const last = values.at(-1)?.value.range;
  return [insertAt(last?.end ?? valuesRange.start + 1, `${last ? ", " : ""}${variable} = ${value}`)];
}
