import { InputError } from "../../../core/runtime/errors.ts";
import { operatorParser, type Tokens } from "../../../core/text/precedence.ts";
import { didYouMean } from "../../../core/text/suggest.ts";
import { MAX_NESTING } from "../../../core/text/token-cursor.ts";
import type { FaultTree } from "../model/tree.ts";

/** A condition on which elements have failed: "the top has", `--event` or `--given`. */
export type Goal =
  | { readonly kind: "failed"; readonly element: number }
  | { readonly kind: "not"; readonly operand: Goal }
  | { readonly kind: "and" | "or"; readonly operands: readonly Goal[] };

const TOKEN = /"[^"]*"?|[!&|()]|[^\s!&|()"]+/g;

export function failed(element: number): Goal {
  return { kind: "failed", element };
}

export function goalHolds(goal: Goal, hasFailed: (element: number) => boolean): boolean {
  switch (goal.kind) {
    case "failed":
      return hasFailed(goal.element);
    case "not":
      return !goalHolds(goal.operand, hasFailed);
    case "and":
      return goal.operands.every((operand) => goalHolds(operand, hasFailed));
    case "or":
      return goal.operands.some((operand) => goalHolds(operand, hasFailed));
  }
}

/** The elements that a goal names, with repeats. */
export function goalElements(goal: Goal): number[] {
  if (goal.kind === "failed") return [goal.element];
  return goal.kind === "not" ? goalElements(goal.operand) : goal.operands.flatMap(goalElements);
}

export function hasNegation(goal: Goal): boolean {
  return goal.kind === "not" || (goal.kind !== "failed" && goal.operands.some(hasNegation));
}

/** Finds an element by a name that the user typed, in whichever Unicode form. */
export function elementFinder(tree: FaultTree<unknown>): (name: string) => number | undefined {
  const indexOf = new Map(tree.elements.map(({ name }, index) => [name, index]));
  // The output `Left` of an instance is also `Left.Lost`.
  const byPath = (name: string): number | undefined => {
    const index = tree.elements.findIndex(({ copy }) => copy?.path.join(".") === name);
    return index < 0 ? undefined : index;
  };
  return (name) => indexOf.get(name) ?? indexOf.get(name.normalize("NFC")) ?? byPath(name);
}

/** Names with `!`, `&`, `|` and parentheses. `flag` is what messages call the text: "--event". */
export function parseGoal(text: string, tree: FaultTree<unknown>, flag: string): Goal {
  const tokens = [...text.matchAll(TOKEN)];
  const findWritten = elementFinder(tree);
  // A member of a common-cause group is down by any cause.
  const wholeOf = new Map(
    tree.elements.flatMap((one, index) => (one.role === "gate" && one.isMember ? [[one.inputs[0], index]] : [])),
  );
  const find = (name: string): number | undefined => wholeOf.get(findWritten(name) ?? -1) ?? findWritten(name);
  let [next, depth] = [0, 0];

  function refuse(message: string): never {
    const start = tokens[next]?.index ?? text.length;
    const range = { start, end: start + (tokens[next]?.[0].length ?? 0) };
    throw new InputError([{ severity: "error", message, range, origin: { name: flag, text } }]);
  }

  function expected(what: string): never {
    refuse(`expected ${what}, but found ${next < tokens.length ? `"${tokens[next][0]}"` : "the end"}`);
  }

  function skip(symbol: string): boolean {
    const found = tokens[next]?.[0] === symbol;
    if (found) next++;
    return found;
  }

  const source: Tokens = {
    peek: () => ({ text: tokens[next]?.[0] ?? "" }),
    next: () => ({ text: tokens[next++][0] }),
    nested(parse) {
      if (++depth > MAX_NESTING) refuse(`the formula is nested more than ${MAX_NESTING} deep`);
      const inner = parse();
      depth--;
      return inner;
    },
  };

  const parseOperators = operatorParser<Tokens, Goal>({
    levels: [
      { form: "chain", operators: ["|"] },
      { form: "chain", operators: ["&"] },
      { form: "prefix", operators: ["!"] },
    ],
    operand(): Goal {
      if (!skip("(")) return name();
      const inner = source.nested(() => parseOperators(source));
      return skip(")") ? inner : expected('")"');
    },
    prefix: (_, operand) => ({ kind: "not", operand }),
    infix: (operands, [{ text }]) => ({ kind: text === "|" ? "or" : "and", operands }),
  });

  function name(): Goal {
    const written = tokens[next]?.[0];
    if (written === undefined || /^[&|)]$/.test(written)) expected("the name of an element");
    if (/^"[^"]*$/.test(written)) refuse("this quote is never closed");
    const bare = written.replaceAll('"', "");
    const element = find(bare);
    const names = tree.elements.map((known) => known.name);
    if (element === undefined) refuse(`unknown element "${bare}"${didYouMean(bare, names)}`);
    if (tree.elements[element].role === "link")
      refuse(`"${bare}" is a link, which never fails; name a gate or an event`);
    next++;
    return failed(element);
  }

  const goal = parseOperators(source);
  return next < tokens.length ? expected('"&" or "|"') : goal;
}
