import * as z from "zod/mini";
import { type StateOf, viewEntry } from "../../core/view-state.ts";
import type { Model } from "./model.ts";
import { ENGINES, type MarkovQuery, type TimeoutRange } from "./query.ts";

export const MAX_RUN_STEPS = 500;

const TUNING = z.object({
  event: z.string(),
  isFixed: z.optional(z.boolean()),
  low: z.optional(z.number()),
  high: z.optional(z.number()),
});

export type Tuning = z.infer<typeof TUNING>;

/** What the IDE keeps with a model, and a report reads. An empty text stands for the default. */
export const FDCTMC_VIEW = {
  /** The states until which costs count, and those whose probability is shown: each a label or a condition. */
  target: viewEntry(z.string(), ""),
  event: viewEntry(z.string(), ""),
  /** A structure's name, or else its position from 1. */
  reward: viewEntry(z.string(), ""),
  /** A timeout that is not listed is tuned, in the default range. */
  tuning: viewEntry(z.array(TUNING), []),
  time: viewEntry(z.number().check(z.positive()), 10),
  /** The state whose successors are drawn. */
  centre: viewEntry(z.string(), ""),
  /** Where the curves of a model with down states end. By default, where each has settled. */
  until: viewEntry(z.nullable(z.number().check(z.positive())), null),
  /** What the states are shaded by. By default the long run in a plain chain, and nothing in a model with timeouts. */
  shade: viewEntry(z.enum(["", "none", "long-run", "time", "property"]), ""),
  shadeTime: viewEntry(z.number().check(z.nonnegative()), 1),
  /** The selected property: its place among the model's, and then the property file's. */
  property: viewEntry(z.int().check(z.nonnegative()), 0),
  /** It stays beside the model, whose text it leaves alone. `constants` are the values given to its own. */
  propertyFile: viewEntry(
    z.nullable(
      z.object({ name: z.string(), text: z.string(), constants: z.optional(z.record(z.string(), z.string())) }),
    ),
    null,
  ),
  /** Of the properties. A simulation needs a horizon for long-run values. */
  engine: viewEntry(z.enum(ENGINES), "numeric"),
  horizon: viewEntry(z.number().check(z.positive()), 10_000),
  sweep: viewEntry(
    z.nullable(z.object({ name: z.string(), from: z.number(), to: z.number(), isLog: z.boolean() })),
    null,
  ),
  /** A run, as its seed and the user's choices, and the step that is shown. A property's path has its own start, and no target. */
  run: viewEntry(
    z.nullable(
      z.object({
        seed: z.int(),
        start: z.optional(z.array(z.int())),
        steps: z.array(z.int()).check(z.maxLength(MAX_RUN_STEPS)),
      }),
    ),
    null,
  ),
  step: viewEntry(z.int().check(z.nonnegative()), 0),
};

/** The entries that name parts of the model. */
export type Question = Pick<StateOf<typeof FDCTMC_VIEW>, "target" | "event" | "reward" | "tuning">;

export function tunedRanges({ events }: Model, tunings: readonly Tuning[]): TimeoutRange[] {
  return events.flatMap(({ name, isFixed }) => {
    const tuning = tunings.find(({ event }) => event === name);
    return isFixed && !tuning?.isFixed ? [{ event: name, low: tuning?.low, high: tuning?.high }] : [];
  });
}

/** A stored structure that the model no longer has counts as not chosen. */
export function choicesOf(
  { rewards }: Model,
  { target, reward }: Pick<Question, "target" | "reward">,
): { target?: string; reward?: string } {
  const isKnown = rewards.some(({ name }, index) => reward === (name ?? String(index + 1)));
  return { target: target || undefined, reward: isKnown ? reward : undefined };
}

/** The queries for the model's own properties, and for those of its property file. */
export function propertyQueries({
  engine,
  horizon,
  propertyFile: file,
}: Pick<StateOf<typeof FDCTMC_VIEW>, "engine" | "horizon" | "propertyFile">): [own: MarkovQuery, ofFile?: MarkovQuery] {
  const own = engine === "simulation" ? { engine, horizon } : {};
  if (!file) return [own];
  return [own, { ...own, propertyFile: file.text, propertyFileName: file.name, constants: file.constants }];
}
