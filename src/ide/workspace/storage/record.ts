import * as z from "zod/mini";
import { DOCUMENT_FIELDS } from "../../document/content-schema.ts";

/** The stored formats. Add only optional fields; any other change needs a new version, and a way up from this one. */
export const MODEL_RECORD = z.object({
  version: z.literal(1),
  id: z.string(),
  ...DOCUMENT_FIELDS,
  /** When the text last changed, in milliseconds. It also tells a tab whether another has written since. */
  modified: z.number(),
  /** When an earlier version was last set aside. */
  versioned: z.optional(z.number()),
  deleted: z.optional(z.number()),
  /** An example or a link that was only looked at. It survives a reload, but is not listed. */
  isUntouched: z.optional(z.boolean()),
  /** How the file that it came from held the text. */
  style: z.optional(
    z.object({
      encoding: z.enum(["utf-8", "utf-16le", "utf-16be", "windows-1252"]),
      lineEnd: z.enum(["\n", "\r\n", "\r"]),
      hasByteOrderMark: z.boolean(),
    }),
  ),
  /** The file that the local server gave, as it was when last read or written. */
  file: z.optional(z.object({ folder: z.string(), path: z.string(), stamp: z.string(), text: z.string() })),
});

export const EARLIER_VERSION = z.object({
  time: z.number(),
  text: z.string(),
  reason: z.enum(["edited", "saved", "replaced", "other-tab", "other-program"]),
});

/** A record on its way to the database. `base` is the `modified` of the stored record that it grew from. */
export const DRAFT = z.object({ record: MODEL_RECORD, base: z.optional(z.number()) });

export type ModelRecord = Readonly<z.infer<typeof MODEL_RECORD>>;
export type EarlierVersion = Readonly<z.infer<typeof EARLIER_VERSION>>;
export type Draft = Readonly<z.infer<typeof DRAFT>>;
