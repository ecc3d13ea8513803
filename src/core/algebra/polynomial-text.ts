import { magnitude, type Polynomial, type Term, termsOf } from "./polynomial.ts";

function spell(terms: readonly Term[], powerOf: (index: number, exponent: number) => string, times: string): string {
  const parts = terms.map(({ coefficient, exponents }, position) => {
    const powers = exponents.flatMap((exponent, index) => (exponent === 0 ? [] : [powerOf(index, exponent)]));
    const size = magnitude(coefficient);
    const sign = position === 0 ? (coefficient < 0n ? "-" : "") : coefficient < 0n ? " - " : " + ";
    return sign + (size === 1n && powers.length > 0 ? powers : [size, ...powers]).join(times);
  });
  return parts.join("") || "0";
}

/** As in `-x^2*y + 3*x*y^2 - 14*x + 1`. */
export function formatPolynomial(p: Polynomial, names: readonly string[]): string {
  const powerOf = (index: number, exponent: number): string => names[index] + (exponent > 1 ? `^${exponent}` : "");
  return spell(termsOf(p, names.length), powerOf, "*");
}

const GREEK = /^(alpha|beta|gamma|delta|epsilon|theta|kappa|lambda|mu|nu|rho|sigma|tau|phi|omega)$/;

function nameToLatex(name: string): string {
  if (/^[a-z]$/i.test(name)) return name;
  if (GREEK.test(name)) return `\\${name}`;
  return `\\textit{${name.replace(/[\\^~]/g, "").replace(/[_{}$&#%]/g, "\\$&")}}`;
}

export function polynomialToLatex(p: Polynomial, names: readonly string[]): string {
  const powerOf = (index: number, exponent: number): string =>
    nameToLatex(names[index]) + (exponent > 1 ? `^{${exponent}}` : "");
  return spell(termsOf(p, names.length), powerOf, "\\,");
}
