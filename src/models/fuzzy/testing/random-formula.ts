import type { Random } from "../../../core/numeric/random.ts";

/** A location's number, then the numerators of the attributes. */
export type PlainState = readonly number[];

/** An expression with its text and its meaning, which owes nothing to the parser or the terms. */
export interface Formula {
  readonly text: string;
  /** "!", "&", "|", "->", a temporal operator, or "" for anything else. */
  readonly operator: string;
  readonly operands: readonly Formula[];
  /** Absent for a temporal operator. */
  readonly apply?: (operands: readonly number[], state: PlainState) => number;
  readonly count?: number;
}

export interface Vocabulary {
  readonly one: number;
  readonly attributes: number;
  readonly locations: number;
}

function binaryOperators(one: number): Record<string, (a: number, b: number) => number> {
  const truth = (holds: boolean): number => (holds ? one : 0);
  return {
    "&": Math.min,
    "|": Math.max,
    "->": (a, b) => Math.max(one - a, b),
    "+": (a, b) => Math.min(one, a + b),
    "-": (a, b) => Math.max(0, a - b),
    "=": (a, b) => truth(a === b),
    "!=": (a, b) => truth(a !== b),
    "<": (a, b) => truth(a < b),
    "<=": (a, b) => truth(a <= b),
    ">": (a, b) => truth(a > b),
    ">=": (a, b) => truth(a >= b),
    "~>": (a, b) => Math.max(0, a - b),
    "~<": (a, b) => Math.max(0, b - a),
    "~>=": (a, b) => Math.min(one, one + a - b),
    "~<=": (a, b) => Math.min(one, one + b - a),
    "~=": (a, b) => one - Math.abs(a - b),
    "~!=": (a, b) => Math.abs(a - b),
  };
}

function local(text: string, operands: Formula[], apply: Formula["apply"], operator = ""): Formula {
  return { text, operator, operands, apply };
}

/** It is written as an argument of `max`, so that no arithmetic around it is taken for exact. */
export function constantFormula(numerator: number, one: number): Formula {
  return local(`max(0, ${numerator}/${one})`, [], () => numerator);
}

export function attributeFormula(attribute: number): Formula {
  return local(`x${attribute}`, [], (_, state) => state[1 + attribute]);
}

export function binaryFormula(symbol: string, a: Formula, b: Formula, one: number): Formula {
  const apply = binaryOperators(one)[symbol];
  const operator = ["&", "|", "->"].includes(symbol) ? symbol : "";
  return local(`(${a.text} ${symbol} ${b.text})`, [a, b], ([x, y]) => apply(x, y), operator);
}

function randomAtom(random: Random, { one, attributes, locations }: Vocabulary): Formula {
  if (attributes > 0 && random.chance(0.65)) return attributeFormula(random.below(attributes));
  if (random.chance(0.6)) return constantFormula(random.below(one + 1), one);
  const location = random.below(locations);
  return local(`@s${location}`, [], (_, state) => (state[0] === location ? one : 0));
}

function randomTemporal(random: Random, part: () => Formula): Formula {
  const operator = random.pick(["EX", "AX", "EF", "AF", "EG", "AG", "E", "A"]);
  const [f, g] = [part(), part()];
  if (operator.length === 1) return { text: `${operator}(${f.text} U ${g.text})`, operator, operands: [f, g] };
  const count = operator.endsWith("X") ? random.below(4) : 1;
  return { text: `${operator}${count === 1 ? "" : `^${count}`}(${f.text})`, operator, operands: [f], count };
}

export function randomFormula(random: Random, vocabulary: Vocabulary, depth: number, temporalChance = 0): Formula {
  const { one } = vocabulary;
  const part = (): Formula => randomFormula(random, vocabulary, depth - 1, temporalChance * 0.75);
  if (depth > 0 && random.chance(temporalChance)) return randomTemporal(random, part);
  if (depth === 0 || random.chance(0.2)) return randomAtom(random, vocabulary);
  const a = part();
  switch (random.below(10)) {
    case 0:
      return local(`!${a.text}`, [a], ([x]) => one - x, "!");
    case 1: {
      const [p, q] = [random.below(40), 1 + random.below(23)];
      const text = p > 0 && random.chance(0.5) ? `(${a.text} / (${q}/${p}))` : `(${p}/${q} * ${a.text})`;
      return local(text, [a], ([x]) => Math.min(one, Math.floor((x * p) / q)));
    }
    case 2: {
      const grain = 1 + random.below(one);
      return local(`sat(${a.text}, ${grain} * step)`, [a], ([x]) => grain * Math.floor(x / grain));
    }
    case 3: {
      const [b, c] = [part(), part()];
      const choose = ([g, x, y]: readonly number[]): number => Math.max(Math.min(g, x), Math.min(one - g, y));
      return local(`if(${a.text}, ${b.text}, ${c.text})`, [a, b, c], choose);
    }
    default: {
      const symbol = random.pick(random.chance(0.5) ? ["&", "|", "->"] : Object.keys(binaryOperators(one)));
      return binaryFormula(symbol, a, part(), one);
    }
  }
}

/** For a formula without temporal operators. */
export function degreeIn(formula: Formula, state: PlainState): number {
  const operands = formula.operands.map((operand) => degreeIn(operand, state));
  return (formula.apply as NonNullable<Formula["apply"]>)(operands, state);
}
