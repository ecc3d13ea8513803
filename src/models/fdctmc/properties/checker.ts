import { formatNumber } from "../../../core/format.ts";
import type { GivenConstants } from "../../../core/given-constants.ts";
import { InputError, throwIfErrors } from "../../../core/runtime/errors.ts";
import type { Diagnostic } from "../../../core/source/diagnostic.ts";
import type { Range } from "../../../core/source/range.ts";
import { givenValues } from "../compile/given-constants.ts";
import type { ChainOracle } from "../questions/chain-oracle.ts";
import type { Inquiry } from "../questions/inquiry.ts";
import { horizonOf, type Question, type Reply } from "../questions/question.ts";
import { initialValuation } from "../states/state-space.ts";
import type { Comparison, FilterSyntax, MeasureSyntax, Name } from "../syntax/tree.ts";
import { alreadyDeclared, Scope } from "../terms/scope.ts";
import { checkType, type Evaluate, opaqueTerm, remembered, type Term } from "../terms/term.ts";
import { checkMatches, filterNamed } from "./filters.ts";
import { ALWAYS, needChain, poseQuestion } from "./pose-question.ts";
import type { Property, PropertySet } from "./property-set.ts";

const RELATIVE_ACCURACY = 1e-6;
const ABSOLUTE_ACCURACY = 1e-18;

const COMPARE: Readonly<Record<Comparison, (a: number, b: number) => boolean>> = {
  "<": (a, b) => a < b,
  "<=": (a, b) => a <= b,
  ">=": (a, b) => a >= b,
  ">": (a, b) => a > b,
};

/** A `P`, `S` or `R`, with what has been computed of it. */
export interface Measure {
  readonly syntax: MeasureSyntax;
  readonly question: Question;
  readonly threshold?: number;
  /** Its number, before any test. */
  readonly number: Term;
  reply?: Reply;
  everywhere?: Float64Array;
}

/** Compiles properties to terms like the model's own. An operator is solved when its term is first evaluated. */
export class Checker {
  readonly inquiry: Inquiry;
  /** By the term that each is. */
  private readonly measures = new Map<Term, Measure>();
  readonly warnings = new Map<Range, Diagnostic>();
  private readonly scope: Scope;
  private readonly terms = new Map<object, Term>();
  private readonly open = new Set<object>();
  /** Set while a term is evaluated in other states than the initial ones. */
  private isEverywhere = false;

  constructor(inquiry: Inquiry, { definitions, stored, asked }: PropertySet, constants: GivenConstants) {
    const { model, context } = inquiry;
    const scope = new Scope(context);
    [this.inquiry, this.scope] = [inquiry, scope];
    for (const [name, meaning] of model.scope.meanings) scope.meanings.set(name, meaning);
    const given = givenValues(definitions.constants, constants);
    for (const syntax of definitions.constants) {
      const { text, range } = syntax.name;
      scope.declare(text, range, { kind: "constant", syntax, value: given.get(text) ?? syntax.value });
    }
    for (const { name, value } of definitions.formulas)
      scope.declare(name.text, name.range, { kind: "formula", value });
    const labels = byName("label", definitions.labels, model.labels);
    const properties = byName("property", [...new Set([...stored, ...asked])]);
    scope.labels = {
      keys: () => [...(model.scope.labels?.keys() ?? []), ...labels.keys(), ...properties.keys()],
      get: (name) => {
        const [label, property] = [labels.get(name), properties.get(name)];
        if (label) return this.once(label, () => scope.compileAs(label.value, "bool", "a label"));
        return model.scope.labels?.get(name) ?? (property && this.compile(property));
      },
    };
    scope.operators = (operator, range) =>
      operator.letter === "filter" ? this.filterTerm(operator, range) : this.measureTerm(operator, range);
  }

  compile(property: Property): Term {
    throwIfErrors(property.faults);
    return this.once(property, () => this.scope.compile(property.value as NonNullable<Property["value"]>));
  }

  /** The operator that the term is, if it is nothing more. */
  measureOf(term: Term): Measure | undefined {
    return this.measures.get(term);
  }

  /** By initial state. */
  atStart(term: Term): Float64Array {
    const { inquiry } = this;
    if (inquiry.method === "simulation") return Float64Array.of(term.evaluate(initialValuation(inquiry.model)));
    const { starts, valuation } = inquiry.space;
    return new Float64Array(starts).map((_, state) => term.evaluate(valuation(state)));
  }

  /** By state. With clocks, the term must hold no operator. */
  everywhere(term: Term): Float64Array {
    const { size, valuation } = this.inquiry.space;
    return this.inAllStates(() => new Float64Array(size).map((_, state) => term.evaluate(valuation(state))));
  }

  inAllStates<T>(work: () => T): T {
    const before = this.isEverywhere;
    this.isEverywhere = true;
    try {
      return work();
    } finally {
      this.isEverywhere = before;
    }
  }

