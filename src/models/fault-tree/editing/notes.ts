// Gestures on what is said of the model and of its elements.
import { InputError } from "../../../core/runtime/errors.ts";
import { oneLine } from "../formats/notes.ts";
import type { About, DraftElement, TreeDraft } from "../model/tree.ts";
import { requireElement, withAttribute } from "./elements.ts";
import { type TreeChange, updateElement } from "./gestures.ts";

export function setAbout(draft: TreeDraft, fields: About): TreeChange {
  return { draft: { ...draft, about: { ...draft.about, ...fields } } };
}

export function setDescription(draft: TreeDraft, name: string, text: string): TreeChange {
  const { description: _, ...element } = requireElement(draft, name);
  const description = oneLine(text);
  return updateElement(draft, description === "" ? element : { ...element, description });
}

/** Without a text, the attribute goes. Where a key occurs several times, `rank` says which is meant. */
export function setAttribute(
  draft: TreeDraft,
  name: string,
  key: string,
  text: string | undefined,
  rank = 0,
): TreeChange {
  if (!/^[\p{L}_][\p{L}\p{N}_-]*$/u.test(key) && !hasAttribute(requireElement(draft, name), key))
    throw new InputError("an attribute's key is one word, which starts with a letter");
  return updateElement(draft, withAttribute(requireElement(draft, name), key, text && oneLine(text), rank));
}

function hasAttribute({ attributes = [] }: DraftElement, key: string): boolean {
  return attributes.some((attribute) => attribute.key === key);
}
