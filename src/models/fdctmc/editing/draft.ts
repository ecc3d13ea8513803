import { InputError } from "../../../core/runtime/errors.ts";
import { applyEdits, editsBetween, type TextEdit } from "../../../core/source/edits.ts";
import { type Point, type Positions, readPositions, writePositions } from "../../../core/text/layout-comment.ts";
import { readModel } from "../compile/compile.ts";
import { type Choices, type Drawing, drawingOf } from "../drawing/automata.ts";
import { findElement } from "../drawing/elements.ts";
import { nodeId } from "../model.ts";
import { deleteArrow, removeCommandAt } from "./arrow-gestures.ts";
import { checkOwnBody, elementOf } from "./guards.ts";
import { withoutValue } from "./renumber.ts";
import { appendItem } from "./statements.ts";

/** Whether a text has nothing but comments. */
export function isBlank(text: string): boolean {
  return text.replace(/\/\/.*/g, "").trim() === "";
}

/** A gesture of one or more steps. Each sees the model as the last left it, and must leave one that reads without error. */
export class Draft {
  drawing: Drawing;
  private readonly original: string;
  private readonly choices: Choices;
  private readonly steps: (readonly TextEdit[])[] = [];

  constructor(text: string, choices: Choices = {}) {
    [this.original, this.choices] = [text, choices];
    if (isBlank(text)) this.steps.push([appendItem(text, "fdctmc")]);
    try {
      this.drawing = this.read(applyEdits(text, this.steps[0] ?? []));
    } catch (error) {
      throw error instanceof InputError ? new InputError(`mend the text first: ${error.message}`) : error;
    }
  }

  get edits(): readonly TextEdit[] {
    return this.steps.length === 1 ? this.steps[0] : editsBetween(this.original, this.drawing.text);
  }

  apply(edits: readonly TextEdit[]): this {
    this.drawing = this.read(applyEdits(this.drawing.text, edits));
    this.steps.push(edits);
    return this;
  }

  place(positions: Positions): this {
    return this.apply(writePositions(this.drawing.text, positions));
  }

  /** Deletes arrows and states. False if a state has lost its arrows but had to stay, as the text computes with its number. */
  delete(ids: readonly string[]): boolean {
    const elements = ids.flatMap((id) => {
      const element = findElement(this.drawing, id);
      return element ? { id, element } : [];
    });
    const order = elements.map(({ id, element }) => {
      if (element.kind === "note") throw new InputError("these commands are not drawn; delete them in the text");
      if (element.kind === "state") return { id, isState: true, rank: [-1, element.state.value] };
      const { command, branch } = element.arrow;
      return { id, isState: false, rank: [command.syntax.range.start, branch] };
    });
    // From the last to the first, so that a deletion leaves the ids of the others as they were.
    order.sort((a, b) => b.rank[0] - a.rank[0] || b.rank[1] - a.rank[1]);
    const outcomes = order.map(({ id, isState }) => {
      if (isState) return this.deleteState(id);
      if (findElement(this.drawing, id)) this.apply(deleteArrow(this.drawing, id));
      return true;
    });
    return outcomes.every(Boolean);
  }

  private deleteState(id: string): boolean {
    for (;;) {
      const { automaton, state } = elementOf(this.drawing, id, "state");
      checkOwnBody(automaton);
      if (automaton.states.length === 1)
        throw new InputError("a module keeps its last state; delete the module in the text");
      const leaving = automaton.arrows.find(({ source }) => source === state.value);
      const entering = automaton.arrows.find(({ target }) => target === state.value);
      // Each turn takes one arrow away.
      if (leaving) this.apply(removeCommandAt(this.drawing, automaton, leaving));
      else if (entering) this.apply(deleteArrow(this.drawing, entering.id));
      else {
        const edits = withoutValue(this.drawing, automaton, state.value);
        const { name, high } = automaton.location.variable;
        const positions = closeGap(readPositions(this.drawing.text), name, state.value, high);
        if (edits) this.apply(edits).place(positions);
        return edits !== undefined;
      }
    }
  }

  private read(text: string): Drawing {
    return drawingOf(text, readModel(text), this.choices);
  }
}

function closeGap(positions: Map<string, Point>, variable: string, gone: number, high: number): Positions {
  for (let value = gone; value <= high; value++) {
    const next = positions.get(nodeId(variable, value + 1));
    if (next) positions.set(nodeId(variable, value), next);
    else positions.delete(nodeId(variable, value));
  }
  return positions;
}
