import type { Context } from "../../core/runtime/context.ts";
import type { Range } from "../../core/source/range.ts";
import { checkText, type FuzzyQuestion, type FuzzyResult } from "../../models/fuzzy/check.ts";
import { readModel } from "../../models/fuzzy/compile/compile.ts";
import { parseFile } from "../../models/fuzzy/syntax/parse.ts";
import { type Declaration, declarationsOf } from "../../models/fuzzy/syntax/tree.ts";
import type { FuzzyTrace } from "../../models/fuzzy/verdict.ts";
import type { Failure, Rule, Trace } from "../exercise.ts";
import { describeBound, holds, readBound } from "./bound.ts";
import { type Check, type ChecksOfKind, listed } from "./check.ts";
import { firstChange } from "./unchanged.ts";

/** How a rule names a declaration: `idle->pumping` for an edge, else its name. */
function handleOf(declaration: Declaration): string | undefined {
  if (declaration.kind === "edge") return `${declaration.source.text}->${declaration.target.text}`;
  return declaration.kind === "def" || declaration.kind === "const" ? declaration.name.text : undefined;
}

export const fuzzyChecks: ChecksOfKind = (start, rules) => {
  const { declarations } = parseFile(start.text);
  const handles = declarations.flatMap((declaration) => handleOf(declaration) ?? []);
  const properties = declarationsOf(declarations, "property").map(({ name }) => name.text);
  const editable = rules.names("edit", handles);
  const allowed = editable.map((handle) => handle.replace(/(.*)->(.*)/, "the guard of $1 → $2"));
  const freeParts = (text: string): Range[] =>
    parseFile(text).declarations.flatMap((declaration) =>
      freePartsOf(declaration, [...handles, ...properties], editable),
    );
  return {
    validate: (text) => void readModel(text),
    changes: {
      goal: `You may only change ${listed(allowed)}`,
      run: (attempt) => firstChange(start.text, attempt, freeParts),
    },
    goals: [
      ...rules.all("require").map((rule) => degreeCheck(rule, properties)),
      ...rules.names("no", ["dead-ends"]).map(() => NO_DEAD_END),
    ],
  };
};

/** Positions, and new definitions and properties, change no degree. */
function freePartsOf(declaration: Declaration, handles: readonly string[], editable: readonly string[]): Range[] {
  const handle = handleOf(declaration) ?? "";
  switch (declaration.kind) {
    case "location":
    case "state":
      return declaration.items.flatMap(({ at }) => at?.range ?? []);
    case "edge":
      return declaration.when && editable.includes(handle) ? [declaration.when.range] : [];
    case "def":
    case "const":
      return handles.includes(handle)
        ? editable.includes(handle)
          ? [declaration.value.range]
          : []
        : [declaration.range];
    case "property":
      return handles.includes(declaration.name.text) ? [] : [declaration.range];
    default:
      return [];
  }
}

function ask(attempt: string, question: FuzzyQuestion, context: Context): FuzzyResult {
  return checkText(attempt, { questions: [question] }, context).results[0];
}

function degreeCheck(rule: Rule, properties: readonly string[]): Check {
  const bound = readBound(rule);
  const question = properties.includes(bound.subject) ? { property: bound.subject } : { formula: bound.subject };
  return {
    goal: describeBound(`The degree of ${bound.subject}`, bound),
    run(attempt, context): Failure | undefined {
      const { degree, trace } = ask(attempt, question, context);
      return holds(degree, bound) ? undefined : { reason: `it is ${degree}`, traces: tracesOf(trace) };
    },
  };
}

/** In a dead end every `AF` and `AX` holds, so a model that stops would pass many goals. */
const NO_DEAD_END: Check = {
  goal: "The model must never get stuck",
  run(attempt, context): Failure | undefined {
    const { degree, trace } = ask(attempt, { formula: "AG(EX(true) > 0)" }, context);
    return degree === 1 ? undefined : { reason: "it reaches a state that no edge leaves", traces: tracesOf(trace) };
  },
};

function tracesOf(trace: FuzzyTrace | null): Trace[] {
  if (!trace) return [];
  const steps = trace.states.map(({ location, values, degree }, index) => {
    const state = [location, ...Object.entries(values).map((entry) => entry.join(" = "))].join(", ");
    return index === 0 ? `Start in ${state}.` : `With degree ${degree} to ${state}.`;
  });
  const ending = trace.loop === null ? [] : [`Back to step ${trace.loop + 1}, and so on for ever.`];
  return [{ title: `A ${trace.kind} of degree ${trace.level}`, steps: [...steps, ...ending] }];
}
