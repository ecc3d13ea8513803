import * as z from "zod/mini";
import { viewEntry } from "../../core/view-state.ts";
import { DEFINITION_NAMES, definitionsFor } from "./definitions.ts";

export const QUERY = z.object({
  scheduler: z.string(),
  quantum: z.int().check(z.minimum(1)),
  definition: z.enum(DEFINITION_NAMES),
});

export type Query = z.infer<typeof QUERY>;

export const DEFAULT_QUERY: Query = { scheduler: "uniform", quantum: 1, definition: "ssod" };

/** What the IDE keeps with a model, and a report reads. */
export const CONFIDENTIALITY_VIEW = {
  /** The chosen verdict. */
  query: viewEntry(QUERY, DEFAULT_QUERY),
  /** The condition whose attack is shown. By default, the first that fails. */
  attack: viewEntry(z.string(), ""),
  /** The run that the user schedules. Its store is kept as pairs, because a variable may be called `__proto__`. */
  "own-run": viewEntry(
    z.nullable(
      z.object({
        initial: z.array(z.tuple([z.string(), z.int()])),
        state: z.optional(z.string()),
        moves: z.array(z.union([z.int(), z.string()])),
      }),
    ),
    null,
  ),
  step: viewEntry(z.int().check(z.minimum(0)), 0),
};

/** A stored choice may name a scheduler that the text no longer has. */
export function applicableQuery(query: Query, schedulers: readonly string[]): Query {
  const scheduler = schedulers.includes(query.scheduler) ? query.scheduler : DEFAULT_QUERY.scheduler;
  const definition = definitionsFor(scheduler).includes(query.definition) ? query.definition : DEFAULT_QUERY.definition;
  return { ...query, scheduler, definition };
}
