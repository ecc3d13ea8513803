import { InputError } from "../../../core/runtime/errors.ts";
import type { TextEdit } from "../../../core/source/edits.ts";
import { removeStatement } from "../../../core/text/statements.ts";
import type { Drawing } from "../drawing/automata.ts";
import { arrowCosts, outsideView, stateCosts } from "../drawing/drawn-costs.ts";
import { clockOf } from "../drawing/model-graph.ts";
import { NO_ACTION, NONE } from "../model.ts";
import { checkOwnBody, elementOf, excluding, spellTest } from "./guards.ts";
import { appendItem, appendToBlock, freshName, typedAmount } from "./statements.ts";

/** Adds items to the reward structure in view. A model without one costs 1 per time unit, which `implied` says aloud. */
function addItems({ text, rewards }: Drawing, item: string, implied: string): TextEdit {
  if (!rewards) return appendItem(text, `rewards "cost"\n  ${implied}\n  ${item}\nendrewards`);
  return appendToBlock(
    text,
    rewards.syntax.range,
    rewards.syntax.items.map(({ range }) => range),
    item,
  );
}

/** Sets the cost per time unit of one state, and leaves that of the others as it was. */
export function setCostRate(drawing: Drawing, id: string, typed: string): TextEdit[] {
  const { text } = drawing;
  const { automaton, state } = elementOf(drawing, id, "state");
  const cost = typedAmount(drawing.model, typed, "a cost").text;
  const { items, isConditional } = stateCosts(drawing, automaton)(state.value);
  if (isConditional) throw new InputError("other variables decide this state's cost; edit the rewards in the text");
  const view = outsideView(drawing, automaton.location);
  // An item such as `true : 1` is to hold for states that are drawn later, too.
  const isOwn = ({ syntax: { guard } }: (typeof items)[number]): boolean =>
    guard.kind !== "literal" && view.sourcesOf(guard).length === 1;
  const own = items.find(isOwn);
  const others = items
    .filter((item) => item !== own)
    .flatMap(({ syntax: { guard, range } }) =>
      guard.kind === "literal"
        ? { range: guard.range, text: spellTest(automaton, state.value, false) }
        : (excluding(text, automaton, view, guard, state.value) ?? removeStatement(text, range)),
    );
  if (own) return [...others, { range: own.syntax.value.range, text: cost }];
  const item = `${spellTest(automaton, state.value)} : ${cost};`;
  const implied = `${spellTest(automaton, state.value, false)} : 1;`;
  return [...others, addItems(drawing, item, implied)];
}

/** Sets the impulse of an arrow's action. An arrow without one gets it, and with it all that lack one on its timeout. */
export function setImpulse(drawing: Drawing, id: string, typed: string): TextEdit[] {
  const { model } = drawing;
  const { automaton, arrow } = elementOf(drawing, id, "arrow");
  const { command } = arrow;
  const cost = typedAmount(drawing.model, typed, "a cost").text;
  const { items } = arrowCosts(drawing, automaton)(arrow);
  if (items.length > 1) throw new InputError("several costs add up on this arrow; edit the rewards in the text");
  if (items.length === 1) return [{ range: items[0].syntax.value.range, text: cost }];
  if (command.action !== NO_ACTION) {
    const isFirst = !drawing.rewards?.impulses.has(command.action);
    const guard = isFirst ? "true" : spellTest(automaton, arrow.source);
    return [addItems(drawing, `[${model.actions[command.action]}] ${guard} : ${cost};`, "true : 1;")];
  }
  checkOwnBody(automaton);
  if (model.modules.some(({ body, syntax }) => syntax.copy && body === automaton.module.body)) {
    throw new InputError(
      "a new action would tie this module to its copies; name it, and rename it in them, in the text",
    );
  }
  const clock = clockOf(model, command);
  const priced = model.syntax.rewards.flatMap((structure) =>
    structure.items.flatMap((item) => item.action?.text ?? []),
  );
  const action = freshName(clock === NONE ? "move" : `on_${model.events[clock].name}`, [...model.actions, ...priced]);
  const hasNoImpulse = !drawing.rewards?.impulses.has(NO_ACTION);
  const named = automaton.module.commands.filter(
    (other) =>
      other === command || (hasNoImpulse && clock !== NONE && other.event === clock && other.action === NO_ACTION),
  );
  const names = named.map(({ syntax }) => ({ range: syntax.actionRange, text: `[${action}]` }));
  return [...names, addItems(drawing, `[${action}] true : ${cost};`, "true : 1;")];
}
