import { InputError } from "../../../core/runtime/errors.ts";
import { EVENT_KEYS } from "../model/keys.ts";
import type { BasicEvent, Lifetime, Value } from "../model/tree.ts";
import { evaluate, parseValue } from "../model/values/index.ts";

type EventField = keyof typeof EVENT_KEYS;
export type ValueKey = "rate" | "probability" | "phases" | "shape" | "scale" | "mean" | "stddev" | EventField;
export type EventValues = Partial<Record<ValueKey, Value>>;

function besidesLifetime(holder: Pick<EventValues, EventField>): Pick<EventValues, EventField> {
  return Object.fromEntries((Object.keys(EVENT_KEYS) as EventField[]).map((field) => [field, holder[field]]));
}

export function valuesOfEvent(event: BasicEvent): EventValues {
  const { lifetime } = event;
  const others = besidesLifetime(event);
  if (lifetime.kind === "phase-type" || lifetime.kind === "formula") return others;
  if (lifetime.kind !== "erlang") return { ...lifetime, ...others };
  return { rate: lifetime.rate, phases: parseValue(String(lifetime.phases)), ...others };
}

/** A value of another kind of lifetime turns the event into one of that kind. What is not given stays. */
export function withValues(event: BasicEvent, given: EventValues): BasicEvent {
  const all = { ...valuesOfEvent(event), ...given };
  return { ...event, lifetime: lifetimeFrom(event.name, given, all) ?? event.lifetime, ...besidesLifetime(all) };
}

export function lifetimeFrom(name: string, given: EventValues, all = given): Lifetime<Value> | undefined {
  const need = (key: ValueKey): Value => {
    const value = all[key];
    if (!value) throw new InputError(`"${name}" also needs a value for ${key}`);
    return value;
  };
  const lifetimes: Lifetime<Value>[] = [];
  if (given.rate || given.phases) {
    const phases = all.phases ? (evaluate(all.phases) ?? 0) : 1;
    lifetimes.push(
      phases === 1 ? { kind: "exponential", rate: need("rate") } : { kind: "erlang", rate: need("rate"), phases },
    );
  }
  if (given.probability) lifetimes.push({ kind: "probability", probability: given.probability });
  if (given.shape || given.scale) lifetimes.push({ kind: "weibull", shape: need("shape"), scale: need("scale") });
  if (given.mean || given.stddev) lifetimes.push({ kind: "lognormal", mean: need("mean"), stddev: need("stddev") });
  if (lifetimes.length > 1) throw new InputError(`"${name}" is given values for two kinds of lifetime`);
  return lifetimes[0];
}

function reciprocal(value: Value, digits: number): Value {
  const number = evaluate(value);
  if (number === undefined) return parseValue(`1/(${value.text})`);
  return parseValue(number > 0 ? String(Number((1 / number).toPrecision(digits))) : "1");
}

/** The event with another kind of lifetime, on the same scale of time. Only a rate can keep its repair. */
export function withLifetimeKind(event: BasicEvent, kind: Lifetime<Value>["kind"]): BasicEvent {
  const old = event.lifetime;
  const median = old.kind === "lognormal" ? Math.exp(evaluate(old.mean) ?? 0) : 1;
  const oldScale = old.kind === "weibull" ? old.scale : parseValue(String(Number(median.toPrecision(6))));
  // One digit fewer on the way back undoes the rounding of the way there.
  const [rate, scale] = "rate" in old ? [old.rate, reciprocal(old.rate, 6)] : [reciprocal(oldScale, 5), oldScale];
  const mean = parseValue(String(Number(Math.log(evaluate(scale) ?? 1).toPrecision(8))));
  const lifetimes: Record<typeof kind, Lifetime<Value>> = {
    exponential: { kind: "exponential", rate },
    erlang: { kind: "erlang", rate, phases: 2 },
    probability: { kind: "probability", probability: parseValue("0.01") },
    weibull: { kind: "weibull", shape: parseValue("2"), scale },
    lognormal: { kind: "lognormal", mean, stddev: parseValue("1") },
    "phase-type": old,
    formula: old,
  };
  const lifetime = kind === old.kind ? old : lifetimes[kind];
  return { ...event, lifetime, repair: lifetime === old || "rate" in lifetime ? event.repair : undefined };
}
