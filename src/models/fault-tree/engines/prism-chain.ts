import { formatCount } from "../../../core/format.ts";
import { type Automaton, hasChoices, TIMED } from "../../../core/markov/model/automaton.ts";
import { INITIAL_STATE } from "../../../core/markov/model/chain.ts";
import { lump } from "../../../core/markov/model/lump.ts";
import { instantStates } from "../../../core/markov/model/structure.ts";
import type { Context } from "../../../core/runtime/context.ts";
import { InputError, LimitError } from "../../../core/runtime/errors.ts";
import { NO_TOP } from "../model/risk.ts";
import { eventsOf, isMaintained } from "../model/traits.ts";
import type { FaultTree } from "../model/tree.ts";
import type { Plan } from "../query/plan.ts";
import { requireMarkovLifetimes } from "../semantics/coral/structure.ts";
import { createStepper } from "../semantics/create-stepper.ts";
import { GOAL_HOLDS, statesWith } from "../semantics/observation.ts";
import { explorePlainly } from "./automaton/plain-explorer.ts";

const MAX_EXPLORED_STATES = 200_000;
const MAX_WRITTEN_STATES = 10_000;
/** Up to this size a chain keeps a state for each set of failures, and says which. A larger one is lumped. */
const MAX_NAMED_STATES = 64;

/** By state in which time passes. */
type Shares = Map<number, number>;

/** The tree's chain in PRISM's language. It goes on after the top has failed, so it also gives the availability. */
export function prismChain(tree: FaultTree<number>, { goal, reductions, semantics }: Plan, context: Context): string {
  requireMarkovLifetimes(tree);
  if (isMaintained(tree) || tree.risk?.substitutions.length || tree.risk?.alignments.length) {
    const lost = isMaintained(tree) ? "maintenance" : "substitutions and phases";
    throw new InputError({ code: "not-markovian", message: `a chain for PRISM would leave out this tree's ${lost}` });
  }
  if (tree.elements[tree.top].name === NO_TOP) throw new InputError("this model has no top event, and so no chain");
  const stepper = createStepper(tree, semantics);
  const maxStates = context.limits.states ?? MAX_EXPLORED_STATES;
  const space = explorePlainly(stepper, { observation: { goal, stops: false }, reductions, maxStates }, context);
  const whole = { automaton: space.automaton, classOf: Int32Array.from(statesWith(space, GOAL_HOLDS)) };
  const isNamed = whole.automaton.size <= MAX_NAMED_STATES && !hasChoices(whole.automaton);
  const { automaton, classOf } = isNamed ? whole : lump(whole, context);
  if (hasChoices(automaton)) {
    const message = "this tree has no CTMC, as the order of simultaneous failures is left open and matters";
    throw new InputError({ code: "nondeterministic", message });
  }
  const { start, rowOf } = timedChain(automaton);
  if (start.size > 1) {
    const cause = "this tree starts in one of several states by chance, which a PRISM file cannot say";
    throw new InputError({
      code: "not-markovian",
      message: `${cause}; give its events rates, and no fixed probability`,
    });
  }
  const numbers = new Map([...start.keys()].map((state) => [state, 0]));
  const lines: string[] = [];
  for (const [state, number] of numbers) {
    context.checkpoint();
    if (numbers.size > MAX_WRITTEN_STATES) {
      const cause = `this tree's chain has more than ${formatCount(MAX_WRITTEN_STATES)} states`;
      throw new LimitError("size", `size limit: ${cause}; convert a smaller tree`);
    }
    if (isNamed) {
      const failed = eventsOf(tree).filter((event) => stepper.hasFailed(space.stateAt(state), event));
      const names = failed.map((event) => tree.elements[event].name.replace(/[\p{C}\p{Z}]+/gu, " "));
      if (!classOf[state] && names.length > 0) lines.push(`  // s=${number}: ${names.join(", ")}`);
    }
    for (const [target, rate] of rowOf(state)) {
      if (!numbers.has(target)) numbers.set(target, numbers.size);
      if (target !== state) lines.push(`  [] s=${number} -> ${spell(rate)} : (s'=${numbers.get(target)});`);
    }
  }
  const down = [...numbers].flatMap(([state, number]) => (classOf[state] ? `s=${number}` : []));
  return `// The Markov chain of a fault tree. It is "down" while the top event holds.
ctmc

const double T = ${spell(tree.about?.mission ?? 1)};

//! property "unreliability": P=? [ F<=T "down" ]
//! property "unavailability": P=? [ F=T "down" ]
//! property "long-run unavailability": S=? [ "down" ]
//! property "mttf": R{"time"}=? [ F "down" ]

label "down" = ${down.join(" | ") || "false"};

module tree
  s : [0..${Math.max(1, numbers.size - 1)}] init 0;

${lines.join("\n")}
endmodule

rewards "time"
  true : 1;
endrewards
`;
}

/** With all its digits. PRISM reads a number without a point as an int of 32 bits. */
function spell(value: number): string {
  return value < 1e9 ? String(value) : value.toExponential();
}

/** The states that take no time are passed through. */
function timedChain(automaton: Automaton): { start: Shares; rowOf: (state: number) => Shares } {
  const { kinds, rowStart, targets, weights } = automaton;
  const passages = new Map<number, Shares>();
  const onward = (state: number): Shares => passages.get(state) ?? new Map([[state, 1]]);
  const rowOf = (state: number): Shares => {
    const own = weights.subarray(rowStart[state], rowStart[state + 1]);
    const total = kinds[state] === TIMED ? 1 : own.reduce((sum, weight) => sum + weight, 0);
    const row: Shares = new Map();
    for (const [i, weight] of own.entries()) {
      for (const [target, share] of onward(targets[rowStart[state] + i])) {
        row.set(target, (row.get(target) ?? 0) + (weight / total) * share);
      }
    }
    return row;
  };
  for (const state of instantStates(automaton).toReversed()) passages.set(state, rowOf(state));
  return { start: onward(INITIAL_STATE), rowOf };
}
