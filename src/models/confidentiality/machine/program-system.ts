import type { State } from "../fields.ts";
import { ENTRY, IDLE, type Instruction, type Model, type Thread, type Variable } from "../model.ts";
import type { Enabled, Scheduler } from "./schedulers.ts";
import type { Start, System, Visit } from "./system.ts";

export function instructionOf(thread: Thread, state: State): Instruction | undefined {
  return thread.code[thread.counter.get(state)];
}

export class ProgramSystem implements System {
  readonly model: Model;
  readonly width: number;
  readonly memory: readonly Variable[];
  readonly initialCount: number;
  private readonly scheduler: Scheduler;
  private readonly inputs: readonly Variable[];
  private readonly enabled: Enabled;
  private readonly successor: State;

  constructor(model: Model, scheduler: Scheduler) {
    this.model = model;
    this.width = scheduler.layout.width;
    this.memory = scheduler.memory;
    this.scheduler = scheduler;
    this.inputs = model.variables.filter(({ initial }) => initial === undefined);
    this.initialCount = this.inputs.reduce((count, { field }) => count * (field.high - field.low + 1), 1);
    const { length } = model.threads;
    this.enabled = { threads: new Int32Array(length), count: 0, flags: new Uint8Array(length) };
    this.successor = new Int32Array(this.width);
  }

  /** The initial state in which each input has its least value. */
  private firstInitial(): State {
    const state = new Int32Array(this.width);
    for (const { field, initial } of [...this.model.variables, ...this.memory]) field.set(state, initial ?? field.low);
    this.jump(state, this.model.threads[0], ENTRY);
    return state;
  }

  initialState({ initial }: Start): State {
    const state = this.firstInitial();
    for (const { name, field } of this.inputs) if (Object.hasOwn(initial, name)) field.store(state, initial[name]);
    return state;
  }

  forEachInitial(visit: (state: State) => void): void {
    const state = this.firstInitial();
    for (let i = 0; i < this.initialCount; i++) {
      visit(state);
      for (let digit = this.inputs.length - 1; digit >= 0; digit--) {
        const { field } = this.inputs[digit];
        const carries = field.get(state) === field.high;
        field.set(state, carries ? field.low : field.get(state) + 1);
        if (!carries) break;
      }
    }
  }

  expand(state: State, visit: Visit): void {
    const { enabled, scheduler, successor, width } = this;
    this.findEnabled(state);
    if (enabled.count === 0) return;
    const offered = scheduler.offer(state, enabled);
    for (let i = 0; i < offered; i++) {
      const thread = enabled.threads[i];
      for (let word = 0; word < width; word++) successor[word] = state[word];
      scheduler.remember(successor, thread);
      this.step(successor, this.model.threads[thread]);
      visit(successor, thread);
    }
  }

  sourceOf(state: State, move: number): Instruction {
    return instructionOf(this.model.threads[move], state) as Instruction;
  }

  nameOf(): undefined {
    return undefined;
  }

  /** Takes a step of an enabled thread, in place and without the scheduler. */
  step(state: State, thread: Thread): void {
    const { effect, test, duration, next, otherwise } = instructionOf(thread, state) as Instruction;
    if (duration !== undefined) {
      const left = (thread.sleep.get(state) || Math.max(duration(state), 1)) - 1;
      thread.sleep.set(state, left);
      if (left > 0) return;
    } else if (effect !== undefined) {
      effect(state);
    }
    this.jump(state, thread, test !== undefined && test(state) === 0 ? otherwise : next);
  }

  private findEnabled(state: State): void {
    const { threads } = this.model;
    const { enabled } = this;
    let count = 0;
    for (let id = 0; id < threads.length; id++) {
      const instruction = instructionOf(threads[id], state);
      const isEnabled =
        instruction !== undefined &&
        instruction.children === undefined &&
        (instruction.guard === undefined || instruction.guard(state) !== 0);
      enabled.flags[id] = isEnabled ? 1 : 0;
      if (isEnabled) enabled.threads[count++] = id;
    }
    enabled.count = count;
  }

  /** Moves a thread on. Starting, ending and joining threads take no step, so they happen here. */
  private jump(state: State, thread: Thread, counter: number): void {
    thread.counter.set(state, counter);
    if (counter !== IDLE) {
      const { children } = thread.code[counter] as Instruction;
      if (children !== undefined) for (const child of children) this.jump(state, child, ENTRY);
    } else if (thread.parent !== undefined) {
      this.join(state, this.model.threads[thread.parent]);
    }
  }

  private join(state: State, parent: Thread): void {
    const { children = [], next } = instructionOf(parent, state) as Instruction;
    for (let i = 0; i < children.length; i++) if (children[i].counter.get(state) !== IDLE) return;
    this.jump(state, parent, next);
  }
}
