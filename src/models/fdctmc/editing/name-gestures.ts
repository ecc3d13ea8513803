import { InputError } from "../../../core/runtime/errors.ts";
import { insertAt, type TextEdit } from "../../../core/source/edits.ts";
import { readPositions } from "../../../core/text/layout-comment.ts";
import { insertAfter, removeStatement } from "../../../core/text/statements.ts";
import type { SymbolInfo } from "../../../core/text/symbols.ts";
import type { Drawing } from "../drawing/automata.ts";
import { DOWN_LABEL, TARGET_LABEL } from "../resolve-query.ts";
import type { Question } from "../settings.ts";
import type { ConstantSyntax } from "../syntax/tree.ts";
import { type Labels, withLabelAs, withNameAs } from "./conditions.ts";
import type { Draft } from "./draft.ts";
import { elementOf, spellTest } from "./guards.ts";
import { propertiesOf, quotesOf, symbolsWithProperties } from "./property-gestures.ts";
import { addLabel } from "./state-gestures.ts";
import { checkName, freshName, typedExpression } from "./statements.ts";

/** Names of different spaces may be alike. Constants, formulas and variables are values. */
export type NameSpace = "value" | "event" | "action" | "module" | "label";

export function spaceOf({ kind }: SymbolInfo): NameSpace {
  if (kind.endsWith("event")) return "event";
  return kind === "action" || kind === "module" || kind === "label" ? kind : "value";
}

function symbolNamed({ text, model }: Drawing, space: NameSpace, name: string): SymbolInfo | undefined {
  return symbolsWithProperties(text, model.syntax).find((symbol) => symbol.name === name && spaceOf(symbol) === space);
}

function checkLabel(name: string): string {
  if (/["\r\n]/.test(name)) throw new InputError("a name cannot hold a double quote or a line break");
  return name.normalize("NFC");
}

/** `labels` are those of the model, whose bare names hide other names. */
export function renamedQuestion(
  { target, event, reward, tuning }: Question,
  space: NameSpace,
  name: string,
  newName: string,
  labels: Labels = new Set(space === "label" ? [name] : []),
): Question {
  const follow = (typed: string): string => {
    if (space === "label") return withLabelAs({ labels }, typed, name, newName, `"${newName}"`);
    return space === "value" ? withNameAs({ labels }, typed, name, newName) : typed;
  };
  const moved = tuning
    .filter((entry) => entry.event !== newName)
    .map((entry) => (entry.event === name ? { ...entry, event: newName } : entry));
  return { target: follow(target), event: follow(event), reward, tuning: space === "event" ? moved : tuning };
}

/** Everywhere: in the text, in the stored places and in the question. */
export function renameSymbol(draft: Draft, space: NameSpace, name: string, typed: string): void {
  const { model } = draft.drawing;
  const newName = space === "label" ? checkLabel(typed) : checkName(typed);
  if (newName === name) return;
  const symbol = symbolNamed(draft.drawing, space, name);
  if (!symbol) throw new InputError(`${name} is not declared`);
  const isPriced = model.syntax.rewards.some(({ items }) => items.some(({ action }) => action?.text === newName));
  if (symbolNamed(draft.drawing, space, newName) || (space === "action" && isPriced))
    throw new InputError(`the name ${newName} is taken`);
  const text = space === "label" ? `"${newName}"` : newName;
  draft.question = renamedQuestion(draft.question, space, name, newName, model.labels);
  draft.apply([symbol.definition, ...symbol.references].map((range) => ({ range, text })));
  const prefix = `${name}${space === "module" ? "/" : "="}`;
  const positions = [...readPositions(draft.drawing.text)];
  if ((space === "module" || space === "value") && positions.some(([id]) => id.startsWith(prefix)))
    draft.place(
      new Map(positions.map(([id, point]) => [id.startsWith(prefix) ? newName + id.slice(name.length) : id, point])),
    );
}

/** A state is named by a label that holds only there, or by the constant that stands for its value. */
export function renameState(draft: Draft, id: string, name: string): void {
  const { text, model } = draft.drawing;
  const { automaton, state } = elementOf(draft.drawing, id, "state");
  const { label, constant } = state;
  const test = spellTest(automaton, state.value);
  const isNameless = name === "" || name === test;
  if (name === state.name) return;
  if (name === TARGET_LABEL)
    throw new InputError(`"${TARGET_LABEL}" names the set of targets; mark the state as one instead`);
  if (name === DOWN_LABEL && (label || constant || model.labels.has(name)))
    throw new InputError(`"${DOWN_LABEL}" names the set of down states; mark the state as one instead`);
  if (propertiesOf(text).some((property) => property.name?.text === name))
    throw new InputError(`the name ${name} is taken by a property`);
  if (label && isNameless) {
    draft.rephrase((typed) => withLabelAs(model, typed, label.name.text, test, `(${test})`));
    const quotes = quotesOf(text, label.name.text).map(({ range }) => ({ range, text: `(${test})` }));
    draft.apply([removeStatement(text, label.range), ...quotes]);
  } else if (label) renameSymbol(draft, "label", label.name.text, name);
  else if (constant) renameSymbol(draft, "value", constant, name);
  else if (model.labels.has(checkLabel(name))) throw new InputError(`the name ${name} is taken`);
  else if (!isNameless) draft.apply([addLabel(draft.drawing, checkLabel(name), test)]);
}

function constantNamed({ model }: Drawing, name: string): ConstantSyntax {
  const constant = model.syntax.constants.find((candidate) => candidate.name.text === name);
  if (!constant) throw new InputError(`there is no constant ${name}`);
  return constant;
}

export function addConstant({ text, model }: Drawing): TextEdit[] {
  const { constants, types } = model.syntax;
  const statement = `const double ${freshName("c", model.scope.meanings.keys())} = 1;`;
  return [insertAfter(text, (constants.at(-1) ?? types[0]).range, constants.length > 0 ? statement : `\n${statement}`)];
}

export function setConstant(drawing: Drawing, name: string, typed: string): TextEdit[] {
  const constant = constantNamed(drawing, name);
  const { text } = typedExpression(drawing.model, typed, constant.type, name);
  return [constant.value ? { range: constant.value.range, text } : insertAt(constant.name.range.end, ` = ${text}`)];
}

export function deleteConstant({ drawing, question }: Draft, name: string): TextEdit[] {
  const isAsked = [question.target, question.event].some(
    (typed) => withNameAs(drawing.model, typed, name, "") !== typed,
  );
  if (isAsked || symbolNamed(drawing, "value", name)?.references.length)
    throw new InputError(`${name} is in use; remove its uses first`);
  return [removeStatement(drawing.text, constantNamed(drawing, name).range)];
}
