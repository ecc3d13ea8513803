import { InputError } from "../../../core/runtime/errors.ts";
import { applyEdits, insertAt, type TextEdit } from "../../../core/source/edits.ts";
import { insertAfter, removeItem, removeStatement } from "../../../core/text/statements.ts";
import type { Arrow } from "../drawing/arrows.ts";
import type { Drawing } from "../drawing/automata.ts";
import type { Drawn } from "../drawing/elements.ts";
import { clockOf } from "../drawing/model-graph.ts";
import { type Command, NONE } from "../model.ts";
import { type BranchSyntax, KEYWORDS, PRISM_KEYWORDS } from "../syntax/tree.ts";
import { checkOwnBody, elementOf, excluding, spellTest, spellValue } from "./guards.ts";
import { appendToBlock, freshName, insertBefore, slice, typedAmount } from "./statements.ts";

export type ArrowKind = "rate" | "timeout";

const NO_CLOCKS = "a dtmc moves in steps, so it can have no timeouts";

function ownArrow(drawing: Drawing, id: string): { automaton: Drawn; arrow: Arrow; isWholeCommand: boolean } {
  const element = elementOf(drawing, id, "arrow");
  checkOwnBody(element.automaton);
  return element;
}

function spellUpdate(automaton: Drawn, target: number): string {
  return `(${automaton.location.variable.name}'=${spellValue(automaton, target)})`;
}

function spellChance(chance: number): string {
  return String(Number(chance.toPrecision(12)));
}

/** Whether a command's weights are probabilities, and not rates. */
export function hasChances({ model }: Drawing, { event, isSlave }: Command): boolean {
  return event !== NONE || isSlave || model.isDiscrete;
}

function writeWeight({ weight, updateRange }: BranchSyntax, text: string): TextEdit {
  return weight ? { range: weight.range, text } : insertAt(updateRange.start, `${text} : `);
}

/** Scales the probabilities of these branches so that they sum to `total`, a number or an expression. */
function rescale(text: string, branches: readonly BranchSyntax[], total: number | string): TextEdit[] {
  const whole = typeof total === "number" ? spellChance(total) : total;
  if (branches.length === 1) return [writeWeight(branches[0], whole)];
  const numbers = branches.map(({ weight }) => (weight ? (weight.kind === "literal" ? weight.value : Number.NaN) : 1));
  const sum = numbers.reduce((a, b) => a + b, 0);
  const terms = branches.map(({ weight }) => (weight ? `(${slice(text, weight.range)})` : "1"));
  return branches.map((branch, i) => {
    const share = sum === 0 ? 1 / branches.length : numbers[i] / sum;
    if (Number.isNaN(sum)) return writeWeight(branch, `${whole}*${terms[i]}/(${terms.join("+")})`);
    return writeWeight(
      branch,
      typeof total === "number" ? spellChance(total * share) : `${whole}*${spellChance(share)}`,
    );
  });
}

/** Applies edits of a command to one arrow's state only. A command that serves other states too is split in two. */
function editAlone(
  { text }: Drawing,
  automaton: Drawn,
  { command, source }: Arrow,
  edits: readonly TextEdit[],
): TextEdit[] {
  const { guard, range } = command.syntax;
  const elsewhere = excluding(text, automaton, automaton.location, guard, source);
  if (!elsewhere) return [...edits];
  const rest = automaton.location.restOf(guard, source).map((part) => {
    const written = slice(text, part.range);
    return part === guard ? `(${written})` : written;
  });
  const ownGuard = { range: guard.range, text: [spellTest(automaton, source), ...rest].join(" & ") };
  const copy = applyEdits(text.slice(0, range.end), [ownGuard, ...edits]).slice(range.start);
  return [...elsewhere, insertAfter(text, range, copy)];
}

/** Takes a command away from one state. */
export function removeCommandAt({ text }: Drawing, automaton: Drawn, { command, source }: Arrow): TextEdit[] {
  const { guard, range } = command.syntax;
  return excluding(text, automaton, automaton.location, guard, source) ?? [removeStatement(text, range)];
}

