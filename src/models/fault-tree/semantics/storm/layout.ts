import { type Cause, type Net, NONE } from "./net.ts";

export const UP = 0;
export const FAILED = 1;
/** It will never fail: it is failsafe, inhibited or forgotten. */
export const SAFE = 2;

/** A packed state. The status of node `i` is in bits `2i` and `2i + 1`, and the layout's fields come after those. */
export type State = Int32Array;

/** A run of bits within one word: 32 times its offset, plus its length. 0 has no bits, and always reads 0. */
export type Field = number;

export interface Dependency extends Cause {
  readonly dependent: number;
  /** Set once its coin has come up "no". */
  readonly spent: Field;
}

export interface Layout {
  /** In words. */
  readonly width: number;
  /** An event's phase; or the place of the input that a spare gate uses, which is past the last once it is forgotten. */
  readonly detail: Int32Array;
  /** For the root of each module: whether the module is active. */
  readonly active: Int32Array;
  readonly dependencies: readonly Dependency[];
  readonly dependenciesOn: readonly (readonly Dependency[])[];
  /** In a state that a choice leads to: 1 more than the index of the dependency whose coin is about to be tossed. */
  readonly tossing: Field;
}

export function statusOf(state: State, node: number): number {
  return (state[node >> 4] >>> (node << 1)) & 3;
}

export function setStatus(state: State, node: number, status: number): void {
  state[node >> 4] = (state[node >> 4] & ~(3 << (node << 1))) | (status << (node << 1));
}

export function statusField(node: number): Field {
  return 64 * node + 2;
}

/** One field for two, if the second follows the first within a word; or else 0. */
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

export function layOut(net: Net): Layout {
  let offset = 2 * net.length;

  function allocate(largest: number): Field {
    const length = 32 - Math.clz32(largest);
    if (length === 0) return 0;
    if ((offset & 31) + length > 32) offset = (offset + 31) & ~31;
    offset += length;
    return 32 * (offset - length) + length;
  }

  const detail = new Int32Array(net.length);
  const active = new Int32Array(net.length);
  const dependenciesOn = net.map(({ kind, inputs, aging, module, causes }, dependent) => {
    detail[dependent] = allocate(
      kind === "spare" ? inputs.length : Math.max(aging.active.length, aging.dormant.length) - 1,
    );
    if (module !== NONE) active[module] ||= allocate(1);
    return causes.map(({ trigger, probability, element }) => {
      return { trigger, probability, element, dependent, spent: allocate(probability < 1 ? 1 : 0) };
    });
  });
  const dependencies = dependenciesOn.flat();
  const tossing = allocate(dependencies.some(({ spent }) => spent !== 0) ? dependencies.length : 0);
  return { width: Math.max(1, (offset + 31) >> 5), detail, active, dependencies, dependenciesOn, tossing };
}
