import { type Bdd, type BddManager, FALSE, not, TRUE } from "../../../core/bdd/manager.ts";

/** A whole number in each state, as its bits from the lowest up. A degree has precision + 1 bits, and is at most 1. */
export type Vector = readonly Bdd[];

function bitsOf(value: number, width = value.toString(2).length): Vector {
  return Array.from({ length: width }, (_, i) => (Math.floor(value / 2 ** i) % 2 === 1 ? TRUE : FALSE));
}

export function sameVector(a: Vector, b: Vector): boolean {
  return a.every((bit, i) => bit === b[i]);
}

/** The operators on degrees, as circuits over vectors of BDDs (Ebrahimi, Sotudeh and Movaghar). */
export class Circuits {
  private readonly bdd: BddManager;
  /** The index of the bit that stands for the degree 1. */
  private readonly top: number;

  constructor(bdd: BddManager, precision: number) {
    this.bdd = bdd;
    this.top = precision;
  }

  constant(numerator: number): Vector {
    return bitsOf(numerator, this.top + 1);
  }

  /** 1 in the set and 0 outside. */
  crisp(set: Bdd): Vector {
    return this.constant(0).with(this.top, set);
  }

  /** Any code as a degree: one with a high bit set is read as 1. */
  saturate(bits: Vector): Vector {
    const isOne = bits.slice(this.top).reduce((any, bit) => this.bdd.or(any, bit), FALSE);
    return this.constant(0).map((_, i) => (i === this.top ? isOne : this.bdd.and(bits[i] ?? FALSE, not(isOne))));
  }

  /** `a` in the set and 0 outside. */
  within(a: Vector, set: Bdd): Vector {
    return a.map((bit) => this.bdd.and(bit, set));
  }

  not(a: Vector): Vector {
    return this.isCrisp(a) ? this.crisp(not(a[this.top])) : this.difference(this.crisp(TRUE), a).bits;
  }

  min(a: Vector, b: Vector): Vector {
    if (this.isCrisp(a)) return this.within(b, a[this.top]);
    if (this.isCrisp(b)) return this.within(a, b[this.top]);
    return this.choose(this.less(a, b), a, b);
  }

  max(a: Vector, b: Vector): Vector {
    if (this.isCrisp(a)) return this.choose(a[this.top], this.crisp(TRUE), b);
    if (this.isCrisp(b)) return this.choose(b[this.top], this.crisp(TRUE), a);
    return this.choose(this.less(a, b), b, a);
  }

  choose(condition: Bdd, a: Vector, b: Vector): Vector {
    return a.map((bit, i) => this.bdd.ite(condition, bit, b[i]));
  }

  less(a: Vector, b: Vector): Bdd {
    const { bdd } = this;
    return a.reduce((isLess, bit, i) => bdd.ite(bdd.xor(bit, b[i]), b[i], isLess), FALSE);
  }

  equal(a: Vector, b: Vector): Bdd {
    const { bdd } = this;
    return a.reduce((isEqual, bit, i) => bdd.and(isEqual, not(bdd.xor(bit, b[i]))), TRUE);
  }

  /** The cut of `a` at a level. */
  atLeast(a: Vector, level: number): Bdd {
    const { bdd } = this;
    return a.reduce((below, bit, i) => ((level >> i) & 1 ? bdd.and(bit, below) : bdd.or(bit, below)), TRUE);
  }

  add(a: Vector, b: Vector): Vector {
    return this.saturate(this.sum(a, b));
  }

  subtract(a: Vector, b: Vector): Vector {
    const { bits, isNegative } = this.difference(a, b);
    return this.within(bits, not(isNegative));
  }

  scale(a: Vector, numerator: number, denominator: number): Vector {
    let product: Vector = [];
    for (const [shift, bit] of bitsOf(numerator).entries()) {
      if (bit === TRUE) product = this.sum(product, [...new Array(shift).fill(FALSE), ...a]);
    }
    return this.saturate(this.divide(product, denominator).quotient);
  }

  roundDown(a: Vector, grain: number): Vector {
    return this.difference(a, this.divide(a, grain).remainder).bits;
  }

  /** The highest value of `a` over all values of the cube's variables, found from the top bit down. */
  maximize(a: Vector, cube: Bdd): Vector {
    const { bdd } = this;
    const result = [...a];
    let leaders = TRUE;
    for (let i = this.top; i >= 0; i--) {
      result[i] = bdd.andExists(leaders, a[i], cube);
      if (a.slice(0, i).some((bit) => bit !== FALSE)) leaders = bdd.and(leaders, bdd.or(a[i], not(result[i])));
    }
    return result;
  }

  /** The highest value of `a` in the set. */
  highest(a: Vector, set: Bdd): number {
    let [leaders, value] = [set, 0];
    for (let i = this.top; i >= 0; i--) {
      const withBit = this.bdd.and(leaders, a[i]);
      if (withBit !== FALSE) [leaders, value] = [withBit, value + 2 ** i];
    }
    return value;
  }

  private isCrisp(a: Vector): boolean {
    return a.every((bit, i) => i === this.top || bit === FALSE);
  }

  private sum(a: Vector, b: Vector): Vector {
    const { bdd } = this;
    const bits: Bdd[] = [];
    let carry = FALSE;
    for (let i = 0; i < Math.max(a.length, b.length); i++) {
      const differs = bdd.xor(a[i] ?? FALSE, b[i] ?? FALSE);
      bits.push(bdd.xor(differs, carry));
      carry = bdd.ite(differs, carry, a[i] ?? FALSE);
    }
    return carry === FALSE ? bits : [...bits, carry];
  }

  /** `b` may be shorter than `a`. */
  private difference(a: Vector, b: Vector): { bits: Vector; isNegative: Bdd } {
    const { bdd } = this;
    let borrow = FALSE;
    const bits = a.map((bit, i) => {
      const differs = bdd.xor(bit, b[i] ?? FALSE);
      const result = bdd.xor(differs, borrow);
      borrow = bdd.ite(differs, not(bit), borrow);
      return result;
    });
    return { bits, isNegative: borrow };
  }

  /** Long division by a constant. The factors of 2 in the divisor only move bits. */
  private divide(a: Vector, divisor: number): { quotient: Vector; remainder: Vector } {
    const shift = Math.log2(divisor & -divisor);
    const odd = bitsOf(divisor >> shift);
    const quotient: Bdd[] = [];
    let rest: Vector = odd.map(() => FALSE);
    for (const bit of a.slice(shift).reverse()) {
      const extended = [bit, ...rest];
      const { bits, isNegative } = this.difference(extended, odd);
      quotient.unshift(not(isNegative));
      rest = this.choose(isNegative, extended.slice(0, odd.length), bits);
    }
    return { quotient, remainder: [...a.slice(0, shift), ...rest] };
  }
}
