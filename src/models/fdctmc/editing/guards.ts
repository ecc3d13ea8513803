import { InputError } from "../../../core/runtime/errors.ts";
import type { TextEdit } from "../../../core/source/edits.ts";
import { removeItem } from "../../../core/text/statements.ts";
import type { Automaton, Drawing } from "../drawing/automata.ts";
import { type Drawn, type Element, findElement } from "../drawing/elements.ts";
import type { Location } from "../drawing/location.ts";
import { type Expression, junctsOf } from "../syntax/tree.ts";
import { join } from "./statements.ts";

export function elementOf<Kind extends Element["kind"]>(
  drawing: Drawing,
  id: string,
  kind: Kind,
): Element & { kind: Kind } {
  const element = findElement(drawing, id);
  if (element?.kind !== kind) throw new InputError(`choose ${kind === "arrow" ? "an" : "a"} ${kind} for that`);
  return element as Element & { kind: Kind };
}

/** A copy has no text of its own to edit. */
export function checkOwnBody({ module }: Pick<Automaton, "module">): void {
  if (module.syntax.copy)
    throw new InputError(`${module.name} is a copy; edit ${module.body.name.text}, and it follows`);
}

/** A state's value, as an update writes it. */
export function spellValue({ location, states }: Drawn, value: number): string {
  if (location.variable.isBoolean) return String(value === 1);
  return states[value - location.variable.low].constant ?? String(value);
}

export function spellTest(automaton: Drawn, value: number, holds = true): string {
  const { name, isBoolean } = automaton.location.variable;
  if (isBoolean) return (value === 1) === holds ? name : `!${name}`;
  return `${name}${holds ? "=" : "!="}${spellValue(automaton, value)}`;
}

/** The edits that make a condition false in one state, or nothing if it holds nowhere else. */
export function excluding(
  text: string,
  automaton: Drawn,
  view: Location,
  condition: Expression,
  value: number,
): TextEdit[] | undefined {
  if (view.sourcesOf(condition).every((source) => source === value)) return undefined;
  for (const part of junctsOf(condition, "&")) {
    const options = junctsOf(part, "|");
    const [own, ...others] = options.filter((option) => view.holds(option, value) !== false);
    if (options.length > 1 && own && others.length === 0 && view.sourcesOf(own).length === 1) {
      return [
        removeItem(
          options.map(({ range }) => range),
          options.indexOf(own),
        ),
      ];
    }
  }
  const test = spellTest(automaton, value, false);
  return condition.kind === "literal" ? [{ range: condition.range, text: test }] : join(text, condition, "&", test);
}
