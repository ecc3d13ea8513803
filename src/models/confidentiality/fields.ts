/** A whole state of a run, packed into 32-bit words. */
export type State = Int32Array;

export function isSameState(a: State, b: State): boolean {
  return a.every((word, i) => word === b[i]);
}

const NARROW_BITS = 30;
const WORD = 2 ** 32;

/** Where an integer of the range `low..high` lies in a state. */
export class Field {
  readonly low: number;
  readonly high: number;
  private readonly word: number;
  private readonly shift: number;
  /** -1 for a wide field, which keeps the value itself in two words. A narrow one keeps its distance from `low`. */
  private readonly mask: number;

  constructor(low: number, high: number, word: number, shift: number, mask: number) {
    this.low = low;
    this.high = high;
    this.word = word;
    this.shift = shift;
    this.mask = mask;
  }

  /** `base` is where the state starts, in an array of many. */
  get(words: Int32Array, base = 0): number {
    const word = base + this.word;
    if (this.mask < 0) return words[word + 1] * WORD + (words[word] >>> 0);
    return ((words[word] >> this.shift) & this.mask) + this.low;
  }

  /** The value must be in range. */
  set(state: State, value: number): void {
    const { word, shift, mask } = this;
    if (mask >= 0) {
      state[word] = (state[word] & ~(mask << shift)) | ((value - this.low) << shift);
    } else {
      state[word] = value | 0;
      state[word + 1] = Math.floor(value / WORD);
    }
  }

  /** Sets all of the field's bits, to make a mask. */
  cover(mask: State): void {
    if (this.mask < 0) mask.fill(-1, this.word, this.word + 2);
    else mask[this.word] |= this.mask << this.shift;
  }

  /** Stores any value, wrapped into the range. */
  store(state: State, value: number): void {
    this.set(state, value >= this.low && value <= this.high ? value : wrap(value, this.low, this.high));
  }
}

function wrap(value: number, low: number, high: number): number {
  const size = high - low + 1;
  if (Number.isSafeInteger(value - low) && Number.isSafeInteger(size)) {
    const remainder = (value - low) % size;
    return low + (remainder < 0 ? remainder + size : remainder);
  }
  const exactSize = BigInt(high) - BigInt(low) + 1n;
  return Number(BigInt(low) + ((((BigInt(value) - BigInt(low)) % exactSize) + exactSize) % exactSize));
}

/** Hands out the bits of a state. No narrow field crosses from one word into the next. */
export class Layout {
  private bits: number;

  constructor(bits = 0) {
    this.bits = bits;
  }

  get width(): number {
    return Math.max(1, Math.ceil(this.bits / 32));
  }

  allocate(low: number, high: number): Field {
    if (low === high) return new Field(low, high, 0, 0, 0);
    const isWide = high - low >= 2 ** NARROW_BITS;
    const size = isWide ? 64 : 32 - Math.clz32(high - low);
    if ((this.bits % 32) + size > 32) this.bits = Math.ceil(this.bits / 32) * 32;
    const field = new Field(low, high, this.bits >> 5, this.bits % 32, isWide ? -1 : (1 << size) - 1);
    this.bits += size;
    return field;
  }

  /** A layout that goes on from here. Each scheduler puts its memory behind the same program. */
  fork(): Layout {
    return new Layout(this.bits);
  }
}
