import { meanDelay } from "../../core/markov/fixed-delay/delay-law.ts";
import { InputError } from "../../core/runtime/errors.ts";
import { insertAt } from "../../core/source/edits.ts";
import { advised } from "../../core/source/problem.ts";
import type { Range } from "../../core/source/range.ts";
import { didYouMean } from "../../core/text/suggest.ts";
import { inOwnText } from "./compile/given-constants.ts";
import type { Condition, Model, Rewards } from "./model.ts";
import type { CommonQuery } from "./query.ts";
import { parseLoneExpression } from "./syntax/parse-expression.ts";
import { unknownName } from "./terms/scope.ts";

export const TARGET_LABEL = "target";
/** The states in which the system has failed. */
export const DOWN_LABEL = "down";

/** A label's bare name, or else a Boolean expression. `flag` names the text in messages. */
export function resolveCondition({ labels: own, scope }: Model, written: string, flag: string): Condition {
  const [name, { labels = new Map<string, Condition>() }] = [written.trim().normalize("NFC"), scope];
  // The built-in labels must not hide a variable or a formula of the same name.
  const label = own.has(name) || !scope.meanings.has(name) ? labels.get(name) : undefined;
  if (label) return label;
  return inOwnText(flag, written, () => {
    const expression = parseLoneExpression(written);
    if (expression.kind === "name" && !scope.meanings.has(expression.name.text)) {
      const hint = didYouMean(name, [...labels.keys(), ...scope.meanings.keys()]);
      throw new InputError(`unknown label ${name}, and unknown identifier ${name}${hint}`, expression.range);
    }
    return scope.compileAs(expression, "bool", "a set of states");
  });
}

export function resolveTarget(model: Model, target: string | undefined): Condition {
  if (target !== undefined || model.labels.has(TARGET_LABEL))
    return resolveCondition(model, target ?? TARGET_LABEL, "--target");
  const choices = model.labels.size > 0 ? ` (${[...model.labels.keys()].slice(0, 10).join(", ")})` : "";
  throw new InputError({
    code: "needs-question",
    message: `the model has no label "target", so give --target: a label${choices} or a condition`,
    plain: `the model has no label "target", so choose a target: a label${choices} or a condition`,
  });
}

/** Nothing for a model without reward structures, whose cost is time. */
export function resolveRewards({ rewards }: Model, reward: CommonQuery["reward"], range?: Range): Rewards | undefined {
  if (reward === undefined) return rewards[0];
  const wanted = String(reward).normalize("NFC");
  const byName = typeof reward === "string" ? rewards.find(({ name }) => name === wanted) : undefined;
  const found = byName ?? (/^\d+$/.test(wanted) ? rewards[Number(wanted) - 1] : undefined);
  if (found) return found;
  throw unknownName(
    "reward structure",
    wanted,
    rewards.flatMap(({ name }) => name ?? []),
    range,
  );
}

function resolveEvent({ events }: Model, written: string): number {
  const name = written.normalize("NFC");
  const event = events.findIndex((candidate) => candidate.name === name);
  if (event < 0)
    throw unknownName(
      "event",
      name,
      events.map((known) => known.name),
    );
  return event;
}

export function resolveFixedEvent(model: Model, written: string): number {
  const event = resolveEvent(model, written);
  const { name, isFixed, law } = model.events[event];
  if (isFixed) return event;
  if (law) throw new InputError(`event ${name} has no fixed delay: it is ${law.name}`);
  throw new InputError(
    `unknown event ${name} among the fixed delays: event ${name} has no fixed delay, as it is exponential`,
  );
}

/** The model in which each random clock that is given a delay has a fixed one. */
export function withFixedDelays(model: Model, given: CommonQuery["delays"] = {}): Model {
  const fixed = new Set(Object.keys(given).map((name) => resolveEvent(model, name)));
  const events = model.events.map((event, i) =>
    event.law && fixed.has(i) ? { ...event, isFixed: true, law: undefined } : event,
  );
  return { ...model, events };
}

/** The delay of each event, by its index; of a random one, the mean. An event of `tuned` needs none, and then gets 1. */
export function resolveDelays(
  model: Model,
  given: CommonQuery["delays"] = {},
  tuned?: ReadonlySet<number>,
): Float64Array {
  const overrides = new Map(Object.entries(given).map(([name, delay]) => [resolveFixedEvent(model, name), delay]));
  return Float64Array.from(model.events, ({ name, isFixed, value, law, syntax }, event) => {
    if (law) return meanDelay(law);
    if (!isFixed) return Number.POSITIVE_INFINITY;
    const delay = overrides.get(event) ?? value ?? (tuned?.has(event) ? 1 : undefined);
    if (delay === undefined) {
      const advice = {
        flags: `write its delay in the file, or give --delay ${name}=VALUE`,
        plain: "write its delay in the file",
      };
      const problem = advised("needs-value", `event ${name} has no value`, advice);
      const fix = { title: "Give it the delay 1", edits: [insertAt(syntax.name.range.end, " = 1")] };
      throw new InputError([{ severity: "error", ...problem, range: syntax.name.range, fix }]);
    }
    if (delay > 0) return delay;
    const range = overrides.has(event) ? undefined : syntax.value?.range;
    throw new InputError(`delay of ${name} must be positive, not ${delay}`, range);
  });
}
