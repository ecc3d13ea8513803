import { type FuzzyModel, labelOf, type State } from "./model.ts";
import { subterms, type Term } from "./terms.ts";

/** Terms whose degree does not follow from their operands in the same state. */
export function isGlobal({ operator }: Term): boolean {
  return operator === "EX" || operator === "EU" || operator === "EG" || operator === "initial";
}

/** Evaluates some terms in one state after another, as a straight-line program with one register for each subterm. */
export class Evaluator {
  /** The global terms that it depends on. Before each `run`, the caller sets their degrees with `setInput`. */
  readonly inputs: readonly Term[];
  private readonly model: FuzzyModel;
  private readonly program: readonly Term[];
  /** For each instruction, the registers of its three operands. */
  private readonly operands: Int32Array;
  /** The inputs, then the instructions. */
  private readonly registers: Int32Array;
  private readonly outputs: Int32Array;

  constructor(model: FuzzyModel, roots: readonly Term[]) {
    const all = subterms(roots, isGlobal);
    this.model = model;
    this.inputs = all.filter(isGlobal);
    this.program = all.filter((term) => !isGlobal(term));
    const registerOf = new Map([...this.inputs, ...this.program].map((term, register) => [term, register]));
    const register = (term: Term): number => registerOf.get(term) ?? 0;
    this.operands = Int32Array.from(this.program.flatMap(({ operands: [a, b, c] }) => [a, b, c].map(register)));
    this.registers = new Int32Array(all.length);
    this.outputs = Int32Array.from(roots, register);
  }

  setInput(input: number, degree: number): void {
    this.registers[input] = degree;
  }

  /** The degree of a root in the last run. */
  output(root: number): number {
    return this.registers[this.outputs[root]];
  }

  run(state: State): void {
    const { model, program, operands, registers } = this;
    const first = this.inputs.length;
    for (let i = 0; i < program.length; i++) {
      const a = registers[operands[3 * i]];
      const b = registers[operands[3 * i + 1]];
      registers[first + i] = operate(model, program[i], state, a, b, registers[operands[3 * i + 2]]);
    }
  }

  /** Runs, and gives the degree of the first root. */
  degreeIn(state: State): number {
    this.run(state);
    return this.output(0);
  }
}

function operate(model: FuzzyModel, term: Term, state: State, a: number, b: number, c: number): number {
  const { one } = model.terms;
  switch (term.operator) {
    case "attribute":
      return state[1 + term.value];
    case "constant":
      return term.value;
    case "and":
      return Math.min(a, b);
    case "or":
      return Math.max(a, b);
    case "not":
      return one - a;
    case "less":
      return a < b ? one : 0;
    case "equal":
      return a === b ? one : 0;
    case "add":
      return Math.min(one, a + b);
    case "subtract":
      return Math.max(0, a - b);
    case "scale":
      return Math.min(one, Math.floor((a * term.value) / term.divisor));
    case "sat":
      return a - (a % term.value);
    case "if":
      return Math.max(Math.min(a, b), Math.min(one - a, c));
    case "at":
      return state[0] === term.value ? one : 0;
    case "label":
      return labelOf(model, state[0], term.value);
    case "notAU":
      return a;
    default:
      throw new Error(`a term of kind ${term.operator} has no degree in a single state`);
  }
}
