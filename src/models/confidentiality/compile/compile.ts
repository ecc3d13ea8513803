import type { GivenConstants } from "../../../core/given-constants.ts";
import type { Context } from "../../../core/runtime/context.ts";
import { throwIfErrors } from "../../../core/runtime/errors.ts";
import type { Diagnostic } from "../../../core/source/diagnostic.ts";
import { LineIndex } from "../../../core/source/range.ts";
import { Layout } from "../fields.ts";
import type { Model, Variable } from "../model.ts";
import { parseFile } from "../syntax/parse.ts";
import type { FileSyntax } from "../syntax/tree.ts";
import { declareConstant, declareVariables } from "./declarations.ts";
import { givenValues } from "./given-constants.ts";
import { compileScheduler } from "./rules.ts";
import { Findings, Scope } from "./scope.ts";
import { compileStates } from "./states.ts";
import { compileThreads } from "./threads.ts";

/** Resolves the names and turns the statements into closures. The model may be run only if nothing is found. */
export function compileSyntax(
  syntax: FileSyntax,
  text: string,
  given: ReadonlyMap<string, number>,
  findings: Findings,
): Model {
  const scope = new Scope(findings);
  const layout = new Layout();
  const lines = new LineIndex(text);
  const variables = syntax.declarations.flatMap((declaration): Variable[] => {
    if (declaration.kind !== "const") return declareVariables(declaration, layout, scope);
    declareConstant(declaration, given, scope);
    return [];
  });
  const threads = syntax.program ? compileThreads(syntax.program, scope, layout, lines) : [];
  const states = syntax.program ? [] : compileStates(syntax, variables, scope, lines);
  const schedulers = syntax.schedulers.map((scheduler) => compileScheduler(scheduler, layout, scope));
  return { variables, layout, threads, schedulers, states };
}

/** Throws an InputError unless the text is a model that can be run. */
export function readModel(
  text: string,
  constants: GivenConstants = {},
  context?: Context,
): { model: Model; warnings: Diagnostic[] } {
  const { syntax, diagnostics } = parseFile(text, context);
  throwIfErrors(diagnostics);
  const given = givenValues(syntax.declarations, constants);
  const findings = new Findings(context);
  const model = compileSyntax(syntax, text, given, findings);
  throwIfErrors(findings.diagnostics);
  return { model, warnings: diagnostics };
}
