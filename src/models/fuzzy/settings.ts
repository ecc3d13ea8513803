import * as z from "zod/mini";

/** The chosen part of a formula, as the IDE stores it and a report reads it. */
export const FOCUS = z.object({ property: z.string(), path: z.array(z.number()) });
