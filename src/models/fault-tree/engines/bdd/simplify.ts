import type { Context } from "../../../../core/runtime/context.ts";
import { Circuit, type CircuitGate, type Formulas, type Literal, not } from "./circuit.ts";
import { findModules } from "./modules.ts";

const MAX_ROUNDS = 4;

/** Rewrites the circuit so that it has more and smaller modules. Every root keeps its Boolean function. */
export function simplify(formulas: Formulas, context: Context): Formulas {
  let current = flatten(formulas);
  for (let round = 0; round < MAX_ROUNDS; round++) {
    context.checkpoint();
    const factored = factor(current);
    if (!factored) break;
    current = flatten(factored);
  }
  return group(current);
}

type Rewrite = (node: number, gate: CircuitGate, target: Circuit, image: (literal: Literal) => Literal) => Literal;

/** Copies the gates that `isKept` marks into a new circuit, inputs first. */
function rebuild({ circuit, roots }: Formulas, isKept: ArrayLike<number>, rewrite: Rewrite): Formulas {
  const target = new Circuit(circuit.firstGate - 1);
  const images = new Int32Array(circuit.gates.length);
  const image = (literal: Literal): Literal =>
    literal >> 1 < circuit.firstGate ? literal : images[literal >> 1] ^ (literal & 1);
  for (let node = circuit.firstGate; node < images.length; node++) {
    if (isKept[node]) images[node] = rewrite(node, circuit.gates[node] as CircuitGate, target, image);
  }
  return { circuit: target, roots: roots.map(image) };
}

/** An AND that only another AND uses is merged into it. */
function flatten(formulas: Formulas): Formulas {
  const { circuit, roots } = formulas;
  const uses = circuit.countUses(roots);
  const isKept = uses.slice();
  circuit.gates.forEach((gate, node) => {
    if (gate?.kind !== "and" || uses[node] === 0) return;
    for (const input of gate.inputs) {
      if ((input & 1) === 0 && uses[input >> 1] === 1 && circuit.gates[input >> 1]?.kind === "and") {
        isKept[input >> 1] = 0;
      }
    }
  });
  return rebuild(formulas, isKept, (_node, gate, target, image) => {
    const inputs: Literal[] = [];
    for (const pending = gate.inputs.toReversed(); pending.length > 0; ) {
      const input = pending.pop() as Literal;
      if (isKept[input >> 1]) inputs.push(image(input));
      else for (const inner of circuit.inputsOf(input >> 1).toReversed()) pending.push(inner);
    }
    return target.like(gate, inputs);
  });
}

/** (a | x) & (a | y) becomes a | x & y, and its dual, where the inner gates have no other use. */
function factor(formulas: Formulas): Formulas | undefined {
  const { circuit, roots } = formulas;
  const uses = circuit.countUses(roots);
  const isPrivateClause = (input: Literal): boolean =>
    (input & 1) === 1 && uses[input >> 1] === 1 && circuit.gates[input >> 1]?.kind === "and";
  const plans = new Map<number, Factor[]>();
  circuit.gates.forEach((gate, node) => {
    if (gate?.kind !== "and" || uses[node] === 0) return;
    const factors = commonFactors(circuit, gate.inputs.filter(isPrivateClause), uses);
    if (factors.length > 0) plans.set(node, factors);
  });
  if (plans.size === 0) return undefined;
  return rebuild(formulas, uses, (node, gate, target, image) => {
    const replaced = new Map<Literal, Literal>();
    for (const { common, clauses } of plans.get(node) ?? []) {
      const restOf = (clause: Literal): Literal[] => circuit.inputsOf(clause >> 1).filter((term) => !common.has(term));
      const rests = clauses.map((clause) => target.and(restOf(clause).map(image)));
      const merged = not(target.and([...[...common].map(image), target.or(rests)]));
      for (const clause of clauses) replaced.set(clause, merged);
    }
    return target.like(
      gate,
      gate.inputs.map((input) => replaced.get(input) ?? image(input)),
    );
  });
}

interface Factor {
  readonly common: ReadonlySet<Literal>;
  readonly clauses: readonly Literal[];
}

/** Disjoint groups of clauses that have terms in common, the most widespread term first. */
function commonFactors(circuit: Circuit, clauses: readonly Literal[], uses: Int32Array): Factor[] {
  if (clauses.length < 2) return [];
  const holders = new Map<Literal, Literal[]>();
  for (const clause of clauses) {
    for (const term of circuit.inputsOf(clause >> 1)) if (uses[term >> 1] > 1) append(holders, term, clause);
  }
  const taken = new Set<Literal>();
  const factors: Factor[] = [];
  for (const candidates of [...holders.values()].sort((a, b) => b.length - a.length)) {
    const free = candidates.filter((clause) => !taken.has(clause));
    if (free.length < 2) continue;
    let common = new Set(circuit.inputsOf(free[0] >> 1));
    for (const clause of free) {
      taken.add(clause);
      common = new Set(circuit.inputsOf(clause >> 1).filter((term) => common.has(term)));
    }
    factors.push({ common, clauses: free });
  }
  return factors;
}

/** Modules that always occur together, in the same ANDs and nowhere else, become one module. */
function group(formulas: Formulas): Formulas {
  const { circuit, roots } = formulas;
  const uses = circuit.countUses(roots);
  const isModule = findModules(formulas);
  const parents = new Map<Literal, number[]>();
  circuit.gates.forEach((gate, node) => {
    if (gate?.kind !== "and" || uses[node] === 0) return;
    for (const input of gate.inputs) if (isModule[input >> 1]) append(parents, input, node);
  });
  const companies = new Map<string, Literal[]>();
  for (const [input, nodes] of parents) if (nodes.length === uses[input >> 1]) append(companies, nodes.join(), input);
  const companyOf = new Map<Literal, Literal[]>();
  for (const company of companies.values()) {
    if (company.length > 1) for (const member of company) companyOf.set(member, company);
  }
  const merged = new Map<Literal[], Literal>();
  return rebuild(formulas, uses, (_node, gate, target, image) => {
    const inputs = gate.inputs.map((input) => {
      const company = companyOf.get(input);
      if (company && !merged.has(company)) merged.set(company, target.and(company.map(image)));
      return company ? (merged.get(company) as Literal) : image(input);
    });
    return target.like(gate, inputs);
  });
}

function append<Key, Item>(lists: Map<Key, Item[]>, key: Key, item: Item): void {
  const list = lists.get(key);
  if (list) list.push(item);
  else lists.set(key, [item]);
}
