import type { Field, State } from "../fields.ts";
import type { ExplicitState, Model } from "../model.ts";
import type { Start, System, Visit } from "./system.ts";

export class ExplicitSystem implements System {
  readonly model: Model;
  readonly width: number;
  readonly memory = [];
  readonly initialCount: number;
  private readonly takesAll: boolean;
  /** Two states with the same values are still two states. */
  private readonly identity: Field;
  private readonly scratch: State;

  constructor(model: Model, scheduler: "uniform" | "leftmost") {
    const layout = model.layout.fork();
    this.identity = layout.allocate(0, model.states.length - 1);
    this.model = model;
    this.width = layout.width;
    this.initialCount = model.states.filter(({ isInitial }) => isInitial).length;
    this.takesAll = scheduler === "uniform";
    this.scratch = new Int32Array(this.width);
  }

  initialState({ state }: Start): State {
    const { states } = this.model;
    const named = states.findIndex(({ name, isInitial }) => isInitial && name === state);
    return this.pack(named >= 0 ? named : states.findIndex(({ isInitial }) => isInitial)).slice();
  }

  forEachInitial(visit: (state: State) => void): void {
    for (const [index, { isInitial }] of this.model.states.entries()) if (isInitial) visit(this.pack(index));
  }

  expand(state: State, visit: Visit): void {
    const { successors } = this.model.states[this.identity.get(state)];
    for (const index of this.takesAll ? successors : successors.slice(0, 1)) visit(this.pack(index), index);
  }

  sourceOf(_state: State, move: number): ExplicitState {
    return this.model.states[move];
  }

  nameOf(state: State): string {
    return this.model.states[this.identity.get(state)].name;
  }

  private pack(index: number): State {
    const { values } = this.model.states[index];
    for (const [i, { field }] of this.model.variables.entries()) field.set(this.scratch, values[i]);
    this.identity.set(this.scratch, index);
    return this.scratch;
  }
}
