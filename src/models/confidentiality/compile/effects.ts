import { InputError } from "../../../core/runtime/errors.ts";
import { rangeOf } from "../../../core/source/range.ts";
import type { Effect } from "../model.ts";
import type { Place, Statement } from "../syntax/tree.ts";
import { compileAssignment, compileExpression } from "./expressions.ts";
import type { Scope } from "./scope.ts";

const NOTHING: Effect = () => {};

export function setLock(target: Place, value: 0 | 1, scope: Scope): Effect {
  return compileAssignment({ target, value: { kind: "number", value, range: target.range } }, scope);
}

/** A statement as part of one step: on its own, or in the block of an `atomic` or an `await`. */
export function compileEffect(statement: Statement | undefined, scope: Scope): Effect {
  return (statement && scope.findings.attempt(() => effectOf(statement, scope))) ?? NOTHING;
}

function effectOf(statement: Statement, scope: Scope): Effect {
  scope.findings.count("statements and operands");
  switch (statement.kind) {
    case "skip":
      return NOTHING;
    case "assign":
      return compileAssignment(statement, scope);
    case "unlock":
      return setLock(statement.target, 0, scope);
    case "atomic":
      return compileEffect(statement.body, scope);
    case "if": {
      const [body, otherwise] = [compileEffect(statement.body, scope), compileEffect(statement.otherwise, scope)];
      const test = compileExpression(statement.condition, scope).evaluate;
      return (state) => (test(state) !== 0 ? body(state) : otherwise(state));
    }
    case "sequence":
      return inOrder(statement.items.map((item) => compileEffect(item, scope)));
    case "parallel":
      throw new InputError(notAtomic("||"), rangeOf(statement.operator));
    default: {
      const { start } = statement.range;
      throw new InputError(notAtomic(statement.kind), { start, end: start + statement.kind.length });
    }
  }
}

function inOrder(effects: readonly Effect[]): Effect {
  if (effects.length === 1) return effects[0];
  return (state) => {
    for (let i = 0; i < effects.length; i++) effects[i](state);
  };
}

function notAtomic(word: string): string {
  return `'${word}' cannot be part of one atomic step; move it out of the block`;
}
