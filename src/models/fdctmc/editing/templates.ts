import { isDecimal } from "../../../core/format.ts";
import { InputError } from "../../../core/runtime/errors.ts";
import type { Drawing } from "../drawing/automata.ts";
import { countsTime } from "../drawing/drawn-costs.ts";
import { resolveCondition } from "../resolve-query.ts";
import type { Draft } from "./draft.ts";
import { addProperty } from "./property-gestures.ts";
import { appendItem, freshName, typedAmount } from "./statements.ts";

/** Sets of states, each a label or a condition, and a time. */
export type Blanks = Readonly<Record<"states" | "others" | "time", string>>;

export interface Template {
  /** With `{states}`, `{others}` and `{time}` for the blanks. */
  readonly words: string;
  /** With those too, and `{clock}` and `{cost}` for the reward structures of time and of the costs in view. */
  readonly formula: string;
  readonly needsCosts?: boolean;
}

export const TEMPLATES: readonly Template[] = [
  { words: "chance of {states} within {time}", formula: "P=? [ F<={time} {states} ]" },
  { words: "chance of {states} at time {time}", formula: "P=? [ F={time} {states} ]" },
  { words: "chance of no {states} until {time}", formula: "P=? [ G<={time} !{states} ]" },
  { words: "chance of {states} ever", formula: "P=? [ F {states} ]" },
  { words: "chance of {states} before {others}", formula: "P=? [ !{others} U {states} ]" },
  { words: "long-run share of {states}", formula: "S=? [ {states} ]" },
  { words: "mean time until {states}", formula: "R{clock}=? [ F {states} ]" },
  { words: "mean cost until {states}", formula: "R{cost}=? [ F {states} ]", needsCosts: true },
  { words: "mean cost within {time}", formula: "R{cost}=? [ C<={time} ]", needsCosts: true },
  { words: "long-run cost per time unit", formula: "R{cost}=? [ S ]", needsCosts: true },
];

export function fillIn(pattern: string, fill: (blank: string) => string): string {
  return pattern.replace(/\{(\w+)\}/g, (_, blank) => fill(blank));
}

function spellStates({ model }: Drawing, typed: string): string {
  if (typed === "") throw new InputError("name the states: a label, or a condition such as s=2");
  resolveCondition(model, typed, "the states");
  return model.labels.has(typed) ? `"${typed}"` : `(${typed})`;
}

function spellTime({ model }: Drawing, typed: string): string {
  const { text, value } = typedAmount(model, typed, "a time");
  if (value === undefined) throw new InputError("a time cannot depend on a variable");
  return isDecimal(text) || /^\w+$/.test(text) ? text : `(${text})`;
}

function spellStructure({ model }: Drawing, index: number): string {
  const { name } = model.rewards[index];
  return `{${name === undefined ? index + 1 : `"${name}"`}}`;
}

/** A model with costs counts time only by a structure of its own, which is added where there is none. */
function clockOf(draft: Draft): string {
  const { text, model } = draft.drawing;
  const found = model.rewards.findIndex(countsTime);
  if (found >= 0) return spellStructure(draft.drawing, found);
  const name = freshName(
    "time",
    model.rewards.flatMap((structure) => structure.name ?? []),
  );
  draft.apply([appendItem(text, `rewards "${name}"\n  true : 1;\nendrewards`)]);
  draft.notes.add(`added the reward structure "${name}", which counts time`);
  return `{"${name}"}`;
}

/** Adds the property, with the template's words as its name. */
export function addFromTemplate(draft: Draft, { words, formula }: Template, blanks: Blanks): void {
  const written = fillIn(formula, (blank) => {
    const { drawing } = draft;
    if (blank === "clock") return clockOf(draft);
    if (blank === "cost")
      return drawing.rewards ? spellStructure(drawing, drawing.model.rewards.indexOf(drawing.rewards)) : "";
    return (blank === "time" ? spellTime : spellStates)(drawing, blanks[blank as keyof Blanks]);
  });
  const title = fillIn(words, (blank) => blanks[blank as keyof Blanks].replaceAll('"', ""));
  draft.apply(addProperty(draft.drawing, written, title));
}
