import * as z from "zod/mini";
import { DEFINITION_NAMES, definitionsFor } from "./definitions.ts";

/** The chosen verdict, as the IDE stores it and a report reads it. */
export const QUERY = z.object({
  scheduler: z.string(),
  quantum: z.int().check(z.minimum(1)),
  definition: z.enum(DEFINITION_NAMES),
});

export type Query = z.infer<typeof QUERY>;

export const DEFAULT_QUERY: Query = { scheduler: "uniform", quantum: 1, definition: "ssod" };

/** A stored choice may name a scheduler that the text no longer has. */
export function applicableQuery(query: Query, schedulers: readonly string[]): Query {
  const scheduler = schedulers.includes(query.scheduler) ? query.scheduler : DEFAULT_QUERY.scheduler;
  const definition = definitionsFor(scheduler).includes(query.definition) ? query.definition : DEFAULT_QUERY.definition;
  return { ...query, scheduler, definition };
}
