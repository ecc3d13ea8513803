import * as z from "zod/mini";
import { MODEL_KINDS } from "../../models/kinds.ts";

/** A document as links, the workspace and its export all store it. */
export const DOCUMENT_FIELDS = {
  kind: z.enum(MODEL_KINDS.map(({ id }) => id)),
  name: z.string(),
  text: z.string(),
  view: z.record(z.string(), z.unknown()),
};
