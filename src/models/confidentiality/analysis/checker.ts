import { type Graph, reverseGraph } from "../../../core/graph/components.ts";
import type { Context } from "../../../core/runtime/context.ts";
import type { Attack, AttackRun } from "../attack.ts";
import type { SecurityCondition } from "../definitions.ts";
import type { Knowledge } from "../knowledge.ts";
import { type StateSpace, stateAt, stepsAlong } from "../machine/state-space.ts";
import { storeOf } from "../machine/system.ts";
import { lowVariables } from "../model.ts";
import { type Difference, findDifference } from "./determinism.ts";
import { findUnmatched } from "./equivalence.ts";
import { explain } from "./explain.ts";
import { divergentStates, END, type Groups, type Kripke, membersOf } from "./kripke.ts";
import { type LowStructure, labelByLowValues, type Observer, observeAll, observeOne } from "./low-labels.ts";
import { Origins } from "./origins.ts";
import { reduce } from "./quotient.ts";
import { shortestRun } from "./shortest-run.ts";
import { SubsetAutomaton } from "./subset-automaton.ts";
import { narrowDown } from "./suspects.ts";

interface Violation {
  readonly observer: Observer;
  readonly difference: Difference;
}

/** Decides the conditions on the quotient of one state space, and finds their attacks in the space itself. */
export class Checker {
  private readonly structure: LowStructure;
  private readonly quotient: Kripke;
  private readonly reverse: Graph;
  /** The classes of the structure, with each initial state replaced by its block. */
  private readonly classes: Groups;
  private readonly maxSubsets: number;
  private readonly context: Context;

  constructor(space: StateSpace, maxSubsets: number, context: Context) {
    this.structure = labelByLowValues(space, context);
    const { blockOf, ...quotient } = reduce(this.structure, context);
    const { classes } = this.structure;
    this.quotient = quotient;
    this.reverse = reverseGraph(quotient.graph);
    this.classes = { ...classes, members: classes.members.map((state) => blockOf[state]) };
    this.maxSubsets = maxSubsets;
    this.context = context;
  }

  holds(condition: SecurityCondition): boolean {
    return this.violationOf(condition) === undefined;
  }

  /** A shortest attack, or null if the condition holds. */
  attackOn(condition: SecurityCondition): Attack | null {
    const violation = this.violationOf(condition);
    return violation ? this.attackFor(condition, violation) : null;
  }

  /** What an attacker learns who sees all low variables take these values, and then perhaps no more change. */
  knowledgeFrom(shown: readonly (readonly number[])[], ends: boolean): Knowledge[] {
    const { structure, context } = this;
    const { valuesOf } = observeAll(structure);
    const labels = new Map(structure.examples.map((_, label) => [valuesOf(label).join(), label]));
    const word = shown.map((values) => labels.get(values.join()) as number);
    // A class has the number of its label.
    const origins = new Origins(this.quotient, this.reverse, membersOf(this.classes, word[0]), word, context);
    const lengths = origins.lengths(ends ? END : undefined);
    return narrowDown(structure.space, membersOf(structure.classes, word[0]), lengths, context);
  }

  private violationOf(condition: SecurityCondition): Violation | undefined {
    this.context.progress({ phase: `Checking ${condition}` });
    switch (condition) {
      case "ssod-1":
      case "huisman":
        return this.eachAlone({ upToPrefix: false });
      case "zdancewic-myers":
        return this.eachAlone({ upToPrefix: true });
      case "terauchi":
        return this.compareRuns(observeAll(this.structure), { upToPrefix: true });
      case "independent":
        return this.compareRuns(observeAll(this.structure), { upToPrefix: false });
      case "ssod-2":
        // If all runs of a class look alike, each has its match. That takes linear time to see, and subsets may not.
        return this.violationOf("independent") && this.compareInitialStates();
    }
  }

  private eachAlone({ upToPrefix }: { upToPrefix: boolean }): Violation | undefined {
    let earliest: Violation | undefined;
    for (const variable of lowVariables(this.structure.space.system.model)) {
      this.context.checkpoint();
      const bound = earliest?.difference.common.length;
      if (bound === 1) break;
      earliest = this.compareRuns(observeOne(this.structure, variable), { upToPrefix, bound }) ?? earliest;
    }
    return earliest;
  }

  private compareRuns(observer: Observer, options: { upToPrefix: boolean; bound?: number }): Violation | undefined {
    const { upToPrefix, bound = Number.POSITIVE_INFINITY } = options;
    const { reverse, classes } = this;
    const kripke = seenBy(observer, this.quotient);
    const difference = findDifference({ kripke, reverse, classes, upToPrefix, bound }, this.context);
    return difference && { observer, difference };
  }

  private compareInitialStates(): Violation | undefined {
    const { quotient, context } = this;
    const automaton = new SubsetAutomaton(quotient, divergentStates(quotient, this.reverse), this.maxSubsets, context);
    const difference = findUnmatched(quotient, automaton, this.classes, context);
    return difference && { observer: observeAll(this.structure), difference };
  }

  private attackFor(condition: SecurityCondition, { observer, difference }: Violation): Attack {
    const { classIndex, common, next } = difference;
    const blocks = membersOf(this.classes, classIndex);
    const origins = new Origins(seenBy(observer, this.quotient), this.reverse, blocks, common, this.context);
    const states = membersOf(this.structure.classes, classIndex);
    const lengths = next.map((label) => origins.lengths(label));
    const able = lengths.map((own) => Array.from(own, (length) => length > common.length));
    const members = difference.members ?? mostTelling(able[0], able[1]);
    const sides = difference.members || members[0] <= members[1] ? [0, 1] : [1, 0];
    const [first, second] = sides.map((side) => ({
      ...this.runFor(observer, states[members[side]], [...common, next[side]]),
      knowledge: narrowDown(this.structure.space, states, lengths[side], this.context),
    }));
    const attack = {
      condition,
      observed: observer.variables.map(({ name }) => name),
      index: common.length,
      common: common.map((label) => observer.valuesOf(label)),
      runs: [first, second] as const,
    };
    const suspects = { states, canShow: sides.map((side) => able[side]) };
    return { ...attack, explanation: explain(attack, suspects, this.structure.space) };
  }

  private runFor(observer: Observer, start: number, word: readonly number[]): Omit<AttackRun, "knowledge"> {
    const { space } = this.structure;
    const { path, loop } = shortestRun(seenBy(observer, this.structure), start, word, this.context);
    const initial = stateAt(space, start);
    const state = space.system.nameOf(initial);
    const next = word[word.length - 1];
    return {
      initial: storeOf(space.system.model.variables, initial),
      ...(state !== undefined && { state }),
      next: next === END ? "end" : observer.valuesOf(next),
      steps: stepsAlong(space, path, this.context),
      loop: loop ? stepsAlong(space, loop, this.context) : null,
    };
  }
}

function seenBy(observer: Observer, { graph, labels }: Kripke): Kripke {
  return { graph, labels: observer.relabel(labels) };
}

/** For each run, a start that cannot show the other run's observation. If there is none, both get the same start. */
function mostTelling(first: readonly boolean[], second: readonly boolean[]): [number, number] {
  const pick = (own: readonly boolean[], other: readonly boolean[]): number => {
    const exclusive = own.findIndex((can, i) => can && !other[i]);
    return exclusive >= 0 ? exclusive : own.indexOf(true);
  };
  return [pick(first, second), pick(second, first)];
}
