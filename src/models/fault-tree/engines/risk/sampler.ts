import type { Random } from "../../../../core/numeric/random.ts";
import { InputError } from "../../../../core/runtime/errors.ts";
import { DEVIATES } from "../../model/deviates.ts";
import {
  type Argument,
  chosenOperand,
  evaluateFormula,
  flawInCall,
  isChoice,
  OPERATORS,
  signatureOf,
} from "../../model/formula.ts";
import { DOMAINS, entriesOf, type Key } from "../../model/keys.ts";
import type { Call, Expression, FaultTree, Named, ProbabilityFormula, TreeElement, Value } from "../../model/tree.ts";
import { bindParameters, type Constants, plainest, readConstants } from "../../model/values/bind.ts";
import { defaultOf } from "../../model/values/defaults.ts";
import { type Bindings, evaluate, partsOf } from "../../model/values/evaluate.ts";
import { mapElementValues, mapFormula, valuesOf } from "../../model/values/map-values.ts";
import { flawInFormula } from "../../model/values/ranges.ts";

/** What something comes to in the present sample. */
export type Reading<Result = number> = () => Result;

type Formula<V = Value> = ProbabilityFormula<V>;

const FOREVER = Number.POSITIVE_INFINITY;
/** These give a probability whenever their arguments are legal. */
const BOUNDED = ["exponential", "Weibull", "GLM", "periodic-test"];

/**
 * The values of a model under random deviates. Each value is compiled once, into a function that reads the present
 * sample; what no deviate touches stays its exact point value. Compile everything before the first `draw`.
 */
export class Sampler {
  /** The deviates, in the order in which they are drawn: inner ones first. */
  readonly names: string[] = [];
  /** By deviate, in the present sample. */
  readonly drawn: number[] = [];
  isClamped = false;
  private readonly model: FaultTree;
  private readonly constants?: Constants;
  private readonly bindings: Bindings;
  /** Without them nothing is sampled. They are where a formula of time is watched for leaving its range. */
  private readonly times?: readonly number[];
  private readonly steps: ((random: Random) => void)[] = [];
  private readonly readings = new Map<string, Reading>();
  private readonly uncertain = new Map<Expression, boolean>();

  constructor(model: FaultTree, constants: Constants | undefined, sampledAt?: readonly number[]) {
    this.model = model;
    this.constants = constants;
    this.bindings = readConstants(model, constants);
    this.times = sampledAt;
  }

  draw(random: Random): void {
    this.isClamped = false;
    for (const step of this.steps) step(random);
  }

  /** A tree that has the parameters of the model. */
  tree(tree: FaultTree): Reading<FaultTree<number>> {
    const point = bindParameters(tree, this.constants);
    const changing = tree.elements.flatMap((element, index) => {
      const read = this.element(element, point.elements[index]);
      return read ? [{ index, read }] : [];
    });
    return () => {
      const elements = point.elements.slice();
      for (const { index, read } of changing) elements[index] = read();
      return { ...point, elements };
    };
  }

  /** A rate or a probability is clamped to `most`. */
  value({ expression }: Value, owner: Named, most?: number): Reading {
    const read = this.compile(expression, owner);
    return most === undefined || !this.isUncertain(expression) ? read : () => this.clamp(read(), most, owner);
  }

  /** One that no element holds, so that nothing else has checked its point values. */
  expression(formula: Formula, owner: Named): Reading<Formula<number>> {
    const flaw = flawInFormula(formula, this.bindings);
    if (flaw) throw new InputError(`in <${owner.name}>, ${flaw}`, owner.range);
    return this.formula(formula, owner);
  }

  private formula(formula: Formula, owner: Named, most?: number): Reading<Formula<number>> {
    if (!this.varies(formula)) {
      const point = mapFormula(formula, (value) => this.value(value, owner)());
      return () => point;
    }
    if (formula.kind !== "call") {
      const read = this.value((formula as { value: Value }).value, owner, most);
      return () => ({ kind: "value", value: read() });
    }
    const { operator, name } = formula;
    const limits = limitsOf(operator, formula.operands.length);
    const reads = formula.operands.map((operand, place) => this.formula(operand, owner, limits[place]));
    const seed = DEVIATES.has(operator) ? this.slot(`seed ${name}`, (random) => random.below(2 ** 31)) : undefined;
    return () => {
      const operands = reads.map((read) => read());
      const known = operands.map((operand) => (operand.kind === "value" ? operand.value : undefined));
      this.check(operator, known, owner);
      const call: Formula<number> = { kind: "call", operator, operands, seed: seed?.() };
      if (most === undefined || BOUNDED.includes(operator)) return call;
      for (const time of this.times ?? []) this.clamp(evaluateFormula(call, time), most, owner);
      return { kind: "call", operator: "clamp", operands: [call, { kind: "value", value: most }] };
    };
  }

  private element(element: TreeElement, point: TreeElement<number>): Reading<TreeElement<number>> | undefined {
    if (element.role === "event" && point.role === "event" && element.lifetime.kind === "formula") {
      if (!this.varies(element.lifetime.formula)) return undefined;
      const read = this.formula(element.lifetime.formula, element, 1);
      return () => ({ ...point, lifetime: { kind: "formula", formula: read() } });
    }
    const values = valuesOf(element);
    if (!values.some(({ expression }) => this.isUncertain(expression))) return undefined;
    const keys = new Map(entriesOf(element).map(([key, value]) => [value, key]));
    const reads = mapElementValues(element, (value) => this.keyed(value, keys.get(value), element));
    if (
      reads.role === "event" &&
      point.role === "event" &&
      reads.lifetime.kind === "probability" &&
      values.length === 1
    ) {
      // Large static models consist of these, and copying each field takes as long as evaluating their diagram.
      const [{ probability }, { name }] = [reads.lifetime, point];
      return () => ({ role: "event", name, lifetime: { kind: "probability", probability: probability() } });
    }
    return () => plainest(mapElementValues(reads, (read) => read()));
  }

