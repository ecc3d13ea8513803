import type { Extremes } from "../../../../../core/markov/model/automaton.ts";
import type { FaultTree } from "../../../model/tree.ts";
import { type Goal, goalHolds } from "../../../query/goal.ts";
import { PlainSemantics, type PlainState } from "./plain-semantics.ts";

interface Branch {
  readonly weight: number;
  readonly event: number;
  readonly to: Vertex;
}

export interface Vertex {
  readonly index: number;
  readonly failed: ReadonlySet<number>;
  readonly isGoal: boolean;
  readonly isTimed: boolean;
  /** One list for a timed state. */
  readonly choices: readonly (readonly Branch[])[];
}

type Pick = (...values: number[]) => number;

/** Measures of a small tree, by textbook methods on its plain state space. */
export class Oracle {
  /** Successors first. */
  private readonly vertices: Vertex[] = [];

  /** Unless it `runsOn`, a run ends at the goal. */
  constructor(tree: FaultTree<number>, goal: Goal, runsOn = false) {
    const semantics = new PlainSemantics(tree);
    const known = new Map<string, Vertex>();
    const visit = (state: PlainState): Vertex => {
      const key = JSON.stringify(state, (_, value) => (value instanceof Set ? [...value].sort() : value));
      const found = known.get(key);
      if (found) return found;
      const isGoal = goalHolds(goal, (element) => state.failed.has(element));
      const pending = isGoal && !runsOn ? [] : semantics.choices(state);
      const steps = pending.length > 0 ? pending : [isGoal && !runsOn ? [] : semantics.race(state)];
      const choices = steps.map((sides) =>
        sides.map(({ weight, event, state: next }) => ({ weight, event, to: visit(next) })),
      );
      const vertex = {
        index: this.vertices.length,
        failed: state.failed,
        isGoal,
        isTimed: pending.length === 0,
        choices,
      };
      this.vertices.push(vertex);
      known.set(key, vertex);
      return vertex;
    };
    visit(semantics.initial());
  }

  /** The expected value of the state in which a run ends and of the event that led there, plus a rate over time. */
  expected(final: (end: Vertex, event?: number) => number, rate: (vertex: Vertex) => number = () => 0): Extremes {
    return extremes((pick) => this.expectedEverywhere(final, rate, pick).at(-1) as number);
  }

  expectedEverywhere(
    final: (end: Vertex, event?: number) => number,
    rate: (vertex: Vertex) => number,
    pick: Pick,
  ): number[] {
    const values: number[] = [];
    const isEnd = (vertex: Vertex): boolean => vertex.choices[0].length === 0;
    for (const vertex of this.vertices) {
      const options = vertex.choices.map((branches) => {
        const gain = sum(
          branches,
          ({ weight, event, to }) => weight * (isEnd(to) ? final(to, event) : values[to.index]),
        );
        return (gain + (vertex.isTimed ? rate(vertex) : 0)) / sum(branches, ({ weight }) => weight);
      });
      values.push(isEnd(vertex) ? final(vertex) : pick(...options));
    }
    return values;
  }

  /** The probability of a marked state at a time, by the classical Runge-Kutta method on the Bellman equations. */
  at(time: number, isMarked: (vertex: Vertex) => boolean): Extremes {
    const steps = 150;
    const h = time / steps;
    return extremes((pick) => {
      const slope = (values: number[]): number[] =>
        this.vertices.map(({ index, isTimed, choices }) => {
          if (isTimed) return sum(choices[0], ({ weight, to }) => weight * (values[to.index] - values[index]));
          values[index] = pick(...choices.map((sides) => sum(sides, ({ weight, to }) => weight * values[to.index])));
          return 0;
        });
      let values = this.vertices.map((vertex) => +isMarked(vertex));
      for (let step = 0; step < steps; step++) {
        const ahead = (by: number[], share: number): number[] =>
          slope(values.map((value, i) => value + share * h * by[i]));
        const k1 = slope(values);
        const k2 = ahead(k1, 0.5);
        const k3 = ahead(k2, 0.5);
        const k4 = ahead(k3, 1);
        values = values.map((value, i) => value + (h / 6) * (k1[i] + 2 * k2[i] + 2 * k3[i] + k4[i]));
      }
      slope(values);
      return values[values.length - 1];
    });
  }
}

function extremes(value: (pick: Pick) => number): Extremes {
  return { min: value(Math.min), max: value(Math.max) };
}

function sum<T>(items: readonly T[], term: (item: T) => number): number {
  let total = 0;
  for (const item of items) total += term(item);
  return total;
}
