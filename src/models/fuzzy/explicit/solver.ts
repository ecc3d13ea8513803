import type { Context } from "../../../core/runtime/context.ts";
import { Evaluator, isGlobal } from "../evaluator.ts";
import type { State } from "../model.ts";
import type { Solver, Span } from "../solver.ts";
import type { Stepper } from "../stepper.ts";
import { subterms, type Term } from "../terms.ts";
import { type Degrees, existsGlobally, existsNext, existsUntil, reverse } from "./fixpoints.ts";
import { explore, type FuzzyGraph, type Structure } from "./structure.ts";

/** Lists the reachable states, and keeps an array of degrees for each term that it is asked about. */
export class ExplicitSolver implements Solver {
  readonly structure: Structure;
  private readonly stepper: Stepper;
  private readonly context: Context;
  private readonly known = new Map<Term, Degrees>();
  private reversed?: FuzzyGraph;

  constructor(stepper: Stepper, maxStates: number, context: Context) {
    this.structure = explore(stepper, maxStates, context);
    this.stepper = stepper;
    this.context = context;
  }

  stateAt(index: number): State {
    return this.structure.states.read(index, new Int32Array(this.stepper.width));
  }

  degrees(term: Term): Degrees {
    const isKnown = (entry: Term): boolean => this.known.has(entry);
    for (const next of isKnown(term) ? [] : subterms([term], isKnown)) {
      if (isKnown(next) || !(isGlobal(next) || next === term)) continue;
      this.ensureArrays(1);
      this.known.set(next, this.compute(next));
    }
    return this.known.get(term) as Degrees;
  }

  /** Frees the arrays, which the next formula is unlikely to need. */
  forget(): void {
    this.known.clear();
  }

  highest(term: Term): number {
    return this.degrees(term).reduce((best, degree) => Math.max(best, degree), 0);
  }

  holds(term: Term, state: State, level: number): boolean {
    return this.degrees(term)[this.structure.states.indexOf(state)] >= level;
  }

  pick(term: Term, level: number): State {
    return this.stateAt(this.degrees(term).findIndex((degree) => degree >= level));
  }

  countedPath(start: State, goal: Term, level: number): State[] {
    const layers = this.layers(goal, true);
    const path = [this.structure.states.indexOf(start)];
    for (let left = goal.value - 1; left >= 0; left--) {
      const layer = layers[Math.min(left, layers.length - 1)];
      path.push(this.successors(path[path.length - 1], level).find((target) => layer[target] >= level) as number);
    }
    return path.map((index) => this.stateAt(index));
  }

  shortestPath(from: State | Term, goal: Term, level: number): State[] {
    const { size, states } = this.structure;
    const [through, target] = goal.operands.map((operand) => this.degrees(operand));
    const parents = new Int32Array(size).fill(-1);
    const queue: number[] = [];
    const reach = (state: number, parent: number): void => {
      if (parents[state] >= 0) return;
      parents[state] = parent;
      queue.push(state);
    };
    if (from instanceof Int32Array) reach(states.indexOf(from), size);
    else for (const [state, degree] of this.degrees(from).entries()) if (degree >= level) reach(state, size);
    let head = 0;
    for (; target[queue[head]] < level; head++) {
      if (head % 4096 === 0) this.context.checkpoint();
      if (through[queue[head]] >= level)
        for (const next of this.successors(queue[head], level)) reach(next, queue[head]);
    }
    const path: State[] = [];
    for (let state = queue[head]; state < size; state = parents[state]) path.push(this.stateAt(state));
    return path.reverse();
  }

  spans(term: Term): (Span | undefined)[] {
    const spans: ({ least: number; most: number } | undefined)[] = this.stepper.model.locations.map(() => undefined);
    const location = new Int32Array(1);
    for (const [index, degree] of this.degrees(term).entries()) {
      this.structure.states.read(index, location);
      const span = spans[location[0]] ?? { least: degree, most: degree };
      span.least = Math.min(span.least, degree);
      span.most = Math.max(span.most, degree);
      spans[location[0]] = span;
    }
    return spans;
  }

  reachableDeadEnd(): State | undefined {
    const { size, rowStart } = this.structure;
    for (let state = 0; state < size; state++) if (rowStart[state] === rowStart[state + 1]) return this.stateAt(state);
    return undefined;
  }

  private successors(state: number, level: number): number[] {
    const { rowStart, targets, degrees } = this.structure;
    const found: number[] = [];
    for (let edge = rowStart[state]; edge < rowStart[state + 1]; edge++)
      if (degrees[edge] >= level) found.push(targets[edge]);
    return found;
  }

  private ensureArrays(more: number): void {
    this.context.ensureMemory(4 * this.structure.size * (this.known.size + more), "the table of degrees");
  }

  private compute(term: Term): Degrees {
    if (!isGlobal(term)) return this.evaluateEverywhere(term);
    if (term.operator === "initial") return this.structure.initialDegrees;
    if (term.operator === "EX") return this.layers(term, false)[0];
    const { one } = this.stepper.model.terms;
    const [f, g] = term.operands.map((operand) => this.degrees(operand));
    this.reversed ??= reverse(this.structure);
    if (term.operator === "EU") return existsUntil(this.reversed, f, g, one, this.context);
    return existsGlobally(this.reversed, f, one, this.context);
  }

  /** `EX^k(f)` for k from 0 to n, or only the last. The list ends early where nothing changes any more. */
  private layers({ operands, value: count }: Term, keepsAll: boolean): Degrees[] {
    const layers = [this.degrees(operands[0])];
    for (let k = 0; k < count; k++) {
      this.context.progress({ phase: "Taking steps", done: k, total: count });
      this.ensureArrays(layers.length + 1);
      const last = layers[layers.length - 1];
      const next = existsNext(this.structure, last);
      if (next.every((degree, state) => degree === last[state])) break;
      layers[keepsAll ? layers.length : 0] = next;
    }
    return layers;
  }

  private evaluateEverywhere(term: Term): Degrees {
    const { size, states } = this.structure;
    const evaluator = new Evaluator(this.stepper.model, [term]);
    const inputs = evaluator.inputs.map((input) => this.degrees(input));
    const result = new Int32Array(size);
    const state = new Int32Array(this.stepper.width);
    for (let index = 0; index < size; index++) {
      if (index % 4096 === 0) this.context.progress({ phase: "Evaluating", done: index, total: size });
      for (let i = 0; i < inputs.length; i++) evaluator.setInput(i, inputs[i][index]);
      result[index] = evaluator.degreeIn(states.read(index, state));
    }
    return result;
  }
}
