import { formatCount } from "../../../core/format.ts";
import { InputError, LimitError } from "../../../core/runtime/errors.ts";
import { replaceCalls, testName } from "../model/formula.ts";
import type { Branch, EventTree, Instruction, ProbabilityFormula, RiskModel, Rule, Value } from "../model/tree.ts";
import { whole } from "../model/values/arithmetic.ts";
import { type GateBuilder, type Houses, NO_HOUSES } from "./gate-builder.ts";

type Formula = ProbabilityFormula<Value>;

const MAX_PATHS = 100_000;
const MAX_STEPS = 3_000_000;
/** The empty product. */
export const ONE = -1;

/** The product of an earlier one, or of `ONE`, and a factor. */
export interface Product {
  readonly earlier: number;
  readonly factor: Formula;
}

/** The paths from one initiator to one sequence: the gate that holds on any of them, or the product on each. */
export interface Ending {
  readonly initiator: string;
  readonly sequence: string;
  readonly gate?: number;
  readonly products?: readonly number[];
}

export interface WalkOptions {
  /** The point value of a condition. */
  readonly holds: (condition: Formula) => boolean;
  /** Takes each negated formula as true, for the methods that know no negation. */
  readonly skipsSuccesses?: boolean;
}

/** Where a walk stands. Paths share what lies behind them, so none of it ever changes. */
interface Place {
  readonly gate?: number;
  readonly product: number;
  readonly houses: Houses;
  readonly taken?: Taken;
}

interface Taken {
  readonly test: string;
  readonly before?: Taken;
}

/** The formula with 1 in the place of the tests that hold. */
export function withTests(formula: Formula, initiator: string, isTaken?: (test: string) => boolean): Formula {
  return replaceCalls(formula, ({ operator, name = "" }) => {
    const holds =
      operator === "test-initiating-event"
        ? name === initiator
        : operator === "test-functional-event" && isTaken?.(name);
    return holds ? { kind: "value", value: whole(1) } : undefined;
  });
}

/** Turns the paths of event trees into gates, or into products. */
export class EventTreeWalk {
  /** Each after the one that it builds on. */
  readonly products: Product[] = [];
  private readonly gates: GateBuilder;
  private readonly options: WalkOptions;
  private readonly trees: ReadonlyMap<string, EventTree>;
  private readonly rules: ReadonlyMap<string, Rule>;
  private readonly sequences: ReadonlyMap<string, Rule>;
  private readonly branches = new Map<EventTree, ReadonlyMap<string, Branch>>();
  private arrivals = new Map<string, Place[]>();
  private initiator = "";
  private links = 0;
  private paths = 0;
  private steps = 0;

  constructor({ eventTrees, rules }: RiskModel, gates: GateBuilder, options: WalkOptions) {
    const byName = <One extends { name: string }>(all: readonly One[]): Map<string, One> =>
      new Map(all.map((one) => [one.name, one]));
    this.gates = gates;
    this.options = options;
    this.trees = byName(eventTrees);
    this.rules = byName(rules);
    this.sequences = byName(eventTrees.flatMap(({ sequences }) => sequences));
    for (const tree of eventTrees) this.branches.set(tree, byName(tree.branches));
  }

  /** Sorted by sequence. */
  from(initiator: string, eventTree: string): Ending[] {
    [this.initiator, this.arrivals] = [initiator, new Map()];
    const before = this.products.length;
    this.enter(eventTree, { product: ONE, houses: NO_HOUSES });
    const { gates, arrivals } = this;
    return [...arrivals.keys()].sort().map((sequence) => {
      const places = arrivals.get(sequence) as Place[];
      if (this.products.length > before) return { initiator, sequence, products: places.map(({ product }) => product) };
      const paths = new Set(places.map(({ gate }) => gate ?? gates.constant(true)));
      return { initiator, sequence, gate: gates.gate("or", [...paths]) };
    });
  }

  private enter(name: string, place: Place): void {
    const tree = this.trees.get(name) as EventTree;
    this.follow(tree, tree.initial, { ...place, taken: undefined });
  }

  private follow(tree: EventTree, { instructions, end }: Branch, start: Place): void {
    this.step();
    const place = this.run(instructions, start);
    if (end.kind === "fork") {
      for (const path of end.paths)
        this.follow(tree, path, { ...place, taken: { test: testName(end.name, path.state), before: place.taken } });
    } else if (end.kind === "branch") this.follow(tree, this.branches.get(tree)?.get(end.name) as Branch, place);
    else this.arrive(end.name, place);
  }

  private arrive(sequence: string, start: Place): void {
    const { links } = this;
    const place = this.run(this.sequences.get(sequence)?.instructions ?? [], start);
    if (this.links > links) return;
    if (++this.paths > MAX_PATHS) this.refuse(`${formatCount(MAX_PATHS)} paths`);
    const places = this.arrivals.get(sequence) ?? [];
    this.arrivals.set(sequence, places);
    places.push(place);
  }

  private run(instructions: readonly Instruction[], start: Place): Place {
    return instructions.reduce((place, instruction) => this.execute(instruction, place), start);
  }

  private execute(instruction: Instruction, place: Place): Place {
    const { gates } = this;
    this.step();
    switch (instruction.kind) {
      case "collect-formula": {
        if (this.options.skipsSuccesses && instruction.formula.kind === "not") return place;
        const gate = gates.proposition(instruction.formula, place.houses);
        return { ...place, gate: place.gate === undefined ? gate : gates.gate("and", [place.gate, gate]) };
      }
      case "collect-expression": {
        const factor = this.asItStands(instruction.expression, place);
        return { ...place, product: this.products.push({ earlier: place.product, factor }) - 1 };
      }
      case "set-house-event":
        return { ...place, houses: new Map(place.houses).set(instruction.name, instruction.value) };
      case "if": {
        const chosen = instruction.instructions.at(this.holds(instruction, place) ? 0 : 1);
        return chosen ? this.execute(chosen, place) : place;
      }
      case "block":
        return this.run(instruction.instructions, place);
      case "rule":
        return this.run(this.rules.get(instruction.name)?.instructions ?? [], place);
      case "link":
        this.links++;
        this.enter(instruction.name, place);
        return place;
    }
  }

  private holds({ condition, range }: Instruction & { kind: "if" }, place: Place): boolean {
    try {
      return this.options.holds(this.asItStands(condition, place));
    } catch (error) {
      throw error instanceof InputError ? new InputError(error, range) : error;
    }
  }

  private asItStands(formula: Formula, { taken }: Place): Formula {
    return withTests(formula, this.initiator, (test) => {
      for (let step = taken; step; step = step.before) if (step.test === test) return true;
      return false;
    });
  }

  private step(): void {
    if (++this.steps > MAX_STEPS) this.refuse(`${formatCount(MAX_STEPS)} steps`);
  }

  private refuse(limit: string): never {
    const cause = `size limit: with "${this.initiator}", the event trees have more than ${limit}`;
    throw new LimitError("size", `${cause}; use fewer forks, or analyse one initiator at a time`);
  }
}
