import { type Graph, reverseGraph } from "../../graph/components.ts";
import type { Context } from "../../runtime/context.ts";
import { ChainSolver } from "../long-run/chain-solver.ts";
import { type Automaton, AutomatonBuilder, CHOICE, type StateKind } from "../model/automaton.ts";
import { ChainBuilder, NONE, type OpenChain } from "../model/chain.ts";

/**
 * A strongly connected set of states with choices, one policy for them, and what the graph alone says of policies.
 * Its nodes are the members, and then the exits: the states outside that they lead to, made absorbing.
 */
export class PolicySpace {
  readonly automaton: Automaton;
  /** The state of each node. */
  readonly states: readonly number[];
  readonly exits: readonly number[];
  readonly choices: readonly number[];
  /** The node that each choice goes to. */
  readonly picks: Int32Array;
  /** The nodes that a policy may enter. */
  allowed: Uint8Array;
  private readonly reverse: Graph;
  private readonly context: Context;

  constructor({ kinds, rowStart, targets, weights }: Automaton, members: Int32Array, context: Context) {
    const nodeOf = new Map(Array.from(members, (state, node) => [state, node]));
    const builder = new AutomatonBuilder(context);
    for (const state of members) {
      builder.addState(kinds[state] as StateKind);
      for (let edge = rowStart[state]; edge < rowStart[state + 1]; edge++) {
        if (!nodeOf.has(targets[edge])) nodeOf.set(targets[edge], nodeOf.size);
        builder.addEdge(nodeOf.get(targets[edge]) as number, weights[edge]);
      }
    }
    while (builder.size < nodeOf.size) builder.addState();
    this.automaton = builder.build();
    this.states = [...nodeOf.keys()];
    this.exits = [...nodeOf.values()].slice(members.length);
    this.choices = [...nodeOf.values()].filter((node) => this.isChoice(node));
    this.picks = new Int32Array(nodeOf.size).fill(NONE);
    this.allowed = new Uint8Array(nodeOf.size).fill(1);
    this.reverse = reverseGraph(this.automaton);
    this.context = context;
  }

  successors(node: number): Int32Array {
    const { rowStart, targets } = this.automaton;
    return targets.subarray(rowStart[node], rowStart[node + 1]);
  }

  /** Whether some policy keeps some run from the exits for ever: whether there is an end component. */
  canStay(): boolean {
    const waysOut = Int32Array.from(this.states, (_, node) => (this.isChoice(node) ? this.successors(node).length : 1));
    return this.reachBack(this.exits, (node) => --waysOut[node] === 0).includes(0);
  }

  /** Allows only the nodes from which a policy surely reaches one of the goals, and picks such a policy. */
  aimAt(goals: readonly number[]): void {
    for (let isStable = false; !isStable; ) {
      const { allowed } = this;
      const isSafe = allowed.map(
        (was, node) => was & +(this.isChoice(node) || this.successors(node).every((target) => allowed[target])),
      );
      this.allowed = this.reachBack(goals, (node, via) => isSafe[node] === 1 && this.pick(node, via));
      isStable = this.allowed.every((is, node) => is === allowed[node]);
    }
  }

  /** Whether the policy leads from every allowed node to an exit. */
  leaves(): boolean {
    const reached = this.following(this.exits);
    return this.allowed.every((is, node) => is <= reached[node]);
  }

  /**
   * Without exits: a node that the policy reaches from everywhere. If the policy has come to trap runs away from `node`,
   * it gains by that, so the other choices are turned towards that trap.
   */
  recurrentNode(node: number): number {
    const returns = this.following([node]);
    if (!returns.includes(0)) return node;
    const traps = new ChainSolver(this.chain(), this.context).closedRepresentatives();
    const trap = traps.find((candidate) => !returns[candidate]) as number;
    const trapped = this.following([trap]);
    const goals = [...trapped.keys()].filter((candidate) => trapped[candidate]);
    this.reachBack(goals, (other, via) => this.pick(other, via));
    return trap;
  }

  /** The chain under the policy. A run leaves it from an exit, from a node that is not allowed, and on entering `cut`. */
  chain(cut = NONE): OpenChain {
    const { size, rowStart, targets, weights } = this.automaton;
    const builder = new ChainBuilder(this.context);
    const add = (target: number, weight: number): void => builder.addEdge(target === cut ? NONE : target, weight);
    for (let node = 0; node < size; node++) {
      builder.addState();
      if (!this.allowed[node] || rowStart[node] === rowStart[node + 1]) builder.addEdge(NONE);
      else if (this.isChoice(node)) add(this.picks[node], 1);
      else for (let edge = rowStart[node]; edge < rowStart[node + 1]; edge++) add(targets[edge], weights[edge]);
    }
    return builder.build();
  }

  private isChoice(node: number): boolean {
    return this.automaton.kinds[node] === CHOICE;
  }

  private pick(node: number, target: number): true {
    this.picks[node] = target;
    return true;
  }

  /** The nodes from which the policy may reach a goal. */
  private following(goals: readonly number[]): Uint8Array {
    return this.reachBack(goals, (node, via) => !this.isChoice(node) || this.picks[node] === via);
  }

  /** Searches backwards from the goals. `joins` is asked for each edge from a new node to one that has been reached. */
  private reachBack(goals: readonly number[], joins: (node: number, via: number) => boolean): Uint8Array {
    const { size, rowStart, targets: sources } = this.reverse;
    const reached = new Uint8Array(size);
    const queue = [...goals];
    this.context.checkpoint();
    for (const goal of goals) reached[goal] = 1;
    for (const via of queue) {
      for (let edge = rowStart[via]; edge < rowStart[via + 1]; edge++) {
        if (reached[sources[edge]] || !joins(sources[edge], via)) continue;
        reached[sources[edge]] = 1;
        queue.push(sources[edge]);
      }
    }
    return reached;
  }
}
