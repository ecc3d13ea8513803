import type { Context } from "../../../core/runtime/context.ts";
import type { Kripke } from "./kripke.ts";

export interface Closure {
  /** The given states, and all that stuttering steps reach from them. */
  readonly inside: number[];
  /** The states that a step with a change of label then enters, each once. */
  readonly exits: number[];
}

/** Walks stuttering steps. It merges no states, because merging along a stuttering step adds observations. */
export class StutterClosures {
  private readonly kripke: Kripke;
  private readonly context: Context;
  private readonly metIn: Int32Array;
  private walks = 0;
  private work = 0;

  constructor(kripke: Kripke, context: Context) {
    this.kripke = kripke;
    this.context = context;
    this.metIn = new Int32Array(kripke.graph.size);
  }

  /** The states must all have one label. */
  of(states: Iterable<number>): Closure {
    const { metIn } = this;
    const { graph, labels } = this.kripke;
    const walk = ++this.walks;
    const inside: number[] = [];
    const exits: number[] = [];
    for (const state of states) {
      if (metIn[state] !== walk) inside.push(state);
      metIn[state] = walk;
    }
    for (let i = 0; i < inside.length; i++) {
      if (++this.work % 16384 === 0) this.context.checkpoint();
      const state = inside[i];
      for (let edge = graph.rowStart[state]; edge < graph.rowStart[state + 1]; edge++) {
        const target = graph.targets[edge];
        if (metIn[target] === walk) continue;
        metIn[target] = walk;
        (labels[target] === labels[state] ? inside : exits).push(target);
      }
    }
    return { inside, exits };
  }
}
