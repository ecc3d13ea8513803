import { plural } from "../../../core/format.ts";
import { rangeOf } from "../../../core/source/range.ts";
import type { Layout } from "../fields.ts";
import { BUILT_IN_SCHEDULERS, type Rule, type RuleScheduler, type Turn } from "../model.ts";
import type { RuleSyntax, SchedulerSyntax } from "../syntax/tree.ts";
import { declareVariables } from "./declarations.ts";
import { compileAssignment, compileExpression } from "./expressions.ts";
import type { Scope } from "./scope.ts";

export function compileScheduler(syntax: SchedulerSyntax, programLayout: Layout, globals: Scope): RuleScheduler {
  const { name } = syntax;
  if (BUILT_IN_SCHEDULERS.some((builtIn) => builtIn === name.text)) {
    const message = `"${name.text}" is already declared, as a built-in scheduler`;
    globals.findings.report({ severity: "error", message, range: rangeOf(name) });
  }
  globals.declare(name, { kind: "scheduler" }, "scheduler", `It has ${plural(syntax.rules.length, "rule")}.`);
  const turn: Turn = { isEnabled: new Uint8Array(0), chosen: 0 };
  const scope = globals.child(turn);
  const layout = programLayout.fork();
  const memory = syntax.memory.flatMap((declaration) => declareVariables(declaration, layout, scope));
  const rules = syntax.rules.flatMap((rule) => scope.findings.attempt(() => compileRule(rule, scope)) ?? []);
  return { name: name.text, layout, memory, rules, turn };
}

function compileRule({ condition, threads, updates }: RuleSyntax, scope: Scope): Rule {
  return {
    condition: condition && compileExpression(condition, scope).evaluate,
    threads: threads === "any" ? threads : threads.map((thread) => compileExpression(thread, scope).evaluate),
    updates: updates.map((update) => compileAssignment(update, scope)),
  };
}
