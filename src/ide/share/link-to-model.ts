import type { ModelDocument } from "../document/model-document.ts";
import { linkTo } from "./address.ts";
import { MODEL_LINK } from "./model-link.ts";

export function linkToModel({ kind, store }: ModelDocument): Promise<string> {
  const { name, text, view } = store.getState();
  return linkTo(MODEL_LINK, { kind, name, text, view });
}
