import { formatCount } from "../../core/format.ts";
import { InputError } from "../../core/runtime/errors.ts";

export const MAX_TERMS = 1_000_000;

/** What all operators of the language are reduced to. Degrees are whole numbers: the numerators over 2^precision. */
export type Operator =
  /** The degree `value`. */
  | "constant"
  /** The attribute of a program graph, the attribute of a Kripke structure, or the def's parameter numbered `value`. */
  | "attribute"
  | "label"
  | "parameter"
  /** 1 at the location numbered `value`. */
  | "at"
  /** The initial degree of the state. */
  | "initial"
  | "not"
  | "and"
  | "or"
  | "if"
  | "add"
  | "subtract"
  | "less"
  | "equal"
  /** The operand times `value / divisor`, rounded down. */
  | "scale"
  /** The operand rounded down to a multiple of `value`. */
  | "sat"
  /** `value` steps. */
  | "EX"
  | "EU"
  | "EG"
  /** `!A(f U g)`, which counts as an E operator. The operands are its expansion into EU and EG, then f and g. */
  | "notAU";

/** A node in a graph without cycles. Equal terms are one object, and operands have lower ids. */
export interface Term {
  readonly id: number;
  readonly operator: Operator;
  readonly operands: readonly Term[];
  readonly value: number;
  readonly divisor: number;
  /** How many of its operators are temporal or lie above a temporal one, were it written out as a tree. */
  readonly temporalSize: number;
  readonly hasParameter: boolean;
}

export function isExistential({ operator }: Pick<Term, "operator">): boolean {
  return operator === "EX" || operator === "EU" || operator === "EG" || operator === "notAU";
}

/** The terms under the roots, operands first. It lists the leaves that `isLeaf` names, and nothing below them. */
export function subterms(roots: readonly Term[], isLeaf: (term: Term) => boolean = () => false): Term[] {
  const found = new Set(roots);
  for (const term of found) if (!isLeaf(term)) for (const operand of term.operands) found.add(operand);
  return [...found].sort((a, b) => a.id - b.id);
}

function tooManyTerms(): InputError {
  return new InputError(`size limit: with its defs expanded, the model has over ${formatCount(MAX_TERMS)} operators`);
}

/** Makes the terms of one model. It removes double negations and nothing else, since traces follow a formula's shape. */
export class Terms {
  /** The numerator of the degree 1. */
  readonly one: number;
  private readonly known = new Map<string, Term>();
  private copied = 0;

  constructor(precision: number) {
    this.one = 2 ** precision;
  }

  make(operator: Operator, operands: readonly Term[], value = 0, divisor = 1): Term {
    if (operator === "not" && operands[0].operator === "not") return operands[0].operands[0];
    const key = `${operator} ${value}/${divisor} ${operands.map((operand) => operand.id)}`;
    const known = this.known.get(key);
    if (known) return known;
    if (this.known.size >= MAX_TERMS) throw tooManyTerms();
    const below = operands.reduce((sum, operand) => sum + operand.temporalSize, 0);
    const temporalSize = below > 0 || isExistential({ operator }) ? below + 1 : 0;
    const hasParameter = operator === "parameter" || operands.some((operand) => operand.hasParameter);
    const term = { id: this.known.size, operator, operands, value, divisor, temporalSize, hasParameter };
    this.known.set(key, term);
    return term;
  }

  constant(numerator: number): Term {
    return this.make("constant", [], numerator);
  }

  not(operand: Term): Term {
    return this.make("not", [operand]);
  }

  and(...operands: Term[]): Term {
    return this.join("and", operands);
  }

  or(...operands: Term[]): Term {
    return this.join("or", operands);
  }

  /** A balanced tree over one or more operands, in their order. */
  join(operator: "and" | "or", operands: readonly Term[]): Term {
    if (operands.length === 1) return operands[0];
    const half = Math.ceil(operands.length / 2);
    const halves = [operands.slice(0, half), operands.slice(half)].map((part) => this.join(operator, part));
    return this.make(operator, halves);
  }

  /** The body of a def, with the arguments in the place of its parameters. */
  instantiate(body: Term, args: readonly Term[], checkpoint: () => void): Term {
    if (args.every(({ operator, value }, index) => operator === "parameter" && value === index)) return body;
    const copies = new Map<Term, Term>();
    for (const term of subterms([body], ({ hasParameter }) => !hasParameter)) {
      checkpoint();
      if (++this.copied > MAX_TERMS) throw tooManyTerms();
      const copy = (): Term => {
        const operands = term.operands.map((operand) => copies.get(operand) as Term);
        return term.operator === "parameter"
          ? args[term.value]
          : this.make(term.operator, operands, term.value, term.divisor);
      };
      copies.set(term, term.hasParameter ? copy() : term);
    }
    return copies.get(body) as Term;
  }
}
