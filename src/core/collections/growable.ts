import type { Context } from "../runtime/context.ts";

type Numbers = Int32Array | Uint32Array | Uint16Array | Uint8Array | Int8Array | Float64Array;

/** The array itself if it holds `length` entries, or else a larger copy. */
export function withCapacity<T extends Numbers>(array: T, length: number, context?: Context): T {
  if (length <= array.length) return array;
  const capacity = Math.max(length, Math.ceil(array.length * 1.5), 16);
  context?.ensureMemory(capacity * array.BYTES_PER_ELEMENT, "the state space");
  const larger = new (array.constructor as new (length: number) => T)(capacity);
  larger.set(array);
  return larger;
}
