// Packed states, for both semantics. JavaScript takes the count of a shift modulo 32, so nothing here masks one:
// `node << 1` is the place of a status within its word, `field >> 5` that of a field, and `1 << field` is 2^length.

export const UP = 0;
export const FAILED = 1;
/** It will never fail: it is failsafe, inhibited or forgotten. */
export const SAFE = 2;

/** The status of node `i` is in bits `2i` and `2i + 1`, so 16 fill a word. The layout's fields come after those. */
export type State = Int32Array;

/**
 * A run of bits within one word: 32 times its offset in the state, plus its length. So bits 0 to 4 are the length, 5 to 9
 * the place in the word, and the rest the word. The field 0 has an empty mask: it reads 0, and a write does nothing.
 */
export type Field = number;

export function statusOf(state: State, node: number): number {
  return (state[node >> 4] >>> (node << 1)) & 3;
}

export function setStatus(state: State, node: number, status: number): void {
  state[node >> 4] = (state[node >> 4] & ~(3 << (node << 1))) | (status << (node << 1));
}

/** Two bits at the offset `2 * node`. */
export function statusField(node: number): Field {
  return 64 * node + 2;
}

/** One field for two, if the second follows the first within a word; or else 0. Below 31 bits, values stay positive. */
export function joined(first: Field, second: Field): Field {
  const length = (first & 31) + (second & 31);
  const follows = second >> 5 === (first >> 5) + (first & 31) && second >> 10 === first >> 10;
  return first !== 0 && follows && length < 31 ? (first & ~31) + length : 0;
}

export function read(state: State, field: Field): number {
  return (state[field >> 10] >>> (field >> 5)) & ((1 << field) - 1);
}

export function write(state: State, field: Field, value: number): void {
  const mask = ((1 << field) - 1) << (field >> 5);
  state[field >> 10] = (state[field >> 10] & ~mask) | ((value << (field >> 5)) & mask);
}

/** Faster than `set` for the few words of a state. */
export function copyState(from: State, to: State): void {
  for (let word = 0; word < to.length; word++) to[word] = from[word];
}

/** Hands out the fields that follow the statuses of so many nodes, each wide enough for the values up to `largest`. */
export function fieldsAfter(nodes: number): { allocate(largest: number): Field; width(): number } {
  let offset = 2 * nodes;
  return {
    allocate(largest: number): Field {
      const length = 32 - Math.clz32(largest);
      if (length === 0) return 0;
      // A field that would straddle two words starts the next one, since `read` and `write` touch one word only.
      if ((offset & 31) + length > 32) offset = (offset + 31) & ~31;
      offset += length;
      return 32 * (offset - length) + length;
    },
    width: () => Math.max(1, (offset + 31) >> 5),
  };
}
