import { InputError } from "../../../core/runtime/errors.ts";
import { applyEdits, editsBetween, type TextEdit } from "../../../core/source/edits.ts";
import { plainly } from "../../../core/source/problem.ts";
import { type Positions, writePositions } from "../../../core/text/layout-comment.ts";
import { readModel } from "../compile/compile.ts";
import { type Drawing, drawingOf } from "../drawing/automata.ts";
import { choicesOf, type Question } from "../settings.ts";
import { appendItem } from "./statements.ts";

/** Whether a text has nothing but comments. */
export function isBlank(text: string): boolean {
  return text.replace(/\/\/.*/g, "").trim() === "";
}

/** A gesture of one or more steps. Each sees the model as the last left it, and must leave one that reads without error. */
export class Draft {
  drawing: Drawing;
  /** It names parts of the model from outside the text, so a gesture has to take it along. */
  question: Question;
  /** What the gesture did besides what it was asked, as clauses for the user. */
  readonly notes = new Set<string>();
  private readonly original: string;
  private readonly steps: (readonly TextEdit[])[] = [];

  constructor(text: string, question: Partial<Question> = {}) {
    this.original = text;
    this.question = { target: "", event: "", reward: "", tuning: [], ...question };
    if (isBlank(text)) this.steps.push([appendItem(text, "fdctmc")]);
    try {
      this.drawing = this.read(applyEdits(text, this.steps[0] ?? []));
    } catch (error) {
      throw error instanceof InputError ? new InputError(`mend the text first: ${plainly(error)}`) : error;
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

  /** Rewrites the sets of states that the user has typed. Call it before the step that changes their meaning. */
  rephrase(rewrite: (condition: string) => string): void {
    const [target, event] = [this.question.target, this.question.event].map((typed) => typed && rewrite(typed));
    this.question = { ...this.question, target, event };
  }

  private read(text: string): Drawing {
    const model = readModel(text);
    return drawingOf(text, model, choicesOf(model, this.question));
  }
}
