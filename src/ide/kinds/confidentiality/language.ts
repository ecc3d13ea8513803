import { InputError } from "../../../core/runtime/errors.ts";
import type { TextEdit } from "../../../core/source/edits.ts";
import type { SymbolInfo } from "../../../core/text/symbols.ts";
import { renameState } from "../../../models/confidentiality/editing/gestures.ts";
import { inspect } from "../../../models/confidentiality/inspect.ts";
import { SCANNER } from "../../../models/confidentiality/syntax/scanner.ts";
import type { Language } from "../../editor/language.ts";

const KEYWORDS = {
  const: "Declares a constant: const N = 3;",
  low: "Declares public variables. The attacker sees each change of them.",
  high: "Declares hidden variables. One without an initial value is a secret.",
  bool: "The range 0..1.",
  true: "The number 1.",
  false: "The number 0.",
  and: "1 if neither side is 0. The right side is read only if needed.",
  or: "1 if either side is not 0. The right side is read only if needed.",
  not: "1 if its operand is 0, and otherwise 0.",
  skip: "One step that does nothing.",
  sleep: "sleep e takes max(e, 1) steps, and reads e in the first.",
  if: "if c then A else B. Testing the condition is one step.",
  // biome-ignore lint/suspicious/noThenProperty: it is a keyword of the language, and its value is no function
  then: "Starts a branch, the block of an await, or a scheduler's assignments.",
  else: "The other branch of the nearest if.",
  while: "while c do A. Each test of the condition is one step.",
  do: "Starts the body of a while or a par.",
  atomic: "Runs a block as one step. Values in between are never seen.",
  await: "Blocks the thread while the condition is 0. Then it takes one step, with its block.",
  lock: "Waits until the variable is 0, and sets it to 1 in the same step.",
  unlock: "Sets the variable to 0.",
  par: "par i in a..b do { ... } starts one thread for each value of i.",
  in: "Gives the range of a par.",
  scheduler: "Defines a scheduler by rules. The first rule that names an enabled thread applies.",
  var: "Declares a scheduler's memory, which needs an initial value.",
  when: "The condition of a scheduler's rule.",
  run: "Names the threads that a scheduler's rule offers.",
  any: "All enabled threads.",
  enabled: "enabled(t) is 1 if thread t can take a step.",
  chosen: "The thread that runs, in a scheduler's assignments.",
  init: "Marks an initial state of an explicit structure.",
  state: "A state of an explicit structure: state s (l = 1) -> t, u;",
};

/** States have a name space of their own, and a place in the layout comment. */
function rename(text: string, symbol: SymbolInfo, typed: string): readonly TextEdit[] {
  if (symbol.kind === "state") return renameState(text, symbol.name, typed);
  const name = SCANNER.checkName(typed);
  if (inspect(text).symbols.some((other) => other.name === name && other.kind !== "state")) {
    throw new InputError(`"${name}" is taken`);
  }
  return [symbol.definition, ...symbol.references].map((range) => ({ range, text: name }));
}

export const LANGUAGE: Language = {
  id: "faultline-mt",
  keywords: KEYWORDS,
  symbols: (text) => inspect(text).symbols,
  rename,
  tokenRules: [[/\|\|/, "keyword"]],
  snippets: {
    "two threads": "{\n\t$1\n} || {\n\t$2\n}",
    "par loop": "par i in 0..$1 do {\n\t$2\n}",
    "scheduler with rules": "scheduler $1 {\n\twhen $2 run 1;\n\trun any;\n}",
  },
};
