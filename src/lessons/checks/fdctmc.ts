import { type Context, createContext } from "../../core/runtime/context.ts";
import { InputError } from "../../core/runtime/errors.ts";
import { plainly } from "../../core/source/problem.ts";
import type { Range } from "../../core/source/range.ts";
import { analyze } from "../../models/fdctmc/analyze.ts";
import { readModel } from "../../models/fdctmc/compile/compile.ts";
import { propertiesOf } from "../../models/fdctmc/editing/property-gestures.ts";
import type { Model } from "../../models/fdctmc/model.ts";
import { check, startChecking } from "../../models/fdctmc/properties/check.ts";
import type { FdctmcMeasure, FdctmcQuery, MarkovResult } from "../../models/fdctmc/query.ts";
import { parseFile } from "../../models/fdctmc/syntax/parse.ts";
import type { ConstantSyntax, EventSyntax } from "../../models/fdctmc/syntax/tree.ts";
import type { Failure, Rule } from "../exercise.ts";
import { describeBound, holds, readBound, showValue } from "./bound.ts";
import { type Check, type ChecksOfKind, listed } from "./check.ts";
import { checkKnown, refuse } from "./rules.ts";
import { firstChange } from "./unchanged.ts";

const TITLES: Readonly<Record<FdctmcMeasure, string>> = {
  "expected-cost": "The expected cost",
  "long-run-cost": "The long-run cost",
  "steady-state": "The long-run share",
  transient: "The probability",
};
const NUDGE = 1.02;
const PROPERTY = /^property\s+/;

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
    goals: [
      ...rules
        .all("require")
        .map((rule) => (PROPERTY.test(rule.value) ? boundCheck(rule, start.text) : measureCheck(rule, editable))),
      ...rules.all("holds").map((rule) => truthCheck(rule, start.text)),
    ],
  };
};

/** Names stand for the exercise's own properties, so that an attempt gains nothing by rewriting their comment lines. */
function posed(
  rule: Rule,
  start: string,
  property: string,
  type: "number" | "boolean",
): (attempt: string, context: Context) => MarkovResult {
  const stored = propertiesOf(start).filter(({ name, value }) => name && value);
  const propertyFile = stored.map(({ name, text }) => `"${name?.text}": ${text};`).join("\n");
  const query = { properties: [property], propertyFile };
  try {
    const { properties, checker } = startChecking(start, query, createContext());
    if ((checker.compile(properties.asked[0]).type === "bool") !== (type === "boolean"))
      throw new InputError(
        type === "boolean"
          ? "this is a number; give it a bound under require"
          : "this is true or false; put it under holds",
      );
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    refuse(rule, plainly(error));
  }
  return (attempt, context) => check(attempt, query, context).results[0];
}

function boundCheck(rule: Rule, start: string): Check {
  const bound = readBound(rule);
  if (bound.time !== undefined) refuse(rule, "a property has its time within it");
  const property = bound.subject.replace(PROPERTY, "");
  const resultOf = posed(rule, start, property, "number");
  return {
    goal: describeBound(`The value of ${property}`, bound),
    run(attempt, context): Failure | undefined {
      const { min = Number.NaN, max = Number.NaN } = resultOf(attempt, context);
      const missed = [min, max].find((value) => !holds(value, bound));
      return missed === undefined ? undefined : { reason: `it is ${showValue(missed)}` };
    },
  };
}

function truthCheck(rule: Rule, start: string): Check {
  const resultOf = posed(rule, start, rule.value, "boolean");
  return {
    goal: `${rule.value} must hold`,
    run(attempt, context): Failure | undefined {
      const { value, trace } = resultOf(attempt, context);
      if (value === true) return undefined;
      const steps = trace?.states.map(({ values }) =>
        Object.entries(values)
          .map((pair) => pair.join("="))
          .join(", "),
      );
      return { reason: "it does not", traces: steps && [{ title: "The likeliest path", steps }] };
    },
  };
}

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
