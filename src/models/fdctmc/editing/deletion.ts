import { plural } from "../../../core/format.ts";
import { InputError } from "../../../core/runtime/errors.ts";
import { applyEdits, type TextEdit } from "../../../core/source/edits.ts";
import { readPositions } from "../../../core/text/layout-comment.ts";
import { removeItems, removeStatement } from "../../../core/text/statements.ts";
import type { Drawing } from "../drawing/automata.ts";
import { targetness } from "../drawing/drawn-costs.ts";
import { findElement } from "../drawing/elements.ts";
import { nodeId } from "../model.ts";
import { type Expression, junctsOf, namesIn } from "../syntax/tree.ts";
import { deleteArrow, removeCommandAt } from "./arrow-gestures.ts";
import { expressionIn, withLabelAs } from "./conditions.ts";
import { onArrow } from "./consequences.ts";
import type { Draft } from "./draft.ts";
import { checkOwnBody, elementOf } from "./guards.ts";
import { applyAndTidy } from "./impulses.ts";
import { formulasOf, quotesOf } from "./property-gestures.ts";
import { renumbered, withoutValue } from "./renumber.ts";

function countArrows({ automata }: Drawing): number {
  return automata.reduce((sum, { arrows }) => sum + arrows.length, 0);
}

function andAlso(counts: Record<string, number>): string {
  const parts = Object.entries(counts).flatMap(([noun, count]) => (count > 0 ? plural(count, noun) : []));
  return parts.length > 0 ? ` with ${parts.join(" and ")}` : "";
}

/** Deletes arrows and states. A module goes with its last state. */
export function deleteElements(draft: Draft, ids: readonly string[]): void {
  const order = ids.flatMap((id) => {
    const element = findElement(draft.drawing, id);
    if (!element) return [];
    if (element.kind === "note") throw new InputError("these commands can only be deleted in the text");
    if (element.kind === "state") return { id, isState: true, rank: [-1, element.state.value] };
    const { command, branch } = element.arrow;
    return { id, isState: false, rank: [command.syntax.range.start, branch] };
  });
  // From the last to the first, so that a deletion leaves the ids of the others as they were.
  order.sort((a, b) => b.rank[0] - a.rank[0] || b.rank[1] - a.rank[1]);
  for (const { id, isState } of order) {
    if (isState) deleteState(draft, id);
    else if (findElement(draft.drawing, id)) removeArrow(draft, id);
  }
}

function removeArrow(draft: Draft, id: string): void {
  onArrow(draft, id, () => {
    if (applyAndTidy(draft, deleteArrow(draft.drawing, id)) > 0)
      draft.notes.add("the arrow's impulse cost went with it");
  });
}

function deleteState(draft: Draft, id: string): void {
  const first = elementOf(draft.drawing, id, "state");
  const { name, value } = first.state;
  const { module, location, states, jumps } = first.automaton;
  checkOwnBody(first.automaton);
  if (states.length === 1) {
    if (module.body.variables.length > 1)
      throw new InputError(`${name} is the last value of ${location.variable.name}, which only the text can delete`);
    deleteModule(draft, module.name);
    return;
  }
  if (jumps.some(({ source, target }) => source === id || target === id)) {
    throw new InputError(`${name} has arrows that only the text can delete`);
  }
  const arrowsBefore = countArrows(draft.drawing);
  const wasTarget = targetness(draft.drawing, location, value) !== undefined;
  // Each turn takes one arrow away.
  for (;;) {
    const { automaton } = elementOf(draft.drawing, id, "state");
    const leaving = automaton.arrows.find(({ source }) => source === value);
    const entering = automaton.arrows.find(({ target }) => target === value);
    if (leaving) applyAndTidy(draft, removeCommandAt(draft.drawing, automaton, leaving));
    else if (entering) {
      const { command } = entering;
      if (command.syntax.event && command.branches.length > 1)
        draft.notes.add("the other branches share its probability");
      applyAndTidy(draft, deleteArrow(draft.drawing, entering.id));
    } else break;
  }
  const isGone = closeGap(draft, id);
  const arrows = andAlso({ arrow: arrowsBefore - countArrows(draft.drawing) });
  const notes = [...draft.notes];
  draft.notes.clear();
  if (!isGone)
    notes.push(`${name} has lost its arrows, but stays: its number is computed with, or named by a constant`);
  else if (arrows || wasTarget || location.variable.initial === value)
    notes.unshift(`deleted ${wasTarget ? "the target " : ""}${name}${arrows}`);
  if (isGone && location.variable.initial === value) {
    notes.push(
      `the model now starts in ${elementOf(draft.drawing, nodeId(location.variable.name, location.variable.low), "state").state.name}`,
    );
  }
  for (const note of notes) draft.notes.add(note);
}

