import { InputError } from "../../../core/runtime/errors.ts";
import type { TextEdit } from "../../../core/source/edits.ts";
import { insertAfter, removeStatement } from "../../../core/text/statements.ts";
import type { Drawing } from "../drawing/automata.ts";
import { outsideView } from "../drawing/drawn-costs.ts";
import { partnersOf } from "../drawing/model-graph.ts";
import type { Command } from "../model.ts";
import type { RewardItemSyntax } from "../syntax/tree.ts";
import type { Draft } from "./draft.ts";
import { checkOwnBody, elementOf } from "./guards.ts";
import { renameSymbol } from "./name-gestures.ts";
import { checkName, slice } from "./statements.ts";

// An impulse belongs to an arrow, but stands among the rewards, where it finds the arrow by its action.

function commandsOf({ model }: Drawing): Command[] {
  return model.modules.flatMap(({ commands }) => commands);
}

/** False only if the drawn variables show that the item's guard never holds where the command is taken. */
function meets(drawing: Drawing, item: RewardItemSyntax, command: Command): boolean {
  return drawing.automata.every(
    ({ module, location }) =>
      !location ||
      module !== drawing.model.modules[command.module] ||
      location
        .sourcesOf(command.syntax.guard)
        .some((value) => outsideView(drawing, location).holds(item.guard, value) !== false),
  );
}

function isPaidOn(drawing: Drawing, item: RewardItemSyntax, command: Command): boolean {
  return (
    item.isImpulse &&
    (item.action?.text ?? "") === drawing.model.actions[command.action] &&
    meets(drawing, item, command)
  );
}

function unpaidImpulses(drawing: Drawing): RewardItemSyntax[] {
  const commands = commandsOf(drawing);
  const items = drawing.model.syntax.rewards.flatMap((structure) => structure.items);
  return items.filter((item) => item.isImpulse && !commands.some((command) => isPaidOn(drawing, item, command)));
}

/** Applies edits that take commands or actions away, and removes the impulses that only those paid. */
export function applyAndTidy(draft: Draft, edits: readonly TextEdit[]): number {
  const before = draft.drawing;
  const unpaid = new Set(unpaidImpulses(before).map(({ range }) => slice(before.text, range)));
  const after = draft.apply(edits).drawing;
  const orphans = unpaidImpulses(after).filter(({ range }) => !unpaid.has(slice(after.text, range)));
  if (orphans.length > 0) draft.apply(orphans.map(({ range }) => removeStatement(after.text, range)));
  const sharers = ({ model }: Drawing, action: string): string[] =>
    model.modules
      .filter(({ commands }) => commands.some((own) => model.actions[own.action] === action))
      .map(({ name }) => name);
  for (const action of before.model.actions.slice(1)) {
    const now = sharers(after, action);
    const gone = sharers(before, action).filter((name) => !now.includes(name));
    if (gone.length > 0 && now.length > 0) draft.notes.add(`${action} no longer waits for ${gone.join(", ")}`);
  }
  return orphans.length;
}

/** Gives an arrow's command another action, or with an empty name none. Its impulses go with it, in every structure. */
export function setAction(draft: Draft, id: string, typed: string): void {
  const { drawing } = draft;
  const { text, model } = drawing;
  const { automaton, arrow } = elementOf(drawing, id, "arrow");
  checkOwnBody(automaton);
  const { command } = arrow;
  const [old, name] = [model.actions[command.action], typed && checkName(typed)];
  if (name === old) return;
  const others = commandsOf(drawing).filter(({ syntax }) => syntax !== command.syntax);
  const users = (action: string): Command[] => others.filter((other) => model.actions[other.action] === action);
  if (old && name && users(old).length + users(name).length === 0) {
    renameSymbol(draft, "action", old, name);
    return;
  }
  if (model.modules.some(({ body, renaming }) => body === automaton.module.body && renaming.has(old))) {
    throw new InputError(`the copies of ${automaton.module.name} rename ${old}; change it in the text`);
  }
  const carried = model.syntax.rewards.flatMap(({ items }) => {
    const isFree = ({ value }: RewardItemSyntax): boolean => value.kind === "literal" && value.value === 0;
    const own = items.filter((item) => isPaidOn(drawing, item, command) && !isFree(item));
    const met = items.filter(
      (item) => item.isImpulse && (item.action?.text ?? "") === name && meets(drawing, item, command),
    );
    const costOf = (list: RewardItemSyntax[]): string => list.map(({ value }) => slice(text, value.range)).join(" + ");
    if (met.length === 0) return own.map((item) => carry(drawing, item, command, name, users(name)));
    if (costOf(met) !== costOf(own))
      draft.notes.add(`it now pays ${costOf(met)}, like all arrows with ${name ? `the action ${name}` : "no action"}`);
    return [];
  });
  applyAndTidy(draft, [{ range: command.syntax.actionRange, text: `[${name}]` }, ...carried]);
  const partners = partnersOf(draft.drawing.model, elementOf(draft.drawing, id, "arrow").arrow.command);
  if (partners.length > 0) draft.notes.add(`it now moves together with ${partners.join(", ")}`);
}

/** A copy of an item under the new action, which the other commands with that action must not come to pay. */
function carry(
  drawing: Drawing,
  item: RewardItemSyntax,
  command: Command,
  name: string,
  users: readonly Command[],
): TextEdit {
  const { text } = drawing;
  // In another module, a command with the same action is part of the same move.
  const rivals = users.filter(
    (other) => (name === "" || other.module === command.module) && meets(drawing, item, other),
  );
  const [written, own] = [item.guard, command.syntax.guard].map(({ range }) => slice(text, range));
  if (
    rivals.some(
      (other) => other.module !== command.module || meets(drawing, { ...item, guard: command.syntax.guard }, other),
    )
  ) {
    const which = name ? `the action ${name}` : "no action";
    throw new InputError(
      `other arrows with ${which} would pay this one's impulse too; choose another action, or set the impulse to 0 first`,
    );
  }
  const guard = rivals.length === 0 ? written : written === "true" ? own : `(${written}) & (${own})`;
  const statement = `[${name}] ${guard} : ${slice(text, item.value.range)};`;
  const isShared = commandsOf(drawing).some(
    (other) => other.syntax !== command.syntax && isPaidOn(drawing, item, other),
  );
  return isShared ? insertAfter(text, item.range, statement) : { range: item.range, text: statement };
}
