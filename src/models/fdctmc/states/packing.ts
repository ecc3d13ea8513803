import type { Variable } from "../model.ts";

/** Packs the variables into 32-bit words, each in as few bits as its range needs. */
export class Packing {
  readonly width: number;
  private readonly word: Int32Array;
  private readonly shift: Int32Array;
  private readonly mask: Int32Array;
  private readonly low: Int32Array;

  constructor(variables: readonly Variable[]) {
    this.low = Int32Array.from(variables, ({ low }) => low);
    [this.word, this.shift, this.mask] = [this.low.slice(), this.low.slice(), this.low.slice()];
    let [word, used] = [0, 0];
    for (const [i, { low, high }] of variables.entries()) {
      const bits = 32 - Math.clz32(high - low);
      if (used + bits > 32) [word, used] = [word + 1, 0];
      [this.word[i], this.shift[i], this.mask[i]] = [word, used, 2 ** bits - 1];
      used += bits;
    }
    this.width = word + 1;
  }

  fieldOf(variable: number): { word: number; shift: number; mask: number; low: number } {
    return {
      word: this.word[variable],
      shift: this.shift[variable],
      mask: this.mask[variable],
      low: this.low[variable],
    };
  }

  pack(values: Int32Array, words: Int32Array): void {
    const { word, shift, low } = this;
    for (let i = 0; i < words.length; i++) words[i] = 0;
    for (let i = 0; i < values.length; i++) words[word[i]] |= (values[i] - low[i]) << shift[i];
  }

  unpack(words: Int32Array, state: number, values: Int32Array): void {
    const { word, shift, mask, low } = this;
    const base = state * this.width;
    for (let i = 0; i < values.length; i++) values[i] = ((words[base + word[i]] >>> shift[i]) & mask[i]) + low[i];
  }
}
