import { Evaluator } from "./evaluator.ts";
import { type FuzzyModel, type State, storedAttributes } from "./model.ts";
import type { Term } from "./terms.ts";

export interface Step {
  readonly state: State;
  /** The numerator of R. */
  readonly degree: number;
  /** The first of the edges that give this degree. */
  readonly edge: number;
}

/** The semantics of a model, one state at a time. Exploration, traces and runs by hand all step with it. */
export class Stepper {
  readonly model: FuzzyModel;
  /** The length of a state. */
  readonly width: number;
  private readonly edgesFrom: number[][];
  private readonly guards: readonly Evaluator[];
  private readonly updates: readonly Evaluator[];
  private readonly initialGuards: ReadonlyMap<number, Evaluator>;
  private readonly target: State;

  constructor(model: FuzzyModel) {
    this.model = model;
    this.width = 1 + storedAttributes(model).length;
    this.edgesFrom = model.locations.map(() => []);
    for (const [index, edge] of model.edges.entries()) this.edgesFrom[edge.source].push(index);
    const shared = new Map<string, Evaluator>();
    const evaluatorOf = (roots: readonly Term[]): Evaluator => {
      const key = roots.map(({ id }) => id).join();
      if (!shared.has(key)) shared.set(key, new Evaluator(model, roots));
      return shared.get(key) as Evaluator;
    };
    this.guards = model.edges.map(({ guard }) => evaluatorOf([guard]));
    this.updates = model.edges.map(({ updates }) => evaluatorOf(updates.map(({ value }) => value)));
    this.initialGuards = new Map(model.initials.map(({ location, guard }) => [location, evaluatorOf([guard])]));
    this.target = new Int32Array(this.width);
  }

  /** The state at the location in which each attribute has its declared value, or else 0. */
  firstState(location: number): State {
    return Int32Array.from([location, ...storedAttributes(this.model).map(({ start }) => start ?? 0)]);
  }

  initialDegree(state: State): number {
    const fits = storedAttributes(this.model).every(({ start }, i) => start === undefined || start === state[1 + i]);
    return fits ? (this.initialGuards.get(state[0])?.degreeIn(state) ?? 0) : 0;
  }

  /** Visits each edge whose guard is above 0. The array of the target is used again after the visit. */
  forEachEdge(state: State, visit: (target: State, degree: number, edge: number) => void): void {
    const { target, width } = this;
    for (const index of this.edgesFrom[state[0]]) {
      const degree = this.guards[index].degreeIn(state);
      if (degree === 0) continue;
      const edge = this.model.edges[index];
      const values = this.updates[index];
      values.run(state);
      target[0] = edge.target;
      for (let i = 1; i < width; i++) target[i] = state[i];
      for (let i = 0; i < edge.updates.length; i++) target[1 + edge.updates[i].attribute] = values.output(i);
      visit(target, degree, index);
    }
  }

  /** One step for each successor. */
  steps(state: State): Step[] {
    const steps = new Map<string, Step>();
    this.forEachEdge(state, (target, degree, edge) => {
      const key = target.join();
      if (degree > (steps.get(key)?.degree ?? 0)) steps.set(key, { state: target.slice(), degree, edge });
    });
    return [...steps.values()];
  }

  /** The successors by steps with R at least `level`. */
  successors(state: State, level: number): State[] {
    return this.steps(state).flatMap((step) => (step.degree >= level ? [step.state] : []));
  }

  stepBetween(source: State, target: State): Step | undefined {
    return this.steps(source).find(({ state }) => state.every((value, i) => value === target[i]));
  }
}