/** Takes a state without arrows out of its variable's range. False if the text or the question computes with its number. */
function closeGap(draft: Draft, id: string): boolean {
  const { text, model } = draft.drawing;
  const { automaton, state } = elementOf(draft.drawing, id, "state");
  const { name, high } = automaton.location.variable;
  const found = withoutValue(draft.drawing, automaton, state.value);
  const editsOf = (typed: string): TextEdit[] | undefined => {
    const expression = expressionIn(model, typed);
    return expression ? renumbered(expression, name, state.value) : [];
  };
  const inProperties = formulasOf(text).map((formula) => renumbered(formula, name, state.value));
  if (!found || inProperties.includes(undefined) || !editsOf(draft.question.target) || !editsOf(draft.question.event))
    return false;
  draft.rephrase((typed) =>
    found.labels.reduce(
      (now, label) => withLabelAs(model, now, label, "false"),
      applyEdits(typed, editsOf(typed) ?? []),
    ),
  );
  const positions = readPositions(text);
  for (let value = state.value; value <= high; value++) {
    const next = positions.get(nodeId(name, value + 1));
    if (next) positions.set(nodeId(name, value), next);
    else positions.delete(nodeId(name, value));
  }
  draft.apply([...found.edits, ...inProperties.flatMap((edits) => edits ?? [])]).place(positions);
  for (const label of found.labels.filter((lost) => quotesOf(text, lost).length > 0))
    draft.notes.add(`a property still asks about "${label}"`);
  return true;
}

/** With the labels, costs and places of its states. */
export function deleteModule(draft: Draft, name: string): void {
  const { text, model } = draft.drawing;
  const index = model.modules.findIndex((module) => module.name === name);
  if (index < 0) throw new InputError(`there is no module ${name}`);
  const { syntax, commands } = model.modules[index];
  const copy = model.modules.find((other) => other.syntax.copy?.base.text === name);
  if (copy) throw new InputError(`${copy.name} is a copy of ${name}; delete it first`);
  const own = model.variables.filter(({ module }) => module === index).map((variable) => variable.name);
  const isOwn = (part: Expression): boolean => {
    const variables = namesIn(part).filter((used) => model.scope.meanings.get(used.text)?.kind !== "constant");
    return variables.length > 0 && variables.every((used) => own.includes(used.text));
  };
  /** Nothing if the whole condition is about this module. */
  const without = (condition: Expression): TextEdit[] | undefined => {
    const options = junctsOf(condition, "|");
    return options.every(isOwn)
      ? undefined
      : removeItems(
          options.map(({ range }) => range),
          (i) => isOwn(options[i]),
        );
  };
  const { labels, rewards } = model.syntax;
  const lostLabels = labels.filter(({ value }) => !without(value));
  const items = rewards.flatMap((structure) => structure.items);
  const conditions = [...labels, ...items.map(({ guard, range }) => ({ value: guard, range }))];
  draft.rephrase((typed) => {
    const expression = expressionIn(model, typed);
    const edits = expression ? without(expression) : [];
    return edits
      ? lostLabels.reduce((now, label) => withLabelAs(model, now, label.name.text, "false"), applyEdits(typed, edits))
      : "false";
  });
  const events = model.events.filter(({ module }) => module === index).map((event) => event.name);
  draft.question = { ...draft.question, tuning: draft.question.tuning.filter(({ event }) => !events.includes(event)) };
  const costs = items.filter(({ guard }) => !without(guard)).length;
  draft.notes.add(
    `deleted the module ${name}${andAlso({ command: commands.length, label: lostLabels.length, cost: costs })}`,
  );
  try {
    applyAndTidy(draft, [
      removeStatement(text, syntax.range),
      ...conditions.flatMap(({ value, range }) => without(value) ?? removeStatement(text, range)),
    ]);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    throw new InputError(`other parts of the text read ${own.join(", ") || name}; change those first`);
  }
  const isKept = ([id]: [string, unknown]): boolean =>
    !id.startsWith(`${name}/`) && !own.includes(id.split(/'? ?=/)[0]);
  draft.place(new Map([...readPositions(draft.drawing.text)].filter(isKept)));
}

/** With the commands that it takes. */
export function deleteEvent(draft: Draft, name: string): void {
  const { text, model } = draft.drawing;
  const event = model.events.find((candidate) => candidate.name === name);
  if (!event) throw new InputError(`there is no event ${name}`);
  const module = model.modules[event.module];
  checkOwnBody({ module });
  const names = model.events.filter(({ syntax }) => syntax === event.syntax).map((twin) => twin.name);
  const listed = module.body.events.filter(({ range }) => range.start === event.syntax.range.start);
  const spans = listed.map(({ name: { range }, value }) => ({ start: range.start, end: (value?.range ?? range).end }));
  const commands = module.body.commands.filter((command) => command.event?.text === name);
  const renames = model.syntax.modules.flatMap(({ copy }) => {
    const pairs = copy?.renames ?? [];
    const ranges = pairs.map(([from, to]) => ({ start: from.range.start, end: to.range.end }));
    return removeItems(ranges, (i) => names.includes(pairs[i][0].text));
  });
  draft.question = {
    ...draft.question,
    tuning: draft.question.tuning.filter((tuning) => !names.includes(tuning.event)),
  };
  const arrows = draft.drawing.automata
    .flatMap((automaton) => automaton.arrows)
    .filter(({ command }) => commands.includes(command.syntax));
  if (commands.length > 0)
    draft.notes.add(`deleted ${names.join(", ")}${andAlso({ arrow: Math.max(arrows.length, commands.length) })}`);
  applyAndTidy(draft, [
    ...(listed.length > 1
      ? removeItems(spans, (i) => listed[i] === event.syntax)
      : [removeStatement(text, event.syntax.range)]),
    ...commands.map(({ range }) => removeStatement(text, range)),
    ...renames,
  ]);
}