  private once(definition: { readonly name?: Name }, compile: () => Term): Term {
    const { name } = definition;
    if (this.open.has(definition)) throw new InputError(`cyclic definition of ${name?.text}`, name?.range);
    this.open.add(definition);
    try {
      const term = this.terms.get(definition) ?? compile();
      if (!this.terms.has(definition)) this.terms.set(definition, this.measureOf(term) ? term : remembered(term));
      return this.terms.get(definition) as Term;
    } finally {
      this.open.delete(definition);
    }
  }

  /** Solves in the midst of an evaluation. That moves the one valuation of the space, so it is put back. */
  private aside<T>(state: number, work: () => T): T {
    const result = this.inAllStates(work);
    if (state >= 0) this.inquiry.space.valuation(state);
    return result;
  }

  private measureTerm(syntax: MeasureSyntax, range: Range): Term {
    const { inquiry } = this;
    const { letter, test } = syntax;
    const threshold = test && this.scope.constantValue(test.threshold, "double", "a threshold");
    if (threshold !== undefined && (threshold < 0 || (letter !== "R" && threshold > 1))) {
      const rule = letter === "R" ? "no cost is negative" : "a probability lies in 0..1";
      throw new InputError(`invalid bound ${threshold}: ${rule}`, test?.threshold.range);
    }
    const question = poseQuestion(syntax, this.scope, inquiry);
    const value: Evaluate = ({ index }) => {
      if (this.isEverywhere) {
        measure.everywhere ??= this.aside(index, () => (inquiry.oracle as ChainOracle).everywhere(question));
      }
      if (measure.everywhere) return measure.everywhere[index];
      measure.reply ??= this.aside(index, () => inquiry.oracle.atStart(question));
      return measure.reply.values[Math.max(0, index)];
    };
    const measure: Measure = { syntax, question, threshold, number: opaqueTerm("double", value) };
    const verdict: Evaluate = (state) => {
      const [number, bar] = [value(state), threshold as number];
      if (!this.warnings.has(range)) this.warnIfClose(measure, number, bar, range);
      return +COMPARE[test?.relation ?? "<"](number, bar);
    };
    const term = { ...(test ? opaqueTerm("bool", verdict) : measure.number), hasOperator: true };
    this.measures.set(term, measure);
    return term;
  }

  private warnIfClose({ question, reply }: Measure, value: number, threshold: number, range: Range): void {
    const isTimed = horizonOf(question) !== undefined;
    const isLoose = isTimed && this.inquiry.method === "clocks";
    const error = RELATIVE_ACCURACY * Math.max(value, isLoose ? 1 : ABSOLUTE_ACCURACY / RELATIVE_ACCURACY);
    const [low, high] = reply?.interval ?? [value - error, value + error];
    if (!(low <= threshold && threshold <= high) || !Number.isFinite(value)) return;
    const isOnGraph = !isTimed && (question.kind === "until" || question.kind === "next") && threshold % 1 === 0;
    if (isOnGraph && !reply?.interval) return;
    const margin = reply?.interval ? "confidence interval" : "accuracy";
    const message = `the threshold ${threshold} lies within the ${margin} of the value ${formatNumber(value, 9)}, so the verdict is not certain`;
    this.warnings.set(range, { severity: "warning", code: "undecided", message, range });
  }

  private filterTerm(syntax: FilterSyntax, range: Range): Term {
    const { scope, inquiry } = this;
    const { takes, gives, apply } = filterNamed(syntax.name);
    needChain(inquiry, "filter", range);
    const value = scope.compile(syntax.value);
    if (takes) checkType(value, takes, `the value of the filter ${syntax.name.text}`, syntax.value.range);
    const where = syntax.where ? scope.compileAs(syntax.where, "bool", "a set of states") : ALWAYS;
    let result: number | undefined;
    const compute = (): number => {
      const { space } = inquiry;
      const states: number[] = [];
      for (const [state, holds] of this.everywhere(where).entries()) if (holds) states.push(state);
      checkMatches(syntax.name, states.length, syntax.where?.range ?? range);
      return apply(states, (state) => value.evaluate(space.valuation(state)), space);
    };
    const evaluate: Evaluate = ({ index }) => {
      result ??= this.aside(index, compute);
      return result;
    };
    return { ...opaqueTerm(gives ?? value.type, evaluate), hasOperator: true };
  }
}

function byName<Item extends { readonly name?: Name }>(
  what: string,
  items: readonly Item[],
  taken?: ReadonlyMap<string, unknown>,
): Map<string, Item> {
  const named = new Map<string, Item>();
  for (const item of items) {
    if (!item.name) continue;
    const { text, range } = item.name;
    if (named.has(text) || taken?.has(text)) throw alreadyDeclared(`${what} ${text}`, range);
    named.set(text, item);
  }
  return named;
}