function newEvent({ text, model }: Drawing, { module }: Drawn): { name: string; declaration: TextEdit } {
  const name = freshName(
    "timeout",
    model.events.map((event) => event.name),
  );
  if (model.modules.some((other) => other !== module && other.body === module.body)) {
    throw new InputError(`${module.name} has copies, which must each rename a new timeout; declare it in the text`);
  }
  const last = module.body.events.at(-1);
  const statement = `fdelay ${name} = 1;`;
  const declaration = last
    ? insertAfter(text, last.range, statement)
    : insertBefore(text, module.body.variables[0].range.start, statement);
  return { name, declaration };
}

/** A plain CTMC becomes a fixed-delay one with its first timeout. */
function allowEvents({ model, text: source }: Drawing): TextEdit[] {
  const [{ text, range }] = model.syntax.types;
  if (model.isDiscrete) throw new InputError(NO_CLOCKS);
  if (text !== "ctmc" && text !== "stochastic") return [];
  const words = source.replace(/"[^"\n]*"|\/\/.*|\/\*.*?\*\//g, " ").match(/\w+/g) ?? [];
  const clash = words.find((word) => KEYWORDS.has(word) && !PRISM_KEYWORDS.has(word));
  if (clash) throw new InputError(`a model with timeouts reserves the word "${clash}"; rename what is called so first`);
  return [{ range, text: "fdctmc" }];
}

/** A clock leads from one state to another by one arrow. A second would only split its probability. */
function checkNoTwin(
  { model }: Drawing,
  { arrows }: Drawn,
  from: number,
  to: number,
  isRival: (arrow: Arrow) => boolean,
): void {
  const twin = arrows.find(
    (arrow) => arrow.source === from && arrow.target === to && clockOf(model, arrow.command) !== NONE && isRival(arrow),
  );
  if (twin)
    throw new InputError(
      `the timeout ${model.events[twin.command.event].name} already leads from this state to that one`,
    );
}

export function whyNotConnect(
  drawing: Drawing,
  sourceId: string,
  targetId: string,
  kind: ArrowKind,
): string | undefined {
  try {
    const [source, target] = [elementOf(drawing, sourceId, "state"), elementOf(drawing, targetId, "state")];
    checkOwnBody(source.automaton);
    if (source.automaton !== target.automaton) return "an arrow stays within its frame; modules meet in shared actions";
    if (kind === "timeout" && drawing.model.isDiscrete) return NO_CLOCKS;
    if (kind === "timeout") checkNoTwin(drawing, source.automaton, source.state.value, target.state.value, () => true);
    return undefined;
  } catch (error) {
    if (error instanceof InputError) return error.message;
    throw error;
  }
}

/** A timeout arrow joins the module's latest timeout. From a state that has one already, it is a further branch. */
export function connect(drawing: Drawing, sourceId: string, targetId: string, kind: ArrowKind): TextEdit[] {
  const refusal = whyNotConnect(drawing, sourceId, targetId, kind);
  if (refusal) throw new InputError(refusal);
  const { text, model } = drawing;
  const { automaton, state } = elementOf(drawing, sourceId, "state");
  const update = spellUpdate(automaton, elementOf(drawing, targetId, "state").state.value);
  const { body, commands } = automaton.module;
  const last = [...body.events, ...body.variables, ...body.commands]
    .map(({ range }) => range)
    .sort((a, b) => a.end - b.end);
  const append = (command: string): TextEdit => appendToBlock(text, body.range, last, command);
  const test = spellTest(automaton, state.value);
  // In a dtmc, a second command would halve the probabilities of the first unseen.
  const sibling = automaton.arrows.find(
    ({ source, command }) =>
      source === state.value && (model.isDiscrete || (kind === "timeout" && clockOf(model, command) !== NONE)),
  );
  if (kind === "rate" && !sibling) return [append(`[] ${test} -> 1 : ${update};`)];
  if (sibling) {
    const { branches } = sibling.command.syntax;
    const added = insertAt(branches[branches.length - 1].range.end, ` + 0.5 : ${update}`);
    return editAlone(drawing, automaton, sibling, [...rescale(text, branches, 0.5), added]);
  }
  const latest = commands.findLast((command) => clockOf(model, command) !== NONE);
  if (latest)
    return [append(`[${model.actions[latest.action]}] ${test} --${model.events[latest.event].name}-> ${update};`)];
  const unused = body.events.findLast(({ isFixed }) => isFixed)?.name.text;
  if (unused) return [append(`[] ${test} --${unused}-> ${update};`)];
  const { name, declaration } = newEvent(drawing, automaton);
  return [...allowEvents(drawing), declaration, append(`[] ${test} --${name}-> ${update};`)];
}

