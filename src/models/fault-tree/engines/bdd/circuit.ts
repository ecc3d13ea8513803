/** Twice a node's number, plus 1 if it is negated. Node 0 is the constant false. */
export type Literal = number;

export const FALSE: Literal = 0;
export const TRUE: Literal = 1;

export interface CircuitGate {
  readonly kind: "and" | "vote" | "xor";
  readonly inputs: readonly Literal[];
  /** K of a vote. */
  readonly threshold: number;
}

export function eventLiteral(element: number): Literal {
  return 2 * (element + 1);
}

export function not(literal: Literal): Literal {
  return literal ^ 1;
}

/**
 * A Boolean circuit without constants or two equal gates. The leaves come first: one node for each element of the
 * tree, of which only the basic events are used. A gate comes after its inputs. OR is an AND with negations.
 */
export class Circuit {
  readonly firstGate: number;
  /** By node; undefined for a leaf. */
  readonly gates: (CircuitGate | undefined)[];
  private readonly known = new Map<string, Literal>();

  constructor(elements: number) {
    this.firstGate = elements + 1;
    this.gates = new Array(this.firstGate).fill(undefined);
  }

  and(operands: readonly Literal[]): Literal {
    const inputs = new Set(operands);
    inputs.delete(TRUE);
    if (inputs.has(FALSE) || operands.some((literal) => literal > TRUE && inputs.has(not(literal)))) return FALSE;
    const distinct = [...inputs];
    return distinct.length > 1 ? this.add("and", distinct, 0) : (distinct[0] ?? TRUE);
  }

  or(operands: readonly Literal[]): Literal {
    return not(this.and(operands.map(not)));
  }

  /** An operand that is listed twice counts twice. */
  vote(atLeast: number, operands: readonly Literal[]): Literal {
    const inputs = operands.filter((literal) => literal > TRUE);
    const threshold = atLeast - operands.filter((literal) => literal === TRUE).length;
    if (threshold <= 0) return TRUE;
    if (threshold > inputs.length) return FALSE;
    if (threshold === 1) return this.or(inputs);
    return threshold === inputs.length ? this.and(inputs) : this.add("vote", inputs, threshold);
  }

  xor(first: Literal, second: Literal): Literal {
    // The lowest bit of a literal is its negation. A constant, 0 or 1, sets just that; and negations pass through an XOR.
    if (first <= TRUE || second <= TRUE) return first ^ second;
    if (first >> 1 === second >> 1) return first === second ? FALSE : TRUE;
    return this.add("xor", [first & ~1, second & ~1], 0) ^ ((first ^ second) & 1);
  }

  /** A gate of the same kind over other inputs. */
  like({ kind, threshold }: CircuitGate, inputs: readonly Literal[]): Literal {
    switch (kind) {
      case "and":
        return this.and(inputs);
      case "vote":
        return this.vote(threshold, inputs);
      case "xor":
        return this.xor(inputs[0], inputs[1]);
    }
  }

  /** How many roots and reachable gates use each node. */
  countUses(roots: readonly Literal[]): Int32Array {
    const uses = new Int32Array(this.gates.length);
    for (const root of roots) uses[root >> 1]++;
    for (let node = this.gates.length - 1; node >= this.firstGate; node--) {
      if (uses[node] > 0) for (const input of this.inputsOf(node)) uses[input >> 1]++;
    }
    return uses;
  }

  inputsOf(node: number): readonly Literal[] {
    return this.gates[node]?.inputs ?? NO_INPUTS;
  }

  private add(kind: CircuitGate["kind"], inputs: readonly Literal[], threshold: number): Literal {
    const key = `${kind}${threshold} ${Int32Array.from(inputs).sort().join()}`;
    const known = this.known.get(key);
    if (known !== undefined) return known;
    const literal = 2 * (this.gates.push({ kind, inputs, threshold }) - 1);
    this.known.set(key, literal);
    return literal;
  }
}

const NO_INPUTS: readonly Literal[] = [];

/** A circuit with the outputs that are wanted of it. */
export interface Formulas {
  readonly circuit: Circuit;
  readonly roots: readonly Literal[];
}
