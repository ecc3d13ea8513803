import type { Rational } from "../../../core/algebra/rational.ts";
import type { GivenConstants } from "../../../core/given-constants.ts";
import type { Context } from "../../../core/runtime/context.ts";
import { InputError, throwIfErrors } from "../../../core/runtime/errors.ts";
import type { Diagnostic } from "../../../core/source/diagnostic.ts";
import { insertAt } from "../../../core/source/edits.ts";
import { rangeOf } from "../../../core/source/range.ts";
import type { SymbolInfo } from "../../../core/text/symbols.ts";
import { MAX_DIAGNOSTICS } from "../../../core/text/token-cursor.ts";
import type { FuzzyModel } from "../model.ts";
import { parseFile, parseFormula, type Syntax } from "../syntax/parse.ts";
import { type Declaration, declarationsOf } from "../syntax/tree.ts";
import type { Term } from "../terms.ts";
import { DeclarationCompiler, type Overrides } from "./declarations.ts";
import { type Environment, ExpressionCompiler } from "./expressions.ts";
import { givenValues } from "./given-constants.ts";

export interface Compilation {
  readonly declarations: readonly Declaration[];
  readonly hasSyntaxErrors: boolean;
  readonly diagnostics: readonly Diagnostic[];
  readonly symbols: readonly SymbolInfo[];
  readonly constants: ReadonlyMap<string, Rational>;
  readonly environment: Environment;
  /** The centres of the locations, also where the model has errors. */
  readonly locations: FuzzyModel["locations"];
  /** Absent if there is an error. */
  readonly model?: FuzzyModel;
}

export type Compiled = Compilation & { readonly model: FuzzyModel };

/** Parses and checks a file. It never throws for bad input. */
export function compile(text: string, overrides: Overrides = new Map()): Compilation {
  return compileSyntax(text, parseFile(text), overrides);
}

/** Throws an InputError unless the text is a model that can be checked. */
export function readModel(text: string, constants: GivenConstants = {}, context?: Context): Compiled {
  const syntax = parseFile(text, context);
  throwIfErrors(syntax.diagnostics);
  return compileOrThrow(text, syntax, givenValues(syntax.declarations, constants), context);
}

export function compileOrThrow(text: string, syntax: Syntax, overrides: Overrides, context?: Context): Compiled {
  const compilation = compileSyntax(text, syntax, overrides, context);
  throwIfErrors(compilation.diagnostics);
  return compilation as Compiled;
}

function compileSyntax(text: string, syntax: Syntax, overrides: Overrides, context?: Context): Compilation {
  const { declarations, diagnostics: syntaxErrors, warnings } = syntax;
  const compiler = new DeclarationCompiler(text, declarations, overrides, context);
  const { environment, diagnostics, constants, attributes, locations, edges, properties } = compiler;
  let errors = 0;
  for (const declaration of declarations) {
    const needsPrecision = declaration.kind !== "const" && declaration.kind !== "precision";
    if (errors >= MAX_DIAGNOSTICS || (needsPrecision && !environment.terms)) break;
    context?.checkpoint();
    const before = diagnostics.length;
    compiler.add(declaration);
    if (diagnostics[before]?.severity === "error") errors++;
  }
  if (errors === 0) diagnostics.push(...missingParts(declarations, text));
  // A declaration that did not parse takes its names with it, so other messages would only be its echoes.
  const hasSyntaxErrors = syntaxErrors.length > 0;
  const reported = hasSyntaxErrors ? syntaxErrors : [...diagnostics, ...warnings];
  const { terms, isKripke, scope } = environment;
  const initials = [...compiler.initials.values()];
  const model =
    terms && reported.every(({ severity }) => severity !== "error")
      ? { precision: Math.log2(terms.one), terms, isKripke, attributes, locations, initials, edges, properties }
      : undefined;
  const { symbols } = scope;
  return { declarations, hasSyntaxErrors, diagnostics: reported, symbols, constants, environment, locations, model };
}

function missingParts(declarations: readonly Declaration[], text: string): Diagnostic[] {
  const end = text.trimEnd().length;
  const first = declarations.find(({ kind }) => kind !== "const");
  if (first?.kind !== "precision") {
    const late = declarationsOf(declarations, "precision").at(0);
    const range = rangeOf((late ?? first)?.keyword ?? { start: end, end });
    if (late) return [{ severity: "error", message: `only "const" may come before "precision"`, range }];
    const edits = [insertAt(range.start, `${first ? "" : "\n"}precision 3;\n`)];
    const message = `"precision" is missing: it comes first, after any "const"`;
    return [{ severity: "error", message, range, fix: { title: "Add precision 3", edits } }];
  }
  if (declarationsOf(declarations, "initial").length > 0) return [];
  const place = declarationsOf(declarations, "location", "state").at(0)?.items[0].name;
  const message = `the model has no "initial"; ${place ? "mark" : "add a location, and mark"} where it starts`;
  const edits = [insertAt(text.length, `\ninitial ${place?.text};\n`)];
  const fix = place && { title: `Start in ${place.text}`, edits };
  return [{ severity: "error", code: "no-initial-state", message, range: rangeOf(place ?? { start: end, end }), fix }];
}

/** A formula from outside the file, which may use its names. Messages about it point into the formula. */
export function compileFormula(text: string, environment: Environment): { term: Term; warnings: Diagnostic[] } {
  const inFormula = (diagnostic: Diagnostic): Diagnostic => ({ ...diagnostic, origin: { name: "<formula>", text } });
  const compiler = new ExpressionCompiler(environment, text);
  try {
    const { formula, warnings } = parseFormula(text);
    return { term: compiler.degree(formula).term, warnings: [...warnings, ...compiler.warnings].map(inFormula) };
  } catch (error) {
    throw error instanceof InputError ? new InputError(error.diagnostics.map(inFormula)) : error;
  }
}
