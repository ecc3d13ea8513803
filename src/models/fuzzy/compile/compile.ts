import { parseRational, type Rational } from "../../../core/algebra/rational.ts";
import { InputError } from "../../../core/errors.ts";
import type { Diagnostic } from "../../../core/text/diagnostic.ts";
import { didYouMean } from "../../../core/text/suggest.ts";
import type { SymbolInfo } from "../../../core/text/symbols.ts";
import { MAX_DIAGNOSTICS } from "../../../core/text/token-cursor.ts";
import type { FuzzyModel } from "../model.ts";
import { parseDeclarations, parseFormula } from "../syntax/parser.ts";
import { type Declaration, declarationsOf, rangeOf } from "../syntax/tree.ts";
import type { Term } from "../terms.ts";
import { DeclarationCompiler, type Overrides } from "./declarations.ts";
import { type Environment, ExpressionCompiler } from "./expressions.ts";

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

/** Parses and checks a file. It never throws for bad input. */
export function compile(text: string, overrides: Overrides = new Map()): Compilation {
  const { declarations, diagnostics: syntaxErrors } = parseDeclarations(text);
  const compiler = new DeclarationCompiler(text, declarations, overrides);
  const { environment, diagnostics, constants, attributes, locations, edges, properties } = compiler;
  let errors = 0;
  for (const declaration of declarations) {
    const needsPrecision = declaration.kind !== "const" && declaration.kind !== "precision";
    if (errors >= MAX_DIAGNOSTICS || (needsPrecision && !environment.terms)) break;
    const before = diagnostics.length;
    compiler.add(declaration);
    if (diagnostics[before]?.severity === "error") errors++;
  }
  if (errors === 0) diagnostics.push(...missingParts(declarations, text));
  // A declaration that did not parse takes its names with it, so other messages would only be its echoes.
  const hasSyntaxErrors = syntaxErrors.length > 0;
  const reported = hasSyntaxErrors ? syntaxErrors : diagnostics;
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
    const edits = [{ range: { start: range.start, end: range.start }, text: `${first ? "" : "\n"}precision 3;\n` }];
    const message = `"precision" is missing: it comes first, after any "const"`;
    return [{ severity: "error", message, range, fix: { title: "Add precision 3", edits } }];
  }
  if (declarationsOf(declarations, "initial").length > 0) return [];
  const place = declarationsOf(declarations, "location", "state").at(0)?.items[0].name;
  const message = `the model has no "initial"; ${place ? "mark" : "add a location, and mark"} where it starts`;
  const edits = [{ range: { start: text.length, end: text.length }, text: `\ninitial ${place?.text};\n` }];
  const fix = place && { title: `Start in ${place.text}`, edits };
  return [{ severity: "error", message, range: rangeOf(place ?? { start: end, end }), fix }];
}

/** Reads the values that a caller gives for constants, and checks their names against the file. */
export function readOverrides(text: string, values: Readonly<Record<string, string | number>> = {}): Overrides {
  const entries = Object.entries(values);
  if (entries.length === 0) return new Map();
  const { declarations, diagnostics } = parseDeclarations(text);
  const names = declarationsOf(declarations, "const").map(({ name }) => name.text);
  return new Map(
    entries.map(([given, written]) => {
      const name = given.normalize("NFC");
      if (diagnostics.length === 0 && !names.includes(name)) {
        throw new InputError(`unknown constant "${name}"${didYouMean(name, names)}`);
      }
      const value = parseRational(String(written));
      if (value) return [name, value];
      const cause = /\/\s*0+$/.test(String(written)) ? "a division by zero" : "not an integer, a decimal or p/q";
      throw new InputError(`the value "${written}" for the constant "${name}" is ${cause}`);
    }),
  );
}

/** A formula from outside the file, which may use its names. Messages about it point into the formula. */
export function compileFormula(text: string, environment: Environment): { term: Term; warnings: Diagnostic[] } {
  const inFormula = (diagnostic: Diagnostic): Diagnostic => ({ ...diagnostic, origin: { name: "<formula>", text } });
  const compiler = new ExpressionCompiler(environment, text);
  try {
    return { term: compiler.degree(parseFormula(text)).term, warnings: compiler.warnings.map(inFormula) };
  } catch (error) {
    throw error instanceof InputError ? new InputError(error.diagnostics.map(inFormula)) : error;
  }
}
