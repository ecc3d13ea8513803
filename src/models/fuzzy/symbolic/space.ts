import { type Bdd, FALSE, TRUE } from "../../../core/bdd/manager.ts";
import type { Context } from "../../../core/runtime/context.ts";
import { type FuzzyModel, labelOf, storedAttributes } from "../model.ts";
import { subterms, type Term } from "../terms.ts";
import type { Vector } from "./circuits.ts";
import { CURRENT, Encoding } from "./encoding.ts";
import type { Order } from "./order.ts";
import type { Roles } from "./roles.ts";

type Roots = () => Iterable<Bdd>;

/**
 * A model's states under one variable order, the vectors of its terms, and the roots for garbage collection.
 * Collection happens only in `tidy`, which every image calls: a diagram that is needed after an image must be held.
 */
export class Space extends Encoding {
  readonly model: FuzzyModel;
  readonly roles: Roles;
  readonly context: Context;
  /** The images taken so far. */
  images = 0;
  private readonly vectors = new Map<Term, Vector>();
  private readonly holders: Roots[] = [() => [...this.vectors.values()].flat()];
  private readonly scopes: Roots[] = [];

  constructor(model: FuzzyModel, roles: Roles, order: Order, context: Context) {
    super(model, roles, order, context);
    this.model = model;
    this.roles = roles;
    this.context = context;
  }

  /** Protects these diagrams from now on. */
  hold(roots: Roots): void {
    this.holders.push(roots);
  }

  /** Protects these diagrams during the work. */
  holding<Result>(roots: Roots, work: () => Result): Result {
    this.scopes.push(roots);
    try {
      return work();
    } finally {
      this.scopes.pop();
    }
  }

  tidy(...alsoNeeded: Bdd[]): void {
    this.bdd.collectIfCrowded(() => this.roots().concat(alsoNeeded));
  }

  /** Sifts, with each variable next to its copy. Like `tidy`, it keeps only what is held. */
  reorder(effort: number): void {
    this.bdd.reorder(this.roots(), { groupSize: 2, effort });
  }

  countImage(): void {
    this.context.progress({ phase: "Computing images", done: ++this.images });
  }

  /** `temporal` gives the vector of an EX, EU or EG. When it is called, those of the operands are known. */
  vector(term: Term, temporal?: (term: Term) => Vector): Vector {
    const isKnown = (entry: Term): boolean => this.vectors.has(entry);
    for (const next of isKnown(term) ? [] : subterms([term], isKnown)) {
      if (!isKnown(next)) this.vectors.set(next, this.build(next) ?? (temporal as (term: Term) => Vector)(next));
    }
    return this.vectors.get(term) as Vector;
  }

  /** The states in which those of the attributes that have a declared start have it. */
  started(isIncluded: (attribute: number) => boolean): Bdd {
    return storedAttributes(this.model).reduceRight(
      (set, { start }, i) => (start !== undefined && isIncluded(i) ? this.bdd.and(set, this.hasValue(i, start)) : set),
      TRUE,
    );
  }

  private roots(): Bdd[] {
    return [...this.holders, ...this.scopes].flatMap((roots) => [...roots()]);
  }

  private build(term: Term): Vector | undefined {
    const { circuits } = this;
    const [a, b, c] = term.operands.map((operand) => this.vectors.get(operand) as Vector);
    switch (term.operator) {
      case "constant":
        return circuits.constant(term.value);
      case "attribute":
        return this.attribute(term.value, CURRENT);
      case "label":
        return this.byLocation(
          this.model.locations.map((_, at) => [at, circuits.constant(labelOf(this.model, at, term.value))]),
        );
      case "at":
        return circuits.crisp(this.at(term.value, CURRENT));
      case "initial": {
        const guards = this.byLocation(
          this.model.initials.map(({ location, guard }) => [location, this.vector(guard)]),
        );
        return circuits.within(
          guards,
          this.started(() => true),
        );
      }
      case "not":
        return circuits.not(a);
      case "and":
        return circuits.min(a, b);
      case "or":
        return circuits.max(a, b);
      case "if":
        return circuits.max(circuits.min(a, b), circuits.min(circuits.not(a), c));
      case "add":
        return circuits.add(a, b);
      case "subtract":
        return circuits.subtract(a, b);
      case "less":
        return circuits.crisp(circuits.less(a, b));
      case "equal":
        return circuits.crisp(circuits.equal(a, b));
      case "scale":
        return circuits.scale(a, term.value, term.divisor);
      case "sat":
        return circuits.roundDown(a, term.value);
      case "notAU":
        return a;
      default:
        return undefined;
    }
  }

  private byLocation(cases: readonly (readonly [location: number, Vector])[]): Vector {
    const { circuits } = this;
    return cases.reduce(
      (rest, [at, vector]) => circuits.choose(this.at(at, CURRENT), vector, rest),
      circuits.crisp(FALSE),
    );
  }
}
