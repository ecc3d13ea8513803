import type { Context } from "../../../../core/runtime/context.ts";
import { type Circuit, FALSE, type Formulas, type Literal, not, TRUE } from "../bdd/circuit.ts";
import { minimalCuts } from "./cut.ts";

/** Literals of events that hold together, ascending, and the probability of that. */
interface Term {
  readonly literals: readonly Literal[];
  readonly probability: number;
}

/** What is known of a formula: its likeliest cut sets, and how likely it is at most. */
interface Cover {
  /** Likeliest first. */
  readonly terms: readonly Term[];
  /** No less than the probability that the formula holds though none of the terms does. */
  readonly rest: number;
  readonly most: number;
  /** A bit for each event below. */
  readonly support: bigint;
}

const NEVER: Cover = { terms: [], rest: 0, most: 0, support: 0n };
const ALWAYS: Cover = { terms: [{ literals: [], probability: 1 }], rest: 0, most: 1, support: 0n };
/** Of an AND, this many times as many products are made as terms are kept. */
const SURPLUS = 4;
const ROUNDING = 1e-9;

/**
 * Sound bounds on the probability of the one root, which keep so many cut sets of each gate. The lower is de Caen's on
 * the union of the root's sets. The upper adds to their sum all that was dropped on the way.
 */
export function boundsFromCuts(
  { circuit, roots: [root] }: Formulas,
  chanceOf: (literal: Literal) => number,
  width: number,
  context: Context,
): [number, number] {
  const probabilityOf = (literals: readonly Literal[]): number => literals.reduce((all, one) => all * chanceOf(one), 1);

  function covering(all: readonly (readonly Literal[])[], dropped: number, most: number, support: bigint): Cover {
    context.checkpoint();
    const minimal = minimalCuts(all, context).map((literals) => ({ literals, probability: probabilityOf(literals) }));
    minimal.sort((a, b) => b.probability - a.probability);
    const [terms, rest] = [minimal.slice(0, width), dropped + sumOf(minimal.slice(width))];
    const bound = Math.min(1, most, sumOf(terms) + rest);
    return { terms, rest: Math.min(rest, bound), most: bound, support };
  }

  function either(covers: readonly Cover[]): Cover {
    const total = (key: "rest" | "most"): number => covers.reduce((sum, cover) => sum + cover[key], 0);
    const all = covers.flatMap(({ terms }) => terms.map(({ literals }) => literals));
    return covering(
      all,
      total("rest"),
      total("most"),
      covers.reduce((bits, { support }) => bits | support, 0n),
    );
  }

  function both(a: Cover, b: Cover): Cover {
    const isApart = (a.support & b.support) === 0n;
    const joint = (first: number, second: number): number => (isApart ? first * second : Math.min(first, second));
    const pairs = a.terms.flatMap((first) =>
      b.terms.map((second) => ({ first, second, probability: jointProbability(first, second, chanceOf) })),
    );
    const possible = pairs.filter(({ probability }) => probability > 0).sort((x, y) => y.probability - x.probability);
    const all = possible
      .slice(0, SURPLUS * width)
      .map(({ first, second }) => [...new Set([...first.literals, ...second.literals])].sort((x, y) => x - y));
    const dropped = sumOf(possible.slice(SURPLUS * width)) + joint(a.rest, b.most) + joint(a.most, b.rest);
    return covering(all, dropped, joint(a.most, b.most), a.support | b.support);
  }

  function atLeast(threshold: number, inputs: readonly Cover[]): Cover {
    if (threshold === 1) return either(inputs);
    if (threshold === inputs.length) return inputs.reduce(both);
    const counts = [ALWAYS];
    inputs.forEach((input, seen) => {
      for (let k = Math.min(threshold, seen + 1); k >= 1; k--)
        counts[k] = either([counts[k] ?? NEVER, both(counts[k - 1], input)]);
    });
    return counts[threshold];
  }

  const covers = new Map([
    [FALSE, NEVER],
    [TRUE, ALWAYS],
  ]);
  const coverOf = (literal: Literal): Cover => covers.get(literal) as Cover;
  for (const literal of neededLiterals(circuit, root)) {
    const gate = circuit.gates[literal >> 1];
    const isNegated = literal & 1;
    if (!gate) covers.set(literal, covering([[literal]], 0, 1, 1n << BigInt(literal >> 1)));
    else if (gate.kind === "xor") {
      const [a, b] = [gate.inputs[0], gate.inputs[1] ^ isNegated];
      covers.set(literal, either([both(coverOf(a), coverOf(not(b))), both(coverOf(not(a)), coverOf(b))]));
    } else {
      const threshold = gate.kind === "and" ? gate.inputs.length : gate.threshold;
      const inputs = gate.inputs.map((input) => coverOf(input ^ isNegated));
      covers.set(literal, atLeast(isNegated ? inputs.length + 1 - threshold : threshold, inputs));
    }
  }
  const { terms, most } = coverOf(root);
  const least = terms.reduce((sum, term) => {
    const overlap = terms.reduce((all, other) => all + jointProbability(term, other, chanceOf), 0);
    return overlap > 0 ? sum + term.probability * (term.probability / overlap) : sum;
  }, 0);
  return [least * (1 - ROUNDING), Math.min(1, most * (1 + ROUNDING))];
}

function sumOf(terms: readonly { probability: number }[]): number {
  return terms.reduce((sum, { probability }) => sum + probability, 0);
}

function jointProbability(first: Term, second: Term, chanceOf: (literal: Literal) => number): number {
  let { probability } = first;
  for (const literal of second.literals) {
    if (first.literals.includes(not(literal))) return 0;
    if (!first.literals.includes(literal)) probability *= chanceOf(literal);
  }
  return probability;
}

/** With the negations pushed down to the events. Inputs come first. */
function neededLiterals(circuit: Circuit, root: Literal): Literal[] {
  const needed = new Set([root]);
  for (const literal of needed) {
    for (const input of circuit.inputsOf(literal >> 1)) {
      needed.add(input ^ (literal & 1));
      if (circuit.gates[literal >> 1]?.kind === "xor") needed.add(not(input ^ (literal & 1)));
    }
  }
  return [...needed].filter((literal) => literal > TRUE).sort((a, b) => a - b);
}