  private keyed(value: Value, key: Key | undefined, owner: Named): Reading {
    const { domain = "any number", title = "" } = key ?? {};
    if (domain === "between 0 and 1") return this.value(value, owner, 1);
    if (domain === "0 or more" && title.endsWith("rate")) return this.value(value, owner, FOREVER);
    const read = this.value(value, owner);
    return () => {
      const number = read();
      if (Number.isFinite(number) && (domain === "count" || DOMAINS[domain](number))) return number;
      return refuse(owner, `has the ${title || "value"} ${number}, which must be ${domain}`);
    };
  }

  private clamp(number: number, most: number, owner: Named): number {
    if (number >= 0 && number <= most && number < FOREVER) return number;
    if (!Number.isFinite(number)) refuse(owner, `has the value ${number}`);
    this.isClamped = true;
    return number < 0 ? 0 : most;
  }

  private check(operator: string, operands: readonly (number | undefined)[], owner: Named): void {
    const flaw = flawInCall(operator, operands);
    if (flaw) refuse(owner, `has <${operator}> with ${flaw}`);
  }

  private varies(formula: Formula): boolean {
    if (formula.kind !== "call") return formula.kind === "value" && this.isUncertain(formula.value.expression);
    return (
      (this.times !== undefined && DEVIATES.has(formula.operator)) || formula.operands.some((one) => this.varies(one))
    );
  }

  private definitionOf(name: string): Expression | undefined {
    return this.bindings.pinned?.has(name) ? undefined : defaultOf(this.model, name)?.expression;
  }

  isUncertain(expression: Expression): boolean {
    if (expression.kind === "number" || !this.times) return false;
    let known = this.uncertain.get(expression);
    if (known === undefined) {
      known =
        (expression.kind === "call" && DEVIATES.has(expression.operator)) ||
        this.partsOf(expression).some((part) => this.isUncertain(part));
      this.uncertain.set(expression, known);
    }
    return known;
  }

  private partsOf(expression: Expression): readonly Expression[] {
    return expression.kind === "parameter" ? [this.definitionOf(expression.name) ?? []].flat() : partsOf(expression);
  }

  /** Something that is worked out once in each sample, whoever reads it. */
  private slot(key: string, work: (random: Random) => number): Reading {
    let read = this.readings.get(key);
    if (read) return read;
    // A typed cell, since a captured variable would box each number.
    const present = new Float64Array(1);
    this.steps.push((random) => {
      present[0] = work(random);
    });
    read = (): number => present[0];
    this.readings.set(key, read);
    return read;
  }

  private compile(expression: Expression, owner: Named): Reading {
    if (expression.kind === "number" || !this.isUncertain(expression)) {
      // Not before it is read, since what a condition guards may be illegal.
      let point: number | undefined;
      return () => {
        point ??=
          evaluate({ text: "", expression }, this.bindings) ?? refuse(owner, "needs a parameter that has no value");
        return point;
      };
    }
    if (expression.kind === "call") return this.call(expression, owner);
    const key = expression.kind === "parameter" ? `parameter ${expression.name}` : undefined;
    const known = key && this.readings.get(key);
    if (known) return known;
    const within = expression.kind === "parameter" ? { name: expression.name } : owner;
    const [first, second] = this.partsOf(expression).map((part) => this.compile(part, within));
    switch (expression.kind) {
      case "parameter":
        return this.slot(key as string, first);
      case "negate":
        return () => -first();
      case "power":
        return () => first() ** expression.exponent;
      case "+":
        return () => first() + second();
      case "-":
        return () => first() - second();
      case "*":
        return () => first() * second();
      case "/":
        return () => first() / second();
    }
  }

  private call({ operator, operands, name: given }: Call<Expression>, owner: Named): Reading {
    const [deviate, name] = [DEVIATES.get(operator), given ?? owner.name];
    const known = deviate && this.readings.get(`deviate ${name}`);
    if (known) return known;
    const limits = limitsOf(operator, operands.length);
    const reads = operands.map((expression, place) => this.value({ text: "", expression }, owner, limits[place]));
    if (isChoice(operator)) return () => reads[chosenOperand(reads.length, (place) => reads[place]() !== 0)]();
    const checked = (): number[] => {
      const numbers = reads.map((read) => read());
      this.check(operator, numbers, owner);
      return numbers;
    };
    const { apply } = OPERATORS.get(operator) as { apply: (operands: readonly number[]) => number };
    if (!deviate) return () => apply(checked());
    const fixed = operands.some((operand) => this.isUncertain(operand)) ? undefined : checked();
    const place = this.names.push(name) - 1;
    return this.slot(`deviate ${name}`, (random) => {
      this.drawn[place] = deviate.draw(fixed ?? checked(), random);
      return this.drawn[place];
    });
  }
}

/** By argument, the most that it may be, for those that are clamped. */
function limitsOf(operator: string, count: number): (number | undefined)[] {
  const most = (kind: Argument | undefined): number | undefined =>
    kind === "probability" ? 1 : kind === "rate" ? FOREVER : undefined;
  return signatureOf(operator, count).map(most);
}

function refuse({ name, range }: Named, cause: string): never {
  throw new InputError(`"${name}" ${cause}`, range);
}
