import type { Context } from "../core/runtime/context.ts";
import { InputError, LimitError, translateRuntimeLimit } from "../core/runtime/errors.ts";
import { locate } from "../core/source/diagnostic.ts";
import { plainly } from "../core/source/problem.ts";
import { type KindId, kindOfFile } from "../models/kinds.ts";
import type { Check, Checks, ChecksOfKind } from "./checks/check.ts";
import { Rules } from "./checks/rules.ts";
import type { Exercise, Failure, Finding, Grade } from "./exercise.ts";

const KINDS: Readonly<Record<KindId, () => Promise<ChecksOfKind>>> = {
  "fault-tree": async () => (await import("./checks/fault-tree.ts")).faultTreeChecks,
  fdctmc: async () => (await import("./checks/fdctmc.ts")).fdctmcChecks,
  fuzzy: async () => (await import("./checks/fuzzy.ts")).fuzzyChecks,
  confidentiality: async () => (await import("./checks/confidentiality.ts")).confidentialityChecks,
};

const MAX_TRACE_STEPS = 40;

export type Grader = (attempt: string, context: Context) => Grade;

/** A fault in the exercise itself is an InputError, whose range lies in the lesson. */
export async function createGrader({ model, rules: written }: Exercise): Promise<Grader> {
  const checksOf = await KINDS[kindOfFile(model.name, model.text).id]();
  // With no rules to read, only the model itself can be at fault.
  const flaw = failureOf(model.text, () => void checksOf(model, new Rules([])));
  if (flaw) throw new InputError(`in the model ${model.name}, ${flaw.reason}`, model.range);
  const rules = new Rules(written);
  const checks = checksOf(model, rules);
  rules.refuseUnknown();
  if (checks.goals.length === 0) throw new InputError(`the exercise ${model.name} has no goal`, model.range);
  return (attempt, context) => grade(checks, attempt, context);
}

function grade({ validate, changes, goals }: Checks, attempt: string, context: Context): Grade {
  const malformed = failureOf(attempt, () => void validate(attempt));
  const judge = ({ goal, run }: Check): Finding => {
    if (malformed) return { goal, status: "open" };
    const failure = failureOf(attempt, () => run(attempt, context));
    return failure ? { goal, status: "missed", ...shortened(failure) } : { goal, status: "met" };
  };
  const findings = [...goals, changes].map(judge);
  if (malformed) findings.unshift({ goal: "The model must have no errors", status: "missed", ...malformed });
  return { passed: findings.every(({ status }) => status === "met"), findings };
}

function failureOf(text: string, run: () => Failure | undefined): Failure | undefined {
  try {
    return run();
  } catch (thrown) {
    const error = translateRuntimeLimit(thrown);
    if (error instanceof LimitError) return { reason: plainly(error) };
    if (!(error instanceof InputError)) throw error;
    const [{ line, origin }] = locate(error.diagnostics, text);
    const message = plainly(error);
    return { reason: line === undefined || origin ? message : `line ${line}: ${message}` };
  }
}

/** A long trace keeps its start and its end. */
function shortened({ reason, traces = [] }: Failure): Failure {
  const half = MAX_TRACE_STEPS / 2;
  const cut = (steps: readonly string[]): readonly string[] =>
    steps.length <= MAX_TRACE_STEPS
      ? steps
      : steps.toSpliced(half, steps.length - 2 * half, `(${steps.length - 2 * half} more steps)`);
  return { reason, traces: traces.map((trace) => ({ ...trace, steps: cut(trace.steps) })) };
}
