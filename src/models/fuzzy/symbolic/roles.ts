import { type FuzzyModel, storedAttributes, type Update } from "../model.ts";
import { subterms, type Term } from "../terms.ts";

/** What the text of a model tells about its attributes. */
export interface Roles {
  /** Only ever 0 or 1, so that one variable will do. */
  readonly crisp: ReadonlySet<number>;
  /** Counters and flags: they have a fixed start, and their updates read no other attribute. */
  readonly control: ReadonlySet<number>;
}

export function attributesIn(term: Term): number[] {
  return subterms([term]).flatMap(({ operator, value }) => (operator === "attribute" ? [value] : []));
}

export function findRoles(model: FuzzyModel): Roles {
  const updates = [...new Set(model.edges.flatMap((edge) => edge.updates))];
  const starts = [...storedAttributes(model).entries()];
  const control = new Set(starts.flatMap(([index, { start }]) => (start === undefined ? [] : [index])));
  for (const { attribute, value } of updates) {
    if (attributesIn(value).some((read) => read !== attribute)) control.delete(attribute);
  }
  const { one } = model.terms;
  const crisp = new Set(starts.flatMap(([index, { start }]) => (start === 0 || start === one ? [index] : [])));
  keepCrisp(crisp, updates, one);
  return { crisp, control };
}

/** Strikes attributes from the set until all that are left get crisp values from crisp values. */
function keepCrisp(crisp: Set<number>, updates: readonly Update[], one: number): void {
  const terms = subterms(updates.map(({ value }) => value));
  const graded = new Set<Term>();
  const isGraded = ({ operator, operands, value, divisor }: Term): boolean => {
    if (operator === "attribute") return !crisp.has(value);
    if (operator === "less" || operator === "equal") return false;
    if (operator === "constant" || operator === "sat") {
      if (operator === "sat" ? one % value !== 0 : value % one !== 0) return true;
    }
    return (operator === "scale" && value < divisor) || operands.some((operand) => graded.has(operand));
  };
  for (let before = -1; crisp.size !== before; ) {
    before = crisp.size;
    for (const term of terms) if (isGraded(term)) graded.add(term);
    for (const { attribute, value } of updates) if (graded.has(value)) crisp.delete(attribute);
  }
}
