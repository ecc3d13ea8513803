import type { Answer } from "../../core/answer.ts";
import { formatCount } from "../../core/format.ts";
import type { Context } from "../../core/runtime/context.ts";
import { InputError, LimitError } from "../../core/runtime/errors.ts";
import type { Diagnostic } from "../../core/source/diagnostic.ts";
import { didYouMean } from "../../core/text/suggest.ts";
import { type Compiled, compileFormula, readModel } from "./compile/compile.ts";
import { ENGINES, type Engine, type EngineStats, type FuzzyEngine, withEngine } from "./engine.ts";
import { type FuzzyModel, type Property, type State, storedAttributes } from "./model.ts";
import { Stepper } from "./stepper.ts";
import { Race } from "./symbolic/race.ts";
import type { Term } from "./terms.ts";
import { MAX_TRACE_STATES } from "./trace/lasso.ts";
import { type FuzzyTrace, type JudgeOptions, judge } from "./verdict.ts";

/** A formula's text, or the name of one of the file's properties. */
export type FuzzyQuestion = { readonly formula: string } | { readonly property: string };

export interface FuzzyQuery {
  /** Left out or empty: all the file's properties. */
  readonly questions?: readonly FuzzyQuestion[];
  /** Values for the file's constants: numbers, or texts such as "0.1" and "1/3". */
  readonly constants?: Readonly<Record<string, string | number>>;
  readonly engine?: FuzzyEngine;
}

export interface FuzzyResult {
  readonly formula?: string;
  readonly property?: string;
  readonly degree: number;
  readonly trace: FuzzyTrace | null;
}

export type FuzzyAnswer = Answer<FuzzyResult, EngineStats & { readonly precision: number }>;

const MAX_QUOTED_VALUES = 12;

interface Task {
  readonly question: FuzzyQuestion;
  readonly term: Term;
  readonly warnings: readonly Diagnostic[];
}

export function checkText(text: string, query: FuzzyQuery, context: Context): FuzzyAnswer {
  const { questions = [], engine = "auto" } = query;
  if (!ENGINES.includes(engine)) throw new InputError(`unknown engine "${engine}": it is one of ${ENGINES.join(", ")}`);
  const compiled = readModel(text, query.constants, context);
  const asked = questions.length > 0 ? questions : compiled.model.properties.map(({ name }) => ({ property: name }));
  if (asked.length === 0) {
    const plain = "nothing to check: add a property to the file";
    throw new InputError({ code: "needs-question", message: `${plain}, or give a --formula`, plain });
  }
  return checkModel(compiled, asked, { engine }, context);
}

/** Each result goes to `context.partial` as soon as it is known, in an answer with those before it. */
export function checkModel(
  compiled: Compiled,
  questions: readonly FuzzyQuestion[],
  options: JudgeOptions & { readonly engine: FuzzyEngine },
  context: Context,
): FuzzyAnswer {
  const start = performance.now();
  const { model } = compiled;
  const tasks = questions.map((question) => prepare(question, compiled));
  const stepper = new Stepper(model);
  const formulas = tasks.map(({ term }) => term);
  const job = (engine: Engine): FuzzyAnswer => {
    const results: FuzzyResult[] = [];
    const warnings = [...compiled.diagnostics, ...tasks.flatMap((task) => task.warnings)];
    const answer = (): FuzzyAnswer => {
      const stats = { ...engine.stats(), precision: model.precision, seconds: (performance.now() - start) / 1000 };
      return { results, warnings, stats };
    };
    try {
      for (const { question, term } of tasks) {
        const { isTraceTooLong, ...verdict } = engine.run((solver) => judge(term, solver, stepper, context, options));
        results.push({ ...question, ...verdict });
        if (isTraceTooLong) warnings.push(longTraceWarning(question));
        context.partial(answer());
      }
      const deadEnd = engine.run((solver) => solver.reachableDeadEnd());
      if (deadEnd) warnings.push(deadEndWarning(model, deadEnd));
      return answer();
    } catch (error) {
      if (error instanceof LimitError && results.length > 0) error.partial = answer();
      throw error;
    }
  };
  return withEngine(options.engine, stepper, () => new Race(stepper, formulas, context), context, job);
}

function prepare(question: FuzzyQuestion, { model, environment }: Compiled): Task {
  if ("formula" in question) return { question, ...compileFormula(question.formula, environment) };
  return { question, term: propertyNamed(model, question.property).term, warnings: [] };
}

export function propertyNamed({ properties }: FuzzyModel, wanted: string): Property {
  const normalized = wanted.normalize("NFC");
  const property = properties.find(({ name }) => name === normalized);
  if (property) return property;
  const names = properties.map(({ name }) => name);
  throw new InputError(`unknown property "${wanted}"${didYouMean(wanted, names)}`);
}

function longTraceWarning(question: FuzzyQuestion): Diagnostic {
  const name = "formula" in question ? question.formula : question.property;
  const message = `the trace of "${name}" is left out, since it has more than ${formatCount(MAX_TRACE_STATES)} states`;
  return { severity: "warning", message };
}

function deadEndWarning(model: FuzzyModel, state: State): Diagnostic {
  const { name, range } = model.locations[state[0]];
  const values = storedAttributes(model).map((attribute, i) => `${attribute.name} = ${state[1 + i] / model.terms.one}`);
  if (values.length > MAX_QUOTED_VALUES) values.splice(MAX_QUOTED_VALUES, values.length, "...");
  const where = `"${name}"${values.length > 0 ? ` with ${values.join(", ")}` : ""}`;
  const message = `a dead end is reachable: no edge leaves ${where}; there EX and EG are 0, and AX and AF are 1`;
  return { severity: "warning", message, range, elements: [name] };
}
