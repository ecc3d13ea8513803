import { FAILED, read, SAFE, type State, setStatus, statusOf, UP, write } from "../state.ts";
import { FailsafePropagation } from "./failsafe.ts";
import type { Machine } from "./machine.ts";
import { awaitsActivation, closure, isGuarded, NONE, restrictorsOf, triggersOf } from "./net.ts";
import { addNode, lastNode, type NodeSet, nodeSet, sparseSet, upNodes } from "./node-set.ts";

/**
 * Don't-care propagation. A node is *observed* if its status can still bear on an output, and *needed* if its future
 * can too. All else is forgotten: it reads as safe, so it is frozen, and states that differ only there become one.
 * This is the hottest loop of exploration, so it works on 16 nodes at a time.
 */
export class DontCare {
  private readonly machine: Machine;
  private readonly failsafe: FailsafePropagation;
  private readonly outputs: NodeSet;
  private readonly reversible: NodeSet;
  /** For each node, those that it observes whenever it is needed, whatever the state. */
  private readonly reads: readonly (readonly number[])[];
  /** The nodes that observe any, or have more than a status. */
  private readonly busy: NodeSet;
  /** Whether a node has more to keep or to observe than `reads` says. */
  private readonly isIntricate: Uint8Array;
  private readonly awaits: Uint8Array;
  /** For each event, the gates above it that a restriction may keep from failing, and so block the event. */
  private readonly guardsAbove: readonly number[][];
  /** The state in which everything is forgotten. */
  private readonly blank: State;
  /** Of the state at hand: the fields to keep, the nodes observed, those needed if observed, and those dealt with. */
  private readonly kept: State;
  private readonly observed: NodeSet;
  private readonly live: NodeSet;
  private readonly done: NodeSet;

  constructor(machine: Machine, outputs: readonly number[]) {
    const { net, layout } = machine;
    const where = (test: (node: number) => unknown): NodeSet => nodeSet(net.length, [...net.keys()].filter(test));
    this.machine = machine;
    this.failsafe = new FailsafePropagation(machine);
    this.outputs = nodeSet(net.length, outputs);
    this.reversible = where((node) => machine.reversible[node]);
    this.reads = net.map((node) => {
      const certain = node.causes.every(({ probability }) => probability === 1) ? triggersOf(node) : [];
      return sparseSet(node.kind === "spare" ? [] : node.inputs.concat(certain, restrictorsOf(node)));
    });
    this.awaits = Uint8Array.from(net, (node) => +awaitsActivation(node));
    this.guardsAbove = net.map(() => []);
    this.blank = new Int32Array(layout.width);
    net.forEach((node, index) => {
      setStatus(this.blank, index, SAFE);
      if (node.kind === "spare") write(this.blank, layout.detail[index], node.inputs.length);
      if (node.kind === "event" || !isGuarded(node)) return;
      for (const below of closure([index], (gate) => net[gate].inputs)) {
        if (net[below].kind === "event") this.guardsAbove[below].push(index);
      }
    });
    this.isIntricate = Uint8Array.from(net, ({ causes }, node) => {
      const tosses = causes.some(({ probability }) => probability < 1);
      return +(tosses || layout.detail[node] !== 0 || this.awaits[node] === 1 || this.guardsAbove[node].length > 0);
    });
    this.busy = where((node) => this.isIntricate[node] || this.reads[node].length > 0);
    this.kept = new Int32Array(layout.width);
    this.observed = nodeSet(net.length);
    this.live = nodeSet(net.length);
    this.done = nodeSet(net.length);
  }

  forget(state: State): void {
    const { kept, observed, live, done } = this;
    this.failsafe.spread(state);
    for (let word = 0; word < kept.length; word++) kept[word] = this.blank[word];
    for (let word = 0; word < observed.length; word++) {
      observed[word] = this.outputs[word];
      live[word] = (upNodes(state, word) | this.reversible[word]) & this.busy[word];
      done[word] = 0;
    }
    while (this.sweep(state));
    for (let word = 0; word < kept.length; word++) {
      // A set has the low bit of each node, so the shift adds the high one. Bits past the statuses come from `kept`.
      const mask = word < observed.length ? observed[word] | (observed[word] << 1) : 0;
      state[word] = (state[word] & mask) | (kept[word] & ~mask);
    }
  }

  /** Goes through the needed nodes from the top down. False if none was left. */
  private sweep(state: State): boolean {
    const { observed, live, done } = this;
    let found = false;
    for (let word = observed.length - 1; word >= 0; word--) {
      for (;;) {
        const bits = observed[word] & live[word] & ~done[word];
        if (bits === 0) break;
        const node = lastNode(word, bits);
        const reads = this.reads[node];
        addNode(done, node);
        for (let i = 0; i < reads.length; i += 2) observed[reads[i]] |= reads[i + 1];
        if (this.isIntricate[node]) this.expand(state, node);
        found = true;
      }
    }
    return found;
  }

  private expand(state: State, node: number): void {
    const { net, layout } = this.machine;
    const { kind, module } = net[node];
    const detail = layout.detail[node];
    if (detail !== 0) write(this.kept, detail, read(state, detail));
    if (this.awaits[node]) {
      if (read(state, layout.active[module]) === 1) write(this.kept, layout.active[module], 1);
      else this.needClaimants(state, module);
    }
    if (kind === "event") this.expandEvent(state, node);
    else this.expandSpare(state, node);
  }

  private expandEvent(state: State, event: number): void {
    const { net, layout } = this.machine;
    const dependencies = layout.dependenciesOn[event];
    for (let i = 0; i < dependencies.length; i++) {
      const { trigger, spent } = dependencies[i];
      if (read(state, spent) === 1) write(this.kept, spent, 1);
      else if (trigger !== NONE) addNode(this.observed, trigger);
    }
    const guards = this.guardsAbove[event];
    for (let i = 0; i < guards.length; i++) {
      if (statusOf(state, guards[i]) !== UP) continue;
      const { after, excludes } = net[guards[i]];
      let mayBlock = excludes.length > 0;
      for (const other of after) mayBlock ||= statusOf(state, other) !== FAILED;
      if (mayBlock) addNode(this.observed, guards[i]);
    }
  }

  /** A spare gate never goes back to an input on the left, and never leaves one that is safe. */
  private expandSpare(state: State, gate: number): void {
    const { machine, observed } = this;
    const node = machine.net[gate];
    const { inputs } = node;
    const used = machine.detailOf(state, gate);
    if (statusOf(state, gate) === UP) for (const other of restrictorsOf(node)) addNode(observed, other);
    addNode(observed, inputs[used]);
    if (statusOf(state, inputs[used]) === SAFE) return;
    for (let place = used + 1; place < inputs.length; place++) {
      addNode(observed, inputs[place]);
      if (machine.users[inputs[place]].length > 1) this.needClaimants(state, inputs[place]);
    }
  }

  /** The spare gate that uses this input, or else all that may yet claim it, even if they are safe themselves. */
  private needClaimants(state: State, input: number): void {
    const { machine } = this;
    const holder = machine.holderOf(state, input);
    if (holder === NONE && statusOf(state, input) === FAILED) return;
    const users = machine.users[input];
    for (let i = 0; i < users.length; i++) {
      const gate = users[i];
      if (statusOf(state, gate) === FAILED) continue;
      const mayClaim = holder === NONE && machine.net[gate].inputs.indexOf(input) > machine.detailOf(state, gate);
      if (gate !== holder && !mayClaim) continue;
      addNode(this.observed, gate);
      addNode(this.live, gate);
    }
  }
}
