import type { Context } from "../../core/runtime/context.ts";
import type { Range } from "../../core/source/range.ts";
import { analyze } from "../../models/fdctmc/analyze.ts";
import { readModel } from "../../models/fdctmc/compile/compile.ts";
import type { Model } from "../../models/fdctmc/model.ts";
import type { FdctmcMeasure, FdctmcQuery } from "../../models/fdctmc/query.ts";
import { parseFile } from "../../models/fdctmc/syntax/parse.ts";
import type { ConstantSyntax, EventSyntax } from "../../models/fdctmc/syntax/tree.ts";
import type { Failure, Rule } from "../exercise.ts";
import { describeBound, holds, readBound, showValue } from "./bound.ts";
import { type Check, type ChecksOfKind, listed } from "./check.ts";
import { checkKnown } from "./rules.ts";
import { firstChange } from "./unchanged.ts";

const TITLES: Readonly<Record<FdctmcMeasure, string>> = {
  "expected-cost": "The expected cost",
  "long-run-cost": "The long-run cost",
  "steady-state": "The long-run share",
  transient: "The probability",
};
const NUDGE = 1.02;

function settingsOf(text: string): (ConstantSyntax | EventSyntax)[] {
  const { constants, modules } = parseFile(text);
  return [...constants, ...modules.flatMap(({ events }) => events)];
}

export const fdctmcChecks: ChecksOfKind = (start, rules) => {
  const editable = rules.names(
    "edit",
    settingsOf(start.text).map(({ name }) => name.text),
  );
  const freeParts = (text: string): Range[] =>
    settingsOf(text).flatMap(({ name, value }) => (value && editable.includes(name.text) ? value.range : []));
  return {
    validate: (text) => void readModel(text),
    changes: {
      goal: `You may only change the ${editable.length > 1 ? "values" : "value"} of ${listed(editable)}`,
      run: (attempt) => firstChange(start.text, attempt, freeParts),
    },
    goals: rules.all("require").map((rule) => measureCheck(rule, editable)),
  };
};

function measureCheck(rule: Rule, editable: readonly string[]): Check {
  const bound = readBound(rule);
  const [name, event] = bound.subject.split(/\s+of\s+(.*)/);
  const measure = checkKnown(rule, name, Object.keys(TITLES) as FdctmcMeasure[]);
  const query: FdctmcQuery = { measures: [measure], event, times: bound.time === undefined ? [] : [bound.time] };
  return {
    goal: describeBound(event ? `${TITLES[measure]} of ${event}` : TITLES[measure], bound),
    run(attempt, context): Failure | undefined {
      const model = readModel(attempt);
      const { value } = analyze(model, query, context).results[0];
      if (holds(value, bound)) return undefined;
      const isCloser = (other: number): boolean =>
        Math.abs(other - bound.threshold) < Math.abs(value - bound.threshold);
      const advice = editable.flatMap((delay) => adviceOn(delay, model, query, isCloser, context));
      return { reason: `it is ${showValue(value)}${advice.length > 0 ? `; ${listed(advice, "or")} would help` : ""}` };
    },
  };
}

/** Which way to move one delay. */
function adviceOn(
  name: string,
  model: Model,
  query: FdctmcQuery,
  isCloser: (value: number) => boolean,
  context: Context,
): string[] {
  const delay = model.events.find((event) => event.name === name && event.isFixed)?.value;
  if (delay === undefined) return [];
  const helps = (factor: number): boolean =>
    isCloser(analyze(model, { ...query, delays: { [name]: delay * factor } }, context).results[0].value);
  if (helps(NUDGE)) return [`a longer ${name}`];
  return helps(1 / NUDGE) ? [`a shorter ${name}`] : [];
}
