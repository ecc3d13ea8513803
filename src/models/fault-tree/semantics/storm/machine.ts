import { FAILED, read, SAFE, type State, setStatus, statusOf, UP, write } from "../state.ts";
import type { Obstacle } from "../stepper.ts";
import { type Dependency, type Layout, layOut } from "./layout.ts";
import { inverse, isGuarded, type Net, NONE, parentsOf, reversibleNodes, usersOf } from "./net.ts";

/**
 * The steps of the semantics `storm` (Volk, Junges and Katoen; docs/fault-trees/semantics.md), on packed states.
 * Whatever explores, plays or simulates a tree goes through here. Steps change the state that they are given.
 */
export class Machine {
  readonly net: Net;
  readonly layout: Layout;
  readonly reversible: Uint8Array;
  readonly users: readonly (readonly number[])[];
  /** After a forbidden step: the node that may not fail, the node whose status forbids it, and by which rule. */
  blocked = NONE;
  blocker = NONE;
  brokenRule: Obstacle["rule"] = "seq";
  private readonly parents: readonly (readonly number[])[];
  private readonly inhibits: readonly (readonly number[])[];
  /** For the root of each module, the members that activation does something to. */
  private readonly dormantMembers: readonly (readonly number[])[];
  /** Of the module of each node. */
  private readonly activeField: Int32Array;
  private readonly isLinked: Uint8Array;
  /** A bit for each gate that the step has yet to visit. `1 << gate` is its place in the word, as shifts count modulo 32. */
  private readonly due: Int32Array;
  private lastDueWord = 0;
  /** The number of the step in which each node last failed. */
  private readonly failedIn: Float64Array;
  private step = 0;
  /** The nodes that failed in this step and have links, and the spare gates whose input may need activating. */
  private readonly linked: Int32Array;
  private linkedCount = 0;
  private readonly claimers: Int32Array;
  private claimerCount = 0;

  constructor(net: Net) {
    this.net = net;
    this.layout = layOut(net);
    this.reversible = reversibleNodes(net);
    this.users = usersOf(net);
    this.parents = parentsOf(net);
    this.inhibits = inverse(net, (node) => node.inhibitors);
    this.dormantMembers = inverse(net, ({ kind, module, aging }) =>
      module !== NONE && (kind === "spare" || aging.phaseMap) ? [module] : [],
    );
    this.activeField = Int32Array.from(net, ({ module }) => (module === NONE ? 0 : this.layout.active[module]));
    this.isLinked = Uint8Array.from(net, (node, index) => +(isGuarded(node) || this.inhibits[index].length > 0));
    this.due = new Int32Array((net.length + 31) >> 5);
    this.failedIn = new Float64Array(net.length);
    this.linked = new Int32Array(net.length);
    this.claimers = new Int32Array(2 * net.length);
  }

  initialState(): State {
    const state = new Int32Array(this.layout.width);
    this.net.forEach(({ kind, module }, node) => {
      if (kind === "spare" && module === NONE) this.claimers[this.claimerCount++] = node;
      if (this.reversible[node]) setStatus(state, node, this.statusFromInputs(state, node));
    });
    this.activate(state);
    // What is active from the start has never been in a dormant phase.
    for (const field of this.layout.detail) write(state, field, 0);
    return state;
  }

  isActive(state: State, node: number): boolean {
    const field = this.activeField[node];
    return field === 0 || read(state, field) === 1;
  }

  /** The phase of an event, or the place of the input that a spare gate uses. */
  detailOf(state: State, node: number): number {
    return read(state, this.layout.detail[node]);
  }

  /** Whether a dependency is enabled, provided that the step of its dependent is not forbidden. */
  isPending(state: State, { trigger, dependent, spent }: Dependency): boolean {
    if (statusOf(state, dependent) !== UP) return false;
    return (trigger === NONE || statusOf(state, trigger) === FAILED) && read(state, spent) === 0;
  }

  /** The spare gate that uses `input`, or NONE. */
  holderOf(state: State, input: number): number {
    const users = this.users[input];
    for (let i = 0; i < users.length; i++) {
      const gate = users[i];
      if (this.net[gate].inputs[this.detailOf(state, gate)] === input && statusOf(state, gate) !== FAILED) return gate;
    }
    return NONE;
  }

  /** Fails an event that is up. False if the step is forbidden, and the state is then of no more use. */
  fail(state: State, event: number): boolean {
    this.step++;
    this.linkedCount = this.claimerCount = 0;
    write(state, this.layout.detail[event], 0);
    this.propagate(state, event, FAILED);
    if (this.linkedCount > 0 && !this.applyLinks(state)) return false;
    if (this.claimerCount > 0) this.activate(state);
    return true;
  }

  repair(state: State, event: number): void {
    this.propagate(state, event, UP);
  }

  private propagate(state: State, event: number, status: number): void {
    const { due } = this;
    this.lastDueWord = 0;
    this.change(state, event, status);
    for (let word = event >> 5; word <= this.lastDueWord; word++) {
      while (due[word] !== 0) {
        // In two's complement, x & -x is the lowest bit of x. Parents lie above it, so each gate is visited once.
        const bit = due[word] & -due[word];
        due[word] ^= bit;
        this.visit(state, 32 * word + 31 - Math.clz32(bit));
      }
    }
  }

