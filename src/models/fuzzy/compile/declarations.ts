import { type Rational, toNumber } from "../../../core/algebra/rational.ts";
import { type Context, sparseCheckpoint } from "../../../core/runtime/context.ts";
import { InputError } from "../../../core/runtime/errors.ts";
import type { Diagnostic } from "../../../core/source/diagnostic.ts";
import { rangeOf } from "../../../core/source/range.ts";
import type { Token } from "../../../core/text/scanner.ts";
import {
  type Attribute,
  type Edge,
  type Initial,
  type Location,
  MAX_PRECISION,
  type Property,
  type Update,
} from "../model.ts";
import type { Binding, Clause, Declaration, DeclarationOf, Expression, Place } from "../syntax/tree.ts";
import { type Term, Terms } from "../terms.ts";
import { formatConstant, wholeNumber } from "./constants.ts";
import { type Environment, ExpressionCompiler } from "./expressions.ts";
import { describeKind, errorAt, Scope } from "./scope.ts";

/** Values that replace the file's: constants by their names, and the precision under its keyword. */
export type Overrides = ReadonlyMap<string, Rational>;

export function declaredNames(declaration: Declaration): Token[] {
  if ("items" in declaration) return declaration.items.map((item) => item.name);
  return "name" in declaration ? [declaration.name] : [];
}

/** Reads the declarations of a file in their order, and gathers the parts of the model. */
export class DeclarationCompiler {
  readonly environment: Environment;
  readonly diagnostics: Diagnostic[] = [];
  readonly constants = new Map<string, Rational>();
  readonly attributes: Attribute[] = [];
  readonly locations: Location[] = [];
  readonly initials = new Map<number, Initial>();
  readonly edges: Edge[] = [];
  readonly properties: Property[] = [];
  private readonly scope: Scope;
  private readonly text: string;
  private readonly overrides: Overrides;
  private expressions: ExpressionCompiler;

  constructor(text: string, declarations: readonly Declaration[], overrides: Overrides, context?: Context) {
    this.scope = new Scope(new Set(declarations.flatMap(declaredNames).map((name) => name.text)));
    const isKripke = declarations.find(({ kind }) => kind === "location" || kind === "state")?.kind === "state";
    this.environment = { scope: this.scope, isKripke, checkpoint: sparseCheckpoint(context) };
    this.text = text;
    this.overrides = overrides;
    this.expressions = new ExpressionCompiler(this.environment, text);
  }

  /** Records its errors. The names of a faulty declaration stay known, so that one slip gives one message. */
  add(declaration: Declaration): void {
    this.expressions = new ExpressionCompiler(this.environment, this.text);
    try {
      this.compile(declaration);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      this.diagnostics.push(...error.diagnostics.map((entry) => ({ range: declaration.range, ...entry })));
      for (const name of declaredNames(declaration)) {
        if (!this.scope.has(name.text)) this.scope.declare(name, { kind: "broken name" });
      }
    }
    for (const warning of this.expressions.warnings) this.diagnostics.push(warning);
  }

  private compile(declaration: Declaration): void {
    if (declaration.kind === "const") this.addConstant(declaration.name, declaration.value);
    else if (declaration.kind === "precision") this.setPrecision(declaration);
    else if (declaration.kind === "attr") for (const item of declaration.items) this.addAttribute(item);
    else if (declaration.kind === "def" || declaration.kind === "property") this.addFormula(declaration);
    else if (declaration.kind === "action") this.addAction(declaration);
    else if (declaration.kind === "initial") this.addInitial(declaration);
    else if (declaration.kind === "edge") this.addEdge(declaration);
    else if (declaration.kind === "location" || declaration.kind === "state") this.addPlaces(declaration);
  }

  private addConstant(name: Token, expression: Expression): void {
    const written = this.expressions.constant(expression, `the value of "${name.text}"`).exact;
    const value = this.overrides.get(name.text) ?? written;
    this.scope.declare(name, { kind: "constant", value }, `Exactly ${formatConstant(value)}.`);
    this.constants.set(name.text, value);
  }

  private setPrecision({ keyword, value }: DeclarationOf<"precision">): void {
    if (this.environment.terms) throw errorAt(keyword, `"precision" is given twice`);
    const written = this.expressions.constant(value, "the precision");
    const constant = { ...written, exact: this.overrides.get(keyword.text) ?? written.exact };
    const precision = wholeNumber(constant, 0, MAX_PRECISION);
    if (precision === undefined) {
      const rule = `the precision must be an integer from 0 to ${MAX_PRECISION}`;
      throw errorAt(value.range, `${rule}, not ${this.expressions.quote(constant)}`);
    }
    this.environment.terms = new Terms(precision);
  }

