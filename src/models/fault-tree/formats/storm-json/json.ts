import { InputError } from "../../../../core/runtime/errors.ts";
import type { Range } from "../../../../core/source/range.ts";

/** A number keeps its spelling, which `JSON.parse` would round. */
export interface JsonScalar extends Range {
  readonly kind: "string" | "number" | "boolean" | "null";
  readonly text: string;
}

export interface JsonArray extends Range {
  readonly kind: "array";
  readonly items: readonly Json[];
}

export interface JsonMember extends Range {
  readonly key: JsonScalar;
  readonly value: Json;
}

export interface JsonObject extends Range {
  readonly kind: "object";
  readonly members: readonly JsonMember[];
}

export type Json = JsonScalar | JsonArray | JsonObject;

/** The member with this key, which is in lower case, in any letter case. */
export function member(object: JsonObject, key: string): JsonMember | undefined {
  const [first, second] = object.members.filter(
    (entry) => entry.key.text.length === key.length && entry.key.text.toLowerCase() === key,
  );
  if (second) throw new InputError(`the key "${key}" is given twice`, { start: second.start, end: second.end });
  return first;
}
