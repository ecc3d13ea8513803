// The numbers that elements carry. Readers, writers, range checks and the editor's help all go by these tables.
import type { BasicEvent, Lifetime, Link, Named, TreeElement, Value } from "./tree.ts";

export const DOMAINS = {
  "any number": (): boolean => true,
  "0 or more": (x: number): boolean => x >= 0,
  "above 0": (x: number): boolean => x > 0,
  "between 0 and 1": (x: number): boolean => x >= 0 && x <= 1,
  "a whole number above 0": (x: number): boolean => Number.isInteger(x) && x > 0,
};

export interface Key {
  /** For people, in lower case. */
  readonly title: string;
  readonly help: string;
  readonly galileo: string;
  /** Absent if Storm's JSON cannot hold it. */
  readonly json?: string;
  /** A "count" is a plain whole number in the model. Any other is a value, which may mention parameters. */
  readonly domain: keyof typeof DOMAINS | "count";
  /** What a new link gets. A key without this is optional. */
  readonly initial?: string | number;
}

/** By the field of the model that holds the number. */
export type Keys = Readonly<Record<string, Key>>;

type EventField = Exclude<keyof BasicEvent, keyof Named | "role" | "lifetime" | "transient" | "house" | "members">;
export type LinkField = Exclude<
  keyof Link,
  keyof Named | "role" | "kind" | "inputs" | "erlang" | "order" | "commonCause"
>;

const COST: Key = {
  title: "cost",
  help: "What is paid at each visit, or each time that work on an event ends.",
  galileo: "cost",
  json: "cost",
  domain: "0 or more",
};

/** What an event may have besides its lifetime. */
export const EVENT_KEYS: Readonly<Record<EventField, Key>> = {
  dormancy: {
    title: "dorm",
    help: "How fast the event ages while dormant: 0 is cold, 1 is hot.",
    galileo: "dorm",
    json: "dorm",
    domain: "0 or more",
  },
  repair: {
    title: "repair rate",
    help: "The rate at which work on the event ends. Without it, work takes no time.",
    galileo: "repair",
    json: "repair",
    domain: "0 or more",
  },
  noticedAfter: {
    title: "interval",
    help: "An inspection notices the event once it has completed this many phases. Left out, once it has failed.",
    galileo: "interval",
    json: "interval",
    // It counts only under an inspection, whose rule checks it.
    domain: "any number",
  },
  cost: COST,
  restoration: {
    title: "res",
    help: "The share of failures that clears itself at once: the rate is multiplied by 1 − res.",
    galileo: "res",
    json: "res",
    domain: "between 0 and 1",
  },
};

/** A key that is spelled like its link's keyword stands in its place, as in `pdep=0.5`. The others follow it. */
export const LINK_KEYS: Readonly<Record<LinkField, Key>> = {
  probability: {
    title: "probability",
    help: "pdep=P: when the first input fails, the others fail too with probability P.",
    galileo: "pdep",
    json: "probability",
    domain: "between 0 and 1",
    initial: "0.5",
  },
  period: {
    title: "period",
    help: "insp=T: inspects its inputs every T, and orders work on all that are worn if it notices one.",
    galileo: "insp",
    domain: "above 0",
    initial: "8760",
  },
  renewal: {
    title: "period",
    help: "renew=T: renews its inputs every T, whatever their state.",
    galileo: "renew",
    domain: "above 0",
    initial: "8760",
  },
  first: {
    title: "first visit",
    help: "The time of the first visit, at most one period.",
    galileo: "first",
    domain: "above 0",
  },
  cost: COST,
  hands: {
    title: "size",
    help: "crew=N: at most N of its inputs are worked on at once.",
    galileo: "crew",
    domain: "a whole number above 0",
    initial: "1",
  },
  factor: {
    title: "factor",
    help: "rdep=F: while the first input is down, the others age F times as fast.",
    galileo: "rdep",
    domain: "0 or more",
    initial: "2",
  },
};

type LifetimeKind = Lifetime<Value>["kind"];
type LifetimeOf<Kind> = Extract<Lifetime<Value>, { kind: Kind }>;

export interface LifetimeRow<Shape = Lifetime<Value>> {
  /** As it stands before "lifetime". */
  readonly title: string;
  /** All are needed. A phase type and a formula are no list of numbers, and each format has code for them. */
  readonly keys: { readonly [Field in Exclude<keyof Shape, "kind" | "generator" | "dormant" | "formula">]: Key };
  /** Its `distribution`; the first is written. Empty if Storm's JSON cannot hold it. */
  readonly json: readonly string[];
  /** Whether it is made of exponential phases, which repair needs. */
  readonly hasPhases: boolean;
  rule(lifetime: Shape): string;
  /** The few characters under the symbol. Left out, they are the title. */
  caption?(lifetime: Shape): string;
}

