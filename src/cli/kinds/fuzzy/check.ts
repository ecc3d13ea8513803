import { parseRational, toNumber } from "../../../core/algebra/rational.ts";
import { formatSeconds, plural } from "../../../core/format.ts";
import { InputError } from "../../../core/runtime/errors.ts";
import { checkText, type FuzzyAnswer, type FuzzyQuestion, type FuzzyResult } from "../../../models/fuzzy/check.ts";
import { formatFraction } from "../../../models/fuzzy/degree.ts";
import { ENGINES } from "../../../models/fuzzy/engine.ts";
import type { FuzzyTrace } from "../../../models/fuzzy/verdict.ts";
import type { Flags } from "../../flags.ts";
import type { Invocation, Runner } from "../../model-command.ts";
import { formatTable } from "../../terminal.ts";

/** Of a longer trace, the text shows the two ends. */
const MAX_ROWS = 40;

/** Kept beside the answer, since it is no part of the JSON. */
const missesRequirement = new WeakSet<FuzzyAnswer>();

export const runner: Runner<FuzzyAnswer> = {
  run({ text, flags, context }: Invocation): FuzzyAnswer {
    const required = requiredDegree(flags);
    const questions = flags.given.flatMap(({ name, value }): FuzzyQuestion[] => {
      if (name === "formula") return [{ formula: value }];
      return name === "property" ? [{ property: value }] : [];
    });
    const query = { questions, constants: flags.assignments("const"), engine: flags.choice("engine", ENGINES) };
    const answer = checkText(text, query, context);
    if (answer.results.some(({ degree }) => degree < required)) missesRequirement.add(answer);
    return answer;
  },

  describe({ results, stats }: FuzzyAnswer, { flags }: Invocation): string {
    const required = requiredDegree(flags);
    const rows = results.map((result) => [
      nameOf(result),
      String(result.degree),
      Number.isInteger(result.degree) ? "" : `= ${formatFraction(result.degree)}`,
      result.degree < required ? `below the required ${flags.text("require")}` : "",
    ]);
    const traces = results.flatMap((result) => (result.trace ? [describeTrace(nameOf(result), result.trace)] : []));
    const size = stats.engine === "explicit" ? plural(stats.states, "state") : plural(stats.bddNodes, "BDD node");
    return [formatTable(rows), ...traces, `${stats.engine} engine, ${size}, ${formatSeconds(stats.seconds)}`].join(
      "\n\n",
    );
  },

  fails: (answer: FuzzyAnswer): boolean => missesRequirement.has(answer),
};

function requiredDegree(flags: Flags): number {
  const text = flags.text("require") ?? "0";
  const exact = parseRational(text);
  const degree = exact ? toNumber(exact) : Number.NaN;
  if (degree >= 0 && degree <= 1) return degree;
  throw new InputError(`--require needs a degree from 0 to 1, such as 0.75 or 3/4, not "${text}"`);
}

function nameOf({ formula, property }: FuzzyResult): string {
  return property ?? (formula as string);
}

function describeTrace(name: string, { kind, level, loop, states }: FuzzyTrace): string {
  const attributes = Object.keys(states[0].values);
  const rows = states.map(({ location, values, degree }, step) =>
    ["", step, location, degree, ...attributes.map((attribute) => values[attribute])].map(String),
  );
  if (rows.length > MAX_ROWS) rows.splice(MAX_ROWS / 2, rows.length - MAX_ROWS, ["", "..."]);
  const table = formatTable([["", "step", "at", "degree", ...attributes], ...rows]);
  return `${name}: ${kind} at level ${level}\n${table}${loop === null ? "" : `\n  and back to step ${loop}`}`;
}
