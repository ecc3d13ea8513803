import * as z from "zod/mini";
import type { KindId } from "../../models/kinds.ts";
import { DOCUMENT_FIELDS } from "../document/content-schema.ts";
import type { DocumentContent } from "../document/model-document.ts";
import type { LinkFormat } from "./link-codec.ts";

export const MODEL_LINK: LinkFormat<DocumentContent & { readonly kind: KindId }> = {
  key: "model",
  version: 1,
  schema: z.object(DOCUMENT_FIELDS),
};
