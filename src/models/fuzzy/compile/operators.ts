import type { Term, Terms } from "../terms.ts";

/** `+`, `-` or a comparison of two degrees. */
export function binaryTerm(terms: Terms, symbol: string, a: Term, b: Term): Term {
  switch (symbol) {
    case "+":
      return terms.make("add", [a, b]);
    case "-":
    case "~>":
      return terms.make("subtract", [a, b]);
    case "~<":
      return terms.make("subtract", [b, a]);
    case "~!=":
      return terms.or(terms.make("subtract", [a, b]), terms.make("subtract", [b, a]));
    case "=":
      return terms.make("equal", [a, b]);
    case "<":
      return terms.make("less", [a, b]);
    case ">":
      return terms.make("less", [b, a]);
    default:
      return terms.not(binaryTerm(terms, OPPOSITES[symbol], a, b));
  }
}

const OPPOSITES: Readonly<Record<string, string>> = {
  "!=": "=",
  "<=": ">",
  ">=": "<",
  "~=": "~!=",
  "~<=": "~>",
  "~>=": "~<",
};

/** Each A operator is the negation of an E operator. */
export function temporalTerm(terms: Terms, name: string, [f, g]: readonly Term[], count: number): Term {
  switch (name) {
    case "EX":
      return terms.make("EX", [f], count);
    case "EF":
      return terms.make("EU", [terms.constant(terms.one), f]);
    case "EG":
      return terms.make("EG", [f]);
    case "E":
      return terms.make("EU", [f, g]);
    case "A": {
      const [notF, notG] = [terms.not(f), terms.not(g)];
      const expansion = terms.or(terms.make("EU", [notG, terms.and(notF, notG)]), terms.make("EG", [notG]));
      return terms.not(terms.make("notAU", [expansion, f, g]));
    }
    default:
      return terms.not(temporalTerm(terms, DUALS[name], [terms.not(f)], count));
  }
}

const DUALS: Readonly<Record<string, string>> = { AX: "EX", AF: "EG", AG: "EF" };
