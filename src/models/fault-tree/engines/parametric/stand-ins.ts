import {
  type FunctionField,
  ONE_FUNCTION,
  type RationalFunction,
  ZERO_FUNCTION,
} from "../../../../core/algebra/function-field.ts";
import { InputError } from "../../../../core/runtime/errors.ts";
import type { BasicEvent, FaultTree, Lifetime, Matrix, Semantics, TreeElement } from "../../model/tree.ts";
import type { SymbolicTree } from "./symbolic-tree.ts";

/** A rate or a probability of the tree that depends on a parameter. */
export interface Quantity {
  readonly kind: "rate" | "probability";
  readonly value: RationalFunction;
  readonly element: TreeElement<unknown>;
}

/** The stand-in of the n-th probability is n times this, which keeps it and its complement exact and apart. */
const PROBABILITY_STEP = 2 ** -30;

/**
 * Lets the numeric explorers build a parametric chain. Each distinct rate or probability gets a number of its own, from
 * which the weight of an edge is read back. Stand-ins are equal, 0 or 1 just where the functions are, so the tree keeps
 * its shape and its symmetries.
 */
export class StandIns {
  readonly tree: FaultTree<number>;
  readonly quantities: Quantity[] = [];
  private readonly functions: RationalFunction[] = [ZERO_FUNCTION];
  private readonly numbers = new Map<string, number>();
  private readonly sides = new Map<number, RationalFunction>([[1, ONE_FUNCTION]]);
  private readonly field: FunctionField;
  private readonly defaultDormancy: RationalFunction;

  constructor(tree: SymbolicTree, semantics: Semantics, field: FunctionField) {
    this.field = field;
    this.defaultDormancy = semantics === "storm" ? ONE_FUNCTION : ZERO_FUNCTION;
    this.tree = { top: tree.top, parameters: [], elements: tree.elements.map((element) => this.convert(element)) };
  }

  rateOf(weight: number): RationalFunction {
    return this.functions[Math.round(weight)];
  }

  probabilityOf(weight: number): RationalFunction {
    const side = this.sides.get(weight);
    if (!side) throw new Error(`${weight} stands for no probability`);
    return side;
  }

  private convert(element: TreeElement<RationalFunction>): TreeElement<number> {
    if (element.role === "gate") return element;
    if (element.role === "link") {
      const { role, kind, name, range, inputs, probability } = element;
      return { role, kind, name, range, inputs, probability: probability && this.probability(probability, element) };
    }
    const repair = element.repair && this.rate(element.repair, element);
    const { dormancy, noticedAfter, cost, restoration, ...plain } = element;
    return { ...plain, repair: repair || undefined, ...this.aging(element) };
  }

  private aging(event: BasicEvent<RationalFunction>): { lifetime: Lifetime<number>; dormancy?: number } {
    const { dormancy = this.defaultDormancy } = event;
    const lifetime = this.plainest(event);
    if (lifetime.kind === "probability") {
      return { lifetime: { ...lifetime, probability: this.probability(lifetime.probability, event) } };
    }
    if (lifetime.kind === "exponential" || lifetime.kind === "erlang") {
      const rate = this.rate(lifetime.rate, event);
      const dormantRate = this.rate(this.field.multiply(lifetime.rate, dormancy), event);
      return { lifetime: { ...lifetime, rate }, dormancy: rate && dormantRate / rate };
    }
    if (lifetime.kind !== "phase-type") {
      throw new InputError(`the ${lifetime.kind} lifetime of "${event.name}" allows no rational function`, event.range);
    }
    const dormant = lifetime.dormant ?? {
      generator: lifetime.generator.map((row) => row.map((entry) => this.field.multiply(entry, dormancy))),
      phaseMap: lifetime.generator.map((_, phase) => phase),
    };
    const generator = this.generator(lifetime.generator, event);
    return {
      lifetime: {
        ...lifetime,
        generator,
        dormant: { ...dormant, generator: this.generator(dormant.generator, event) },
      },
    };
  }

  private plainest({ lifetime }: BasicEvent<RationalFunction>): Lifetime<RationalFunction> {
    if (lifetime.kind === "formula" && lifetime.formula.kind === "value") {
      return { kind: "probability", probability: lifetime.formula.value };
    }
    if (lifetime.kind !== "weibull" || !this.field.equal(lifetime.shape, ONE_FUNCTION)) return lifetime;
    return { kind: "exponential", rate: this.field.divide(ONE_FUNCTION, lifetime.scale) };
  }

  private generator(generator: Matrix<RationalFunction>, event: TreeElement<unknown>): Matrix<number> {
    return generator.map((row, phase) => {
      const onward = row.map((entry, to) => (to > phase ? this.rate(entry, event) : 0));
      const exit = this.rate(this.field.subtract(ZERO_FUNCTION, this.field.sum(row)), event);
      return onward.with(phase, -onward.reduce((sum, rate) => sum + rate, exit));
    });
  }

  private rate(value: RationalFunction, element: TreeElement<unknown>): number {
    return value.numerator === 0n ? 0 : this.numberOf({ kind: "rate", value, element });
  }

  private probability(value: RationalFunction, element: TreeElement<unknown>): number {
    const complement = this.field.subtract(ONE_FUNCTION, value);
    if (value.numerator === 0n || complement.numerator === 0n) return value.numerator === 0n ? 0 : 1;
    const standIn = this.numberOf({ kind: "probability", value, element }) * PROBABILITY_STEP;
    this.sides.set(standIn, value).set(1 - standIn, complement);
    return standIn;
  }

  private numberOf(quantity: Quantity): number {
    const { kind, value } = quantity;
    const key = kind + this.field.keyOf(value);
    const known = this.numbers.get(key);
    if (known !== undefined) return known;
    if (typeof value.numerator !== "bigint" || value.factors.size > 0) this.quantities.push(quantity);
    this.numbers.set(key, this.functions.length);
    return this.functions.push(value) - 1;
  }
}
