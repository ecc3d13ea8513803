import { InputError } from "../../../core/runtime/errors.ts";
import { insertAt, type TextEdit } from "../../../core/source/edits.ts";
import { insertAfter, removeStatement } from "../../../core/text/statements.ts";
import { type Drawing, MAX_DRAWN_STATES } from "../drawing/automata.ts";
import { isTimed, outsideView } from "../drawing/drawn-costs.ts";
import type { Drawn } from "../drawing/elements.ts";
import { nodeId } from "../model.ts";
import { DOWN_LABEL, TARGET_LABEL } from "../resolve-query.ts";
import { checkOwnBody, elementOf, excluding, spellTest, spellValue } from "./guards.ts";
import { appendItem, freshName, insertBefore, join, slice, typedExpression } from "./statements.ts";

export interface Addition {
  readonly edits: readonly TextEdit[];
  /** Of the new state. */
  readonly id: string;
}

/** A module with one state. */
export function addModule({ text, model }: Drawing): Addition {
  const name = freshName(
    model.modules.length === 0 ? "main" : "part",
    model.modules.map((module) => module.name),
  );
  const variable = freshName("s", model.scope.meanings.keys());
  const module = `module ${name}\n  ${variable} : [0..0] init 0;\nendmodule`;
  const last = model.syntax.modules.at(-1);
  const rewards = model.rewards.length === 0 && isTimed(model) ? '\n\nrewards "cost"\n  true : 1;\nendrewards' : "";
  const edit = last ? insertAfter(text, last.range, `\n${module}`) : appendItem(text, module + rewards);
  return { edits: [edit], id: nodeId(variable, 0) };
}

export function addState(automaton: Drawn): Addition {
  checkOwnBody(automaton);
  const { name, high, syntax } = automaton.location.variable;
  const bound = syntax.bounds?.[1];
  if (!bound) throw new InputError(`${name} is a Boolean and has two states; give it a range in the text for more`);
  if (bound.kind !== "literal")
    throw new InputError(`the last state of ${name} is computed; raise its bound in the text`);
  if (automaton.states.length >= MAX_DRAWN_STATES) {
    throw new InputError(`a module is drawn with up to ${MAX_DRAWN_STATES} states; write larger ones as text`);
  }
  return { edits: [{ range: bound.range, text: String(high + 1) }], id: nodeId(name, high + 1) };
}

export function addLabel({ text, model }: Drawing, name: string, condition: string): TextEdit {
  const statement = `label "${name}" = ${condition};`;
  const last = model.syntax.labels.at(-1);
  return last
    ? insertAfter(text, last.range, statement)
    : insertBefore(text, model.syntax.modules[0].range.start, `${statement}\n`);
}

export function setInitial(drawing: Drawing, id: string, isInitial = true): TextEdit[] {
  if (drawing.model.start) throw new InputError("init … endinit says where this model starts; edit that in the text");
  if (!isInitial) throw new InputError("one state has to be initial; make another one initial instead");
  const { automaton, state } = elementOf(drawing, id, "state");
  checkOwnBody(automaton);
  const { initial, range } = automaton.location.variable.syntax;
  const value = spellValue(automaton, state.value);
  return [initial ? { range: initial.range, text: value } : insertAt(range.end - 1, ` init ${value}`)];
}

export function toggleTarget(drawing: Drawing, id: string): TextEdit[] {
  return toggleMark(drawing, id, TARGET_LABEL);
}

export function toggleDown(drawing: Drawing, id: string): TextEdit[] {
  return toggleMark(drawing, id, DOWN_LABEL);
}

/** Writes the label "down" from another label's name, or from a condition. Without either, it goes. */
export function setDown(drawing: Drawing, typed: string): TextEdit[] {
  const { text, model } = drawing;
  const [own, other] = [DOWN_LABEL, typed].map((wanted) =>
    model.syntax.labels.find(({ name }) => name.text === wanted),
  );
  if (typed === "") return own ? [removeStatement(text, own.range)] : [];
  const condition = other
    ? slice(text, other.value.range)
    : typedExpression(model, typed, "bool", "a set of states").text;
  return [own ? { range: own.value.range, text: condition } : addLabel(drawing, DOWN_LABEL, condition)];
}

/** Puts a state into a label, or takes it out. */
function toggleMark(drawing: Drawing, id: string, mark: string): TextEdit[] {
  const { text, model } = drawing;
  const { automaton, state } = elementOf(drawing, id, "state");
  const label = model.syntax.labels.find(({ name }) => name.text === mark);
  const test = spellTest(automaton, state.value);
  if (!label) return [addLabel(drawing, mark, test)];
  const view = outsideView(drawing, automaton.location);
  if (!view.holds(label.value, state.value)) return join(text, label.value, "|", test);
  return excluding(text, automaton, view, label.value, state.value) ?? [removeStatement(text, label.range)];
}
