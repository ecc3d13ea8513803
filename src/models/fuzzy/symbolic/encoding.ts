import { type Bdd, BddManager, FALSE, isConstant, not, TRUE } from "../../../core/bdd/manager.ts";
import type { Context } from "../../../core/runtime/context.ts";
import type { FuzzyModel, State } from "../model.ts";
import { Circuits, type Vector } from "./circuits.ts";
import type { Order } from "./order.ts";
import type { Roles } from "./roles.ts";

/** Each variable of the current state is even, and is followed by its copy for the next state. */
export const CURRENT = 0;
export const NEXT = 1;
export type Copy = typeof CURRENT | typeof NEXT;

/**
 * States as values of BDD variables. An attribute whose top bit is set is 1 whatever its other bits say. Everything
 * reads attributes through `attribute`, so no diagram tells such codes apart, and none has to exclude them.
 */
export class Encoding {
  readonly bdd: BddManager;
  readonly circuits: Circuits;
  /** For each entry of a state, its current variables from the lowest bit up. */
  readonly variablesOf: readonly (readonly number[])[];
  /** For each pair of variables, the entry of the state and the bit of it that they hold. */
  private readonly bits: { readonly entry: number; readonly bit: number }[] = [];
  private readonly precision: number;

  constructor(model: FuzzyModel, roles: Roles, order: Order, context: Context) {
    const { precision } = model;
    const variablesOf: number[][] = Array.from({ length: 1 + order.flat().length }, () => []);
    const allocate = (entry: number, bit: number): void => {
      variablesOf[entry].unshift(2 * this.bits.length);
      this.bits.push({ entry, bit });
    };
    for (let bit = Math.ceil(Math.log2(model.locations.length)) - 1; bit >= 0; bit--) allocate(0, bit);
    for (const group of order) {
      for (let bit = precision; bit >= 0; bit--) {
        for (const attribute of group)
          if (bit === precision || !roles.crisp.has(attribute)) allocate(1 + attribute, bit);
      }
    }
    this.variablesOf = variablesOf;
    this.precision = precision;
    this.bdd = new BddManager(2 * this.bits.length, context);
    this.circuits = new Circuits(this.bdd, precision);
  }

  /** The variables of some entries of a state. */
  variables(entries: readonly number[], copy: Copy): number[] {
    return entries.flatMap((entry) => this.variablesOf[entry].map((variable) => variable + copy));
  }

  at(location: number, copy: Copy): Bdd {
    const { bdd } = this;
    return this.variables([0], copy).reduce(
      (set, variable, bit) =>
        bdd.and(set, (location >> bit) & 1 ? bdd.variable(variable) : not(bdd.variable(variable))),
      TRUE,
    );
  }

  attribute(attribute: number, copy: Copy): Vector {
    const bits = this.variables([1 + attribute], copy).map((variable) => this.bdd.variable(variable));
    return bits.length === 1 ? this.circuits.crisp(bits[0]) : this.circuits.saturate(bits);
  }

  /** The states in which the attribute has the value. */
  hasValue(attribute: number, numerator: number): Bdd {
    return this.circuits.equal(this.attribute(attribute, CURRENT), this.circuits.constant(numerator));
  }

  only(state: State): Bdd {
    const { bdd, precision } = this;
    return this.bits.reduceRight((below, { entry, bit }, pair) => {
      if (entry > 0 && bit < precision && state[entry] === 2 ** precision) return below;
      const variable = bdd.variable(2 * pair);
      return bdd.and((state[entry] >> bit) & 1 ? variable : not(variable), below);
    }, TRUE);
  }

  contains(set: Bdd, state: State): boolean {
    const { bdd } = this;
    let rest = set;
    while (!isConstant(rest)) {
      const { entry, bit } = this.bits[bdd.variableOf(rest) >> 1];
      rest = (state[entry] >> bit) & 1 ? bdd.high(rest) : bdd.low(rest);
    }
    return rest === TRUE;
  }

  /** Some state in a set that is not empty. */
  pick(set: Bdd): State {
    const { bdd } = this;
    const state = new Int32Array(this.variablesOf.length);
    for (let rest = set; !isConstant(rest); ) {
      const { entry, bit } = this.bits[bdd.variableOf(rest) >> 1];
      const isSet = bdd.low(rest) === FALSE;
      if (isSet) state[entry] |= 1 << bit;
      rest = isSet ? bdd.high(rest) : bdd.low(rest);
    }
    return state.map((value, entry) => (entry === 0 ? value : Math.min(value, 2 ** this.precision)));
  }
}