const RATE: Key = { title: "rate", help: "The failure rate.", galileo: "lambda", json: "rate", domain: "0 or more" };

export const LIFETIMES: { readonly [Kind in LifetimeKind]: LifetimeRow<LifetimeOf<Kind>> } = {
  exponential: {
    title: "exponential",
    keys: { rate: RATE },
    json: ["exponential", "exp"],
    hasPhases: true,
    rule: ({ rate }) => `Fails at rate ${rate.text}.`,
    caption: ({ rate }) => `λ ${rate.text}`,
  },
  erlang: {
    title: "Erlang",
    keys: {
      rate: RATE,
      phases: {
        title: "phases",
        help: "The number of phases of an Erlang lifetime, each with rate lambda.",
        galileo: "phases",
        json: "phases",
        domain: "count",
      },
    },
    json: ["erlang"],
    hasPhases: true,
    rule: ({ phases, rate }) => `Fails after ${phases} phases, each of which ends at rate ${rate.text}.`,
    caption: ({ phases, rate }) => `${phases} × λ ${rate.text}`,
  },
  probability: {
    title: "constant",
    keys: {
      probability: {
        title: "probability",
        help: "The probability of having failed from the start.",
        galileo: "prob",
        json: "prob",
        domain: "between 0 and 1",
      },
    },
    json: ["probability"],
    hasPhases: false,
    rule: ({ probability }) => `Has failed from the start with probability ${probability.text}.`,
    caption: ({ probability }) => `p ${probability.text}`,
  },
  weibull: {
    title: "Weibull",
    keys: {
      shape: {
        title: "shape",
        help: "The shape of a Weibull lifetime.",
        galileo: "shape",
        json: "shape",
        domain: "above 0",
      },
      scale: {
        title: "scale (rate=)",
        help: "Despite its name, the scale of a Weibull lifetime.",
        galileo: "rate",
        json: "rate",
        domain: "above 0",
      },
    },
    json: ["weibull"],
    hasPhases: false,
    rule: ({ shape, scale }) => `Has a Weibull lifetime with shape ${shape.text} and scale ${scale.text}.`,
  },
  lognormal: {
    title: "log-normal",
    keys: {
      mean: {
        title: "mean",
        help: "The mean of the logarithm of a log-normal lifetime.",
        galileo: "mean",
        json: "mean",
        domain: "any number",
      },
      stddev: {
        title: "stddev",
        help: "The deviation of the logarithm of a log-normal lifetime.",
        galileo: "stddev",
        json: "stddev",
        domain: "above 0",
      },
    },
    json: ["lognormal"],
    hasPhases: false,
    rule: ({ mean, stddev }) =>
      `The logarithm of its lifetime is normal, with mean ${mean.text} and deviation ${stddev.text}.`,
  },
  "phase-type": {
    title: "phase-type",
    keys: {},
    json: [],
    hasPhases: true,
    rule: ({ generator }) => `Has a phase-type lifetime with ${generator.length} phases.`,
    caption: () => "phase type",
  },
  formula: {
    title: "formula",
    keys: {},
    json: [],
    hasPhases: false,
    rule: () => "Is failed with a probability that a formula gives.",
  },
};

export function lifetimeRow({ kind }: Pick<Lifetime<unknown>, "kind">): LifetimeRow {
  return LIFETIMES[kind] as LifetimeRow;
}

/** A key, and what an element has for it. */
export type Entry<V> = readonly [key: Key, given: V | number];

/** All numbers that an element has under a key, in the order in which they are written. */
export function entriesOf<V, Ref>(element: TreeElement<V, Ref>): Entry<V>[] {
  if (element.role === "gate") return [];
  if (element.role === "link") return entriesIn(element, LINK_KEYS);
  return [...entriesIn<V>(element.lifetime, lifetimeRow(element.lifetime).keys), ...entriesIn<V>(element, EVENT_KEYS)];
}

function entriesIn<V>(holder: object, keys: Keys): Entry<V>[] {
  const entries: Entry<V>[] = [];
  for (const field in keys) {
    const given = (holder as Record<string, V | undefined>)[field];
    if (given !== undefined) entries.push([keys[field], given]);
  }
  return entries;
}

/** The fields for those keys that `read` finds something for. */
export function readKeys(keys: Keys, read: (key: Key) => Value | number | undefined): object {
  const fields: Record<string, Value | number> = {};
  for (const field in keys) {
    const given = read(keys[field]);
    if (given !== undefined) fields[field] = given;
  }
  return fields;
}