export function deleteArrow(drawing: Drawing, id: string): TextEdit[] {
  const { automaton, arrow, isWholeCommand } = ownArrow(drawing, id);
  const { branches } = arrow.command.syntax;
  if (isWholeCommand) return removeCommandAt(drawing, automaton, arrow);
  checkPlainUpdate(arrow);
  if (branches.length === 1) return removeCommandAt(drawing, automaton, arrow);
  const others = branches.toSpliced(arrow.branch, 1);
  const removal = removeItem(
    branches.map(({ range }) => range),
    arrow.branch,
  );
  return editAlone(drawing, automaton, arrow, [
    removal,
    ...(hasChances(drawing, arrow.command) ? rescale(drawing.text, others, 1) : []),
  ]);
}

function checkPlainUpdate({ choice }: Arrow): void {
  if (choice) throw new InputError("this arrow is one side of a '? :' in its update; edit that in the text");
}

export function retarget(drawing: Drawing, id: string, target: number): TextEdit[] {
  const { automaton, arrow } = ownArrow(drawing, id);
  checkPlainUpdate(arrow);
  checkNoTwin(drawing, automaton, arrow.source, target, (other) => other !== arrow && other.command === arrow.command);
  const { assignments, updateRange } = arrow.command.syntax.branches[arrow.branch];
  const own = assignments.find(({ variable }) => variable.text === automaton.location.variable.name);
  const update = spellUpdate(automaton, target);
  const isAdded = !own && assignments.length > 0;
  const edit = isAdded ? insertAt(updateRange.end, ` & ${update}`) : { range: own?.range ?? updateRange, text: update };
  return editAlone(drawing, automaton, arrow, [edit]);
}

/** Sets a rate or a probability, for all arrows of the branch. Other probabilities make room; in a dtmc, a loop takes what no other can. */
export function setWeight(drawing: Drawing, id: string, typed: string): TextEdit[] {
  const { arrow } = ownArrow(drawing, id);
  const { branches } = arrow.command.syntax;
  const isChance = hasChances(drawing, arrow.command);
  const { text, value = 0 } = typedAmount(drawing.model, typed, isChance ? "a probability" : "a rate");
  if (isChance && value > 1) throw new InputError("a probability lies between 0 and 1");
  const rest = Number.isNaN(Number(text)) ? `(1-${/^\w+$/.test(text) ? text : `(${text})`})` : 1 - value;
  const others = isChance ? branches.toSpliced(arrow.branch, 1) : [];
  if (drawing.model.isDiscrete && others.length === 0 && rest !== 0) {
    const stay = ` + ${typeof rest === "number" ? spellChance(rest) : rest} : true`;
    return [writeWeight(branches[0], text), insertAt(branches[0].range.end, stay)];
  }
  return [writeWeight(branches[arrow.branch], text), ...rescale(drawing.text, others, rest)];
}

/** What takes an arrow: a rate, a new timeout, or the event of this name. */
export type Trigger = ArrowKind | { readonly event: string };

export function setTrigger(drawing: Drawing, id: string, trigger: Trigger): TextEdit[] {
  const { automaton, arrow } = ownArrow(drawing, id);
  const { arrowRange: range, branches } = arrow.command.syntax;
  if (trigger === "rate") return editAlone(drawing, automaton, arrow, [{ range, text: "->" }]);
  const isRival = ({ command }: Arrow): boolean =>
    command !== arrow.command &&
    typeof trigger === "object" &&
    drawing.model.events[command.event].name === trigger.event;
  checkNoTwin(drawing, automaton, arrow.source, arrow.target, isRival);
  const created = trigger === "timeout" ? newEvent(drawing, automaton) : undefined;
  const name = typeof trigger === "object" ? trigger.event : created?.name;
  const chances = hasChances(drawing, arrow.command) ? [] : rescale(drawing.text, branches, 1);
  const edits = editAlone(drawing, automaton, arrow, [{ range, text: `--${name}->` }, ...chances]);
  return created ? [...allowEvents(drawing), created.declaration, ...edits] : edits;
}
