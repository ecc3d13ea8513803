import { InputError } from "../../core/runtime/errors.ts";
import { insertAt } from "../../core/source/edits.ts";
import { advised } from "../../core/source/problem.ts";
import { didYouMean } from "../../core/text/suggest.ts";
import { inOwnText } from "./compile/given-constants.ts";
import type { Condition, Model, Rewards } from "./model.ts";
import type { CommonQuery } from "./query.ts";
import { parseLoneExpression } from "./syntax/parse-expression.ts";
import { unknownName } from "./terms/scope.ts";

export const TARGET_LABEL = "target";

/** A label's bare name, or else a Boolean expression. `flag` names the text in messages. */
export function resolveCondition({ labels, scope }: Model, written: string, flag: string): Condition {
  const label = labels.get(written.trim().normalize("NFC"));
  if (label) return label;
  return inOwnText(flag, written, () => {
    const expression = parseLoneExpression(written);
    if (expression.kind === "name" && !scope.meanings.has(expression.name.text)) {
      const name = expression.name.text;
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
export function resolveRewards({ rewards }: Model, reward: CommonQuery["reward"]): Rewards | undefined {
  if (reward === undefined) return rewards[0];
  const wanted = String(reward).normalize("NFC");
  const byName = typeof reward === "string" ? rewards.find(({ name }) => name === wanted) : undefined;
  const found = byName ?? (/^\d+$/.test(wanted) ? rewards[Number(wanted) - 1] : undefined);
  if (found) return found;
  throw unknownName(
    "reward structure",
    wanted,
    rewards.flatMap(({ name }) => name ?? []),
  );
}

export function resolveFixedEvent({ events }: Model, written: string): number {
  const name = written.normalize("NFC");
  const event = events.findIndex((candidate) => candidate.name === name);
  if (event < 0)
    throw unknownName(
      "event",
      name,
      events.map((known) => known.name),
    );
  if (events[event].isFixed) return event;
  throw new InputError(`unknown event ${name} among the fixed delays: it is exponential, and has no delay to set`);
}

/** The delay of each event, by its index. An event of `tuned` needs none, and then gets 1. */
export function resolveDelays(
  model: Model,
  given: CommonQuery["delays"] = {},
  tuned?: ReadonlySet<number>,
): Float64Array {
  const overrides = new Map(Object.entries(given).map(([name, delay]) => [resolveFixedEvent(model, name), delay]));
  return Float64Array.from(model.events, ({ name, isFixed, value, syntax }, event) => {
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
