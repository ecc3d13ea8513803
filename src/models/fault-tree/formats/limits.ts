import { formatCount } from "../../../core/format.ts";
import { LimitError } from "../../../core/runtime/errors.ts";

export const MAX_ELEMENTS = 200_000;
/** Words of Galileo, or values of JSON. It keeps a hostile file from filling the memory before its elements are counted. */
export const MAX_WORDS = 3_000_000;

export function checkCount(count: number, limit: number, what: string): void {
  if (count <= limit) return;
  throw new LimitError("size", `size limit: a fault tree may have ${formatCount(limit)} ${what}; split the model`);
}