  private change(state: State, node: number, status: number): void {
    setStatus(state, node, status);
    if (status === SAFE) return;
    this.failedIn[node] = this.step;
    if (this.isLinked[node]) this.linked[this.linkedCount++] = node;
    const parents = this.parents[node];
    for (let i = 0; i < parents.length; i++) {
      const word = parents[i] >> 5;
      this.due[word] |= 1 << parents[i];
      if (word > this.lastDueWord) this.lastDueWord = word;
    }
  }

  private visit(state: State, gate: number): void {
    const before = statusOf(state, gate);
    // An inhibited spare gate cannot fail, but goes on claiming.
    const isOpen = before === FAILED ? this.reversible[gate] === 1 : before === UP || this.net[gate].kind === "spare";
    if (!isOpen) return;
    const status = this.statusFromInputs(state, gate);
    if (status !== before && before !== SAFE) this.change(state, gate, status);
  }

  /** A gate that is not reversible is asked only when one of its inputs has just failed. */
  private statusFromInputs(state: State, gate: number): number {
    const { kind, inputs, threshold } = this.net[gate];
    switch (kind) {
      case "or":
        return !this.reversible[gate] || countFailed(state, inputs) > 0 ? FAILED : UP;
      case "and":
        for (let i = 0; i < inputs.length; i++) if (statusOf(state, inputs[i]) !== FAILED) return UP;
        return FAILED;
      case "spare":
        return this.keepsGoing(state, gate) ? UP : FAILED;
      case "vote":
        return countFailed(state, inputs) >= threshold ? FAILED : UP;
      case "pand":
        return this.pandStatus(state, gate);
      case "por":
        return this.porStatus(state, gate);
      case "not":
        return countFailed(state, inputs) === 0 ? FAILED : UP;
      case "xor":
        return countFailed(state, inputs) % 2 === 1 ? FAILED : UP;
      case "event":
        return statusOf(state, gate);
    }
  }

  private pandStatus(state: State, gate: number): number {
    const { inputs, exclusive } = this.net[gate];
    let failed = 0;
    let failedNow = 0;
    for (let i = 0; i < inputs.length; i++) {
      if (statusOf(state, inputs[i]) !== FAILED) continue;
      if (failed++ < i) return SAFE;
      if (exclusive && this.failedIn[inputs[i]] === this.step && ++failedNow > 1) return SAFE;
    }
    return failed === inputs.length ? FAILED : UP;
  }

  private porStatus(state: State, gate: number): number {
    const { inputs, exclusive } = this.net[gate];
    if (statusOf(state, inputs[0]) !== FAILED) return SAFE;
    for (let i = 1; exclusive && i < inputs.length; i++) if (statusOf(state, inputs[i]) === FAILED) return SAFE;
    return FAILED;
  }

  /** Claims a spare if one is needed. False if none is left. */
  private keepsGoing(state: State, gate: number): boolean {
    const { inputs } = this.net[gate];
    const used = this.detailOf(state, gate);
    if (used === inputs.length || statusOf(state, inputs[used]) !== FAILED) return true;
    for (let place = used + 1; place < inputs.length; place++) {
      const spare = inputs[place];
      if (statusOf(state, spare) === FAILED) continue;
      if (this.users[spare].length > 1 && this.holderOf(state, spare) !== NONE) continue;
      write(state, this.layout.detail[gate], place);
      this.claimers[this.claimerCount++] = gate;
      return true;
    }
    return false;
  }

  /** Restrictions, and then inhibition. */
  private applyLinks(state: State): boolean {
    for (let i = 0; i < this.linkedCount; i++) {
      const node = this.linked[i];
      const { after, excludes } = this.net[node];
      for (const other of after) if (statusOf(state, other) !== FAILED) return this.forbid("seq", node, other);
      for (const other of excludes) if (statusOf(state, other) === FAILED) return this.forbid("mutex", node, other);
      for (const other of this.inhibits[node]) if (statusOf(state, other) === UP) setStatus(state, other, SAFE);
    }
    return true;
  }

  private forbid(rule: Obstacle["rule"], node: number, blocker: number): false {
    this.brokenRule = rule;
    this.blocked = node;
    this.blocker = blocker;
    return false;
  }

  private activate(state: State): void {
    const { net, layout } = this;
    while (this.claimerCount > 0) {
      const gate = this.claimers[--this.claimerCount];
      const used = this.detailOf(state, gate);
      if (used === net[gate].inputs.length || statusOf(state, gate) === FAILED || !this.isActive(state, gate)) continue;
      const root = net[gate].inputs[used];
      if (layout.active[root] === 0 || read(state, layout.active[root]) === 1) continue;
      write(state, layout.active[root], 1);
      for (const member of this.dormantMembers[root]) {
        const { phaseMap } = net[member].aging;
        if (!phaseMap) this.claimers[this.claimerCount++] = member;
        else if (statusOf(state, member) === UP)
          write(state, layout.detail[member], phaseMap[this.detailOf(state, member)]);
      }
    }
  }
}

function countFailed(state: State, nodes: readonly number[]): number {
  let failed = 0;
  for (let i = 0; i < nodes.length; i++) if (statusOf(state, nodes[i]) === FAILED) failed++;
  return failed;
}
