import { InputError } from "../../../../core/runtime/errors.ts";
import { span } from "../../../../core/source/range.ts";
import type { Value } from "../../model/tree.ts";
import { type ParameterMention, parseValue, readValue } from "../../model/values/parse-value.ts";
import { type Json, type JsonObject, member } from "./json.ts";

export function wrong(node: Json, message: string): never {
  throw new InputError(message, span(node, node));
}

export function asObject(node: Json, what: string): JsonObject {
  return node.kind === "object" ? node : wrong(node, `${what} must be an object in {braces}`);
}

/** Ids and names are strings in most files, and numbers in some. */
export function asText(node: Json, what: string): string {
  if (node.kind === "string" || node.kind === "number") return node.text.normalize("NFC");
  return wrong(node, `${what} must be a string or a number`);
}

/** Typed access to the members of one object. A member that is `null` counts as missing. */
export class Fields {
  readonly object: JsonObject;
  readonly mentions: ParameterMention[] = [];
  private readonly source: string;

  constructor(source: string, object: JsonObject) {
    this.source = source;
    this.object = object;
  }

  optional(key: string): Json | undefined {
    const value = member(this.object, key)?.value;
    return value?.kind === "null" ? undefined : value;
  }

  required(key: string): Json {
    return this.optional(key) ?? wrong(this.object, `the key "${key}" is missing`);
  }

  text(key: string): string {
    return asText(this.required(key), `"${key}"`);
  }

  items(key: string): readonly Json[] {
    const node = this.optional(key);
    if (!node) return [];
    return node.kind === "array" ? node.items : wrong(node, `"${key}" must be a list in [brackets]`);
  }

  flag(key: string, fallback?: boolean): boolean {
    if (fallback !== undefined && !this.optional(key)) return fallback;
    const node = this.required(key);
    const word = "text" in node ? node.text.toLowerCase() : "";
    return word === "true" || word === "false" ? word === "true" : wrong(node, `"${key}" must be true or false`);
  }

  whole(key: string): number {
    const text = this.text(key).trim();
    return /^\d+(\.0*)?$/.test(text) ? Number(text) : wrong(this.required(key), `"${key}" must be a whole number`);
  }

  value(key: string): Value {
    return this.valueAt(this.required(key), `"${key}"`);
  }

  valueAt(node: Json, what: string): Value {
    const text = asText(node, what);
    const { start, end, kind } = node;
    const range = kind === "string" ? { start: start + 1, end: end - 1 } : { start, end };
    if (!this.source.slice(start, end).includes("\\")) return readValue(this.source, range, this.mentions);
    // With escapes, offsets into the string are not offsets into the file.
    try {
      return parseValue(text);
    } catch (error) {
      throw error instanceof InputError ? new InputError(error.message, range) : error;
    }
  }
}