  private numerator({ name }: Binding, value: Expression): number {
    return this.expressions.numerator(this.expressions.constant(value, `the value of "${name.text}"`));
  }

  private addAttribute(item: Binding): void {
    const start = item.value && this.numerator(item, item.value);
    const { isKripke, terms } = this.environment;
    const degree = (start ?? 0) / (terms as Terms).one;
    const inGraph = start === undefined ? "Starts with any degree." : `Starts at ${degree}.`;
    const detail = isKripke ? `Is ${degree} where a state gives no value.` : inGraph;
    this.scope.declare(item.name, { kind: "attribute", index: this.attributes.length }, detail);
    this.attributes.push({ name: item.name.text, start });
  }

  private addFormula(declaration: DeclarationOf<"def" | "property">): void {
    const { kind, name, value } = declaration;
    const parameters = declaration.kind === "def" ? declaration.parameters : [];
    const formula = this.scope.withParameters(parameters, () => this.expressions.degree(value));
    const isTemporal = this.expressions.firstTemporal !== undefined;
    const detail = this.text.slice(name.start, value.range.end);
    this.scope.declare(name, { kind, body: formula.term, arity: parameters.length, isTemporal }, detail);
    if (kind === "property") this.properties.push({ ...formula, name: name.text });
  }

  private addAction({ name, updates, range }: DeclarationOf<"action">): void {
    const detail = this.text.slice(name.start, range.end - 1);
    this.scope.declare(name, { kind: "action", updates: this.updates(updates) }, detail);
  }

  private addPlaces({ kind, keyword, items }: DeclarationOf<"location" | "state">): void {
    if ((kind === "state") !== this.environment.isKripke) {
      throw errorAt(keyword, `a file has either "location" or "state" declarations, never both`);
    }
    for (const place of items) {
      const [x, y] =
        place.at?.body.map((value) => toNumber(this.expressions.constant(value, "a position").exact)) ?? [];
      const position = Number.isFinite(x) && Number.isFinite(y) ? { x, y } : undefined;
      const labels = this.labels(place);
      this.scope.declare(place.name, { kind, index: this.locations.length });
      this.locations.push({ name: place.name.text, range: rangeOf(place.name), position, labels });
    }
  }

  private labels(place: Place): Map<number, number> {
    const labels = new Map<number, number>();
    for (const item of place.with?.body ?? []) {
      const attribute = this.scope.indexOf(item.name, "attribute");
      if (labels.has(attribute)) throw errorAt(item.name, `"${item.name.text}" is assigned twice in this state`);
      labels.set(attribute, this.numerator(item, item.value as Expression));
    }
    return labels;
  }

  private guard(when: Clause<Expression> | undefined): Term {
    const terms = this.environment.terms as Terms;
    return when ? this.expressions.stateDegree(when.body) : terms.constant(terms.one);
  }

  private addInitial({ keyword, target, when }: DeclarationOf<"initial">): void {
    const location = this.scope.indexOf(target, "location");
    if (this.initials.has(location))
      throw errorAt(target, `"${target.text}" has a second "initial"; join them with '|'`);
    this.initials.set(location, { location, guard: this.guard(when), range: rangeOf(keyword) });
  }

  private addEdge(edge: DeclarationOf<"edge">): void {
    const [source, target] = [edge.source, edge.target].map((name) => this.scope.indexOf(name, "location"));
    const guard = this.guard(edge.when);
    if (edge.do && this.environment.isKripke) {
      throw errorAt(edge.do.keyword, `an edge between states has no "do", since each state fixes all attributes`);
    }
    this.edges.push({ source, target, guard, updates: this.updates(edge.do?.body ?? []) });
  }

  private updates(items: readonly Binding[]): Update[] {
    const updates = new Map<number, Update>();
    for (const item of items) {
      for (const update of this.expand(item)) {
        if (updates.has(update.attribute)) {
          const through = item.value ? "" : `, the second time by the action "${item.name.text}"`;
          throw errorAt(item.name, `"${this.attributes[update.attribute].name}" is assigned twice${through}`);
        }
        updates.set(update.attribute, update);
      }
    }
    return [...updates.values()].sort((a, b) => a.attribute - b.attribute);
  }

  private expand({ name, value }: Binding): readonly Update[] {
    if (value)
      return [{ attribute: this.scope.indexOf(name, "attribute"), value: this.expressions.stateDegree(value) }];
    const meaning = this.scope.resolve(name, "action");
    if (meaning.kind === "action") return meaning.updates;
    throw errorAt(
      name,
      `"${name.text}" is ${describeKind(meaning)}, not an action; an update is written NAME := VALUE`,
    );
  }
}
