import * as z from "zod/mini";
import type { Model } from "./model.ts";
import type { TimeoutRange } from "./query.ts";

/** As the IDE stores them and a report reads them. A timeout that is not listed is tuned, in the default range. */
export const TUNINGS = z.array(
  z.object({
    event: z.string(),
    isFixed: z.optional(z.boolean()),
    low: z.optional(z.number()),
    high: z.optional(z.number()),
  }),
);

export type Tuning = z.infer<typeof TUNINGS>[number];

export function tunedRanges({ events }: Model, tunings: readonly Tuning[]): TimeoutRange[] {
  return events.flatMap(({ name, isFixed }) => {
    const tuning = tunings.find(({ event }) => event === name);
    return isFixed && !tuning?.isFixed ? [{ event: name, low: tuning?.low, high: tuning?.high }] : [];
  });
}

/** Whether a stored choice, which is a name or else a position from 1, still fits the model. */
export function hasReward({ rewards }: Model, chosen: string | undefined): boolean {
  return rewards.some(({ name }, index) => chosen === (name ?? String(index + 1)));
}
