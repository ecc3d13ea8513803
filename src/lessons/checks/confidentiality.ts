import type { Range } from "../../core/source/range.ts";
import type { Attack, AttackRun } from "../../models/confidentiality/attack.ts";
import { check } from "../../models/confidentiality/check.ts";
import { readModel } from "../../models/confidentiality/compile/compile.ts";
import { DEFINITION_NAMES, DEFINITIONS } from "../../models/confidentiality/definitions.ts";
import { schedulerNames } from "../../models/confidentiality/model.ts";
import { parseFile } from "../../models/confidentiality/syntax/parse.ts";
import type { FileSyntax } from "../../models/confidentiality/syntax/tree.ts";
import type { Failure, Rule, Trace } from "../exercise.ts";
import { type Check, type ChecksOfKind, listed } from "./check.ts";
import { describeRun, outputCheck } from "./program-output.ts";
import { checkKnown } from "./rules.ts";
import { firstChange, wordsIn } from "./unchanged.ts";

export const confidentialityChecks: ChecksOfKind = (start, rules) => {
  const { model } = readModel(start.text);
  const editable = rules.names("edit", ["program", ...model.schedulers.map(({ name }) => name)]);
  const variables = model.variables.map(({ name }) => name);
  const secrets = model.variables.filter(({ level }) => level === "high").map(({ name }) => name.replace(/\[.*/, ""));
  const known = variables.map((name) => name.replace(/\[.*/, ""));
  const freeParts = (text: string): Range[] => {
    const { syntax } = parseFile(text);
    return [
      ...(editable.includes("program") ? programParts(text, syntax, known) : []),
      ...schedulerBodies(text, syntax, editable),
    ];
  };
  const outputs = rules.names("output", variables);
  const allowed = editable.map((name) =>
    name === "program" ? "the statements, and add high variables" : `the scheduler ${name}`,
  );
  return {
    validate: (text) => void readModel(text),
    changes: {
      goal: `You may only change ${listed(allowed)}`,
      run: (attempt) => firstChange(start.text, attempt, freeParts) ?? peeking(attempt, editable, secrets),
    },
    goals: [
      ...["secure", "insecure"].flatMap((key) =>
        rules.all(key).map((rule) => securityCheck(rule, schedulerNames(model))),
      ),
      ...(outputs.length > 0 ? [outputCheck(start.text, outputs)] : []),
    ],
  };
};

/** The statements, and declarations of new scratch variables. One with no initial value would be a new secret. */
function programParts(text: string, { program, declarations }: FileSyntax, known: readonly string[]): Range[] {
  const scratch = declarations.filter(
    (entry) => entry.kind === "high" && entry.initial && entry.items.every(({ name }) => !known.includes(name.text)),
  );
  const words = wordsIn(text);
  // Braces and a last semicolon around the program may lie outside its range.
  const opening = words.findLast((word) => program && word.start < program.range.start && word.text !== "{");
  const statements = program ? [{ start: opening ? opening.start + opening.text.length : 0, end: text.length }] : [];
  return [...scratch.map(({ range }) => range), ...statements];
}

function schedulerBodies(text: string, { schedulers }: FileSyntax, editable: readonly string[]): Range[] {
  const words = wordsIn(text);
  return schedulers
    .filter(({ name }) => editable.includes(name.text))
    .map(({ name }) => ({
      start: name.end,
      end: words.find((word) => word.start > name.end && word.text === "}")?.start ?? name.end,
    }));
}

/** A scheduler that reads the secret makes any program leak. */
function peeking(attempt: string, editable: readonly string[], secrets: readonly string[]): Failure | undefined {
  const bodies = schedulerBodies(attempt, parseFile(attempt).syntax, editable);
  const read = wordsIn(attempt).find(
    ({ text, start }) => secrets.includes(text) && bodies.some((body) => body.start <= start && start < body.end),
  );
  return read && { reason: `the scheduler reads the high variable ${read.text}, which an attacker cannot see` };
}

/** `DEFINITION [under SCHEDULER [QUANTUM]]`. */
function securityCheck(rule: Rule, schedulers: readonly string[]): Check {
  const [name, setting = "uniform"] = rule.value.split(/\s+under\s+/);
  const [, schedulerName, quantum] = /^(.*?)(?:\s+([1-9]\d*))?$/.exec(setting) ?? [];
  const definition = checkKnown(rule, name, DEFINITION_NAMES);
  const scheduler = checkKnown(rule, schedulerName, schedulers);
  const query = { definitions: [definition], scheduler, quantum: Number(quantum ?? 1) };
  const under = `the scheduler ${scheduler}${quantum ? ` with quantum ${quantum}` : ""}`;
  return {
    goal: `The program must ${rule.key === "secure" ? "meet" : "break"} ${DEFINITIONS[definition].title} under ${under}`,
    run(attempt, context): Failure | undefined {
      const { attack } = check(attempt, query, context).results[0];
      if (rule.key === "secure") return attack ? { reason: attack.explanation, traces: tracesOf(attack) } : undefined;
      return attack ? undefined : { reason: "every secret gives the observer the same picture" };
    },
  };
}

function tracesOf({ runs, observed }: Attack): Trace[] {
  const ending = ({ next }: AttackRun): string[] =>
    next === "end" ? [`No further change of ${listed(observed, "or")} need follow.`] : [];
  return runs.map((run, index) => ({
    title: index === 0 ? "One run" : "Another run",
    steps: [...describeRun(run.initial, run.steps), ...ending(run)],
  }));
}
