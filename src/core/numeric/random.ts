/** A seeded source of random numbers (xoshiro128**). One seed and stream give the same numbers on every host. */
export class Random {
  private readonly state = new Int32Array(4);
  private spare = Number.NaN;

  constructor(seed: number, stream = 0) {
    const words = [seed | 0, (seed / 2 ** 32) | 0, stream | 0];
    for (let i = 0; i < 4; i++) {
      this.state[i] = words.reduce((hash, word) => scramble(hash ^ word), Math.imul(i + 1, 0x9e3779b9));
    }
  }

  /** Uniform in [0, 1), with 53 random bits. */
  next(): number {
    return ((this.nextWord() >>> 5) * 2 ** 26 + (this.nextWord() >>> 6)) / 2 ** 53;
  }

  /** Uniform in 0..bound-1. */
  below(bound: number): number {
    return Math.floor(this.next() * bound);
  }

  chance(probability: number): boolean {
    return this.next() < probability;
  }

  pick<T>(items: readonly T[]): T {
    return items[this.below(items.length)];
  }

  exponential(rate: number): number {
    return -Math.log1p(-this.next()) / rate;
  }

  /** Standard normal, by Marsaglia's polar method, which gives two at a time. */
  normal(): number {
    const { spare } = this;
    this.spare = Number.NaN;
    if (!Number.isNaN(spare)) return spare;
    for (;;) {
      const x = (this.nextWord() + 0.5) / 2 ** 31;
      const y = (this.nextWord() + 0.5) / 2 ** 31;
      const square = x * x + y * y;
      if (square >= 1) continue;
      const scale = Math.sqrt((-2 * Math.log(square)) / square);
      this.spare = y * scale;
      return x * scale;
    }
  }

  private nextWord(): number {
    const s = this.state;
    const result = Math.imul(rotate(Math.imul(s[1], 5), 7), 9);
    const shifted = s[1] << 9;
    s[2] ^= s[0];
    s[3] ^= s[1];
    s[1] ^= s[2];
    s[0] ^= s[3];
    s[2] ^= shifted;
    s[3] = rotate(s[3], 11);
    return result;
  }
}

function rotate(word: number, bits: number): number {
  return (word << bits) | (word >>> (32 - bits));
}

function scramble(word: number): number {
  const first = Math.imul(word ^ (word >>> 16), 0x85ebca6b);
  const second = Math.imul(first ^ (first >>> 13), 0xc2b2ae35);
  return second ^ (second >>> 16);
}
