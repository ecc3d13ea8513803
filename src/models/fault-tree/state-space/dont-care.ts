import { neverAges } from "../storm/aging.ts";
import { copyState, FAILED, read, SAFE, type State, setStatus, statusOf, UP, write } from "../storm/layout.ts";
import type { Machine } from "../storm/machine.ts";
import { awaitsActivation, closure, isGuarded, NONE } from "../storm/net.ts";

const OBSERVED = 1;
const NEEDED = 2;

/**
 * Don't-care propagation. A node is *observed* if its status can still bear on an output, and *needed* if its future
 * can too. All else is forgotten: it reads as safe, so it is frozen, and states that differ only there become one.
 */
export class DontCare {
  private readonly machine: Machine;
  private readonly outputs: readonly number[];
  /** The state in which everything is forgotten. */
  private readonly blank: State;
  private readonly kept: State;
  private readonly marks: Uint8Array;
  private readonly stack: Int32Array;
  private stackSize = 0;
  private readonly awaits: Uint8Array;
  private readonly isInert: Uint8Array;
  /** For each event, the gates above it that a restriction may keep from failing, and so block the event. */
  private readonly guardsAbove: readonly number[][];
  /** The nodes that can turn out never to fail, inputs first. */
  private readonly mayTurnSafe: readonly number[];

  constructor(machine: Machine, outputs: readonly number[]) {
    const { net, layout } = machine;
    this.machine = machine;
    this.outputs = outputs;
    this.blank = new Int32Array(layout.width);
    this.kept = new Int32Array(layout.width);
    this.marks = new Uint8Array(net.length);
    this.stack = new Int32Array(net.length);
    this.awaits = Uint8Array.from(net, (node) => +awaitsActivation(node));
    this.isInert = Uint8Array.from(net, ({ kind, aging }) => +(kind === "event" && neverAges(aging)));
    this.guardsAbove = net.map(() => []);
    const fallible = new Set<number>();
    net.forEach((node, index) => {
      setStatus(this.blank, index, SAFE);
      if (node.kind === "spare") write(this.blank, layout.detail[index], node.inputs.length);
      const isSource = this.isInert[index] || node.kind === "pand" || node.kind === "por" || isGuarded(node);
      if (isSource || node.inhibitors.length > 0 || node.inputs.some((input) => fallible.has(input)))
        fallible.add(index);
      if (node.kind === "event" || !isGuarded(node)) return;
      for (const below of closure([index], (gate) => net[gate].inputs)) {
        if (net[below].kind === "event") this.guardsAbove[below].push(index);
      }
    });
    this.mayTurnSafe = [...fallible].filter((node) => !machine.reversible[node]);
  }

  forget(state: State): void {
    this.spreadSafety(state);
    copyState(this.blank, this.kept);
    this.marks.fill(0);
    for (const output of this.outputs) this.observe(state, output);
    while (this.stackSize > 0) this.expand(state, this.stack[--this.stackSize]);
    copyState(this.kept, state);
  }

  /** Marks as safe what can no longer fail, such as an AND with a failsafe input. */
  private spreadSafety(state: State): void {
    const { mayTurnSafe } = this;
    for (let changed = true; changed; ) {
      changed = false;
      for (let i = 0; i < mayTurnSafe.length; i++) {
        const node = mayTurnSafe[i];
        if (statusOf(state, node) !== UP || !this.cannotFail(state, node)) continue;
        setStatus(state, node, SAFE);
        changed = true;
      }
    }
  }

  private cannotFail(state: State, node: number): boolean {
    const { kind, inputs, threshold } = this.machine.net[node];
    if (kind === "event") return this.eventCannotFail(state, node);
    if (kind === "spare") return statusOf(state, inputs[this.machine.detailOf(state, node)]) === SAFE;
    if (kind === "por") return statusOf(state, inputs[0]) === SAFE;
    let spare = kind === "pand" ? 0 : inputs.length - threshold;
    for (let i = 0; i < inputs.length; i++) if (statusOf(state, inputs[i]) === SAFE && --spare < 0) return true;
    return false;
  }

  private eventCannotFail(state: State, event: number): boolean {
    const { after, excludes } = this.machine.net[event];
    for (const other of after) if (statusOf(state, other) === SAFE) return true;
    for (const other of excludes) if (statusOf(state, other) === FAILED) return true;
    if (!this.isInert[event]) return false;
    for (const { trigger, spent } of this.machine.layout.dependenciesOn[event]) {
      if (read(state, spent) === 0 && (trigger === NONE || statusOf(state, trigger) !== SAFE)) return false;
    }
    return true;
  }

  private observe(state: State, node: number): void {
    if (this.marks[node] !== 0) return;
    const status = statusOf(state, node);
    this.marks[node] = OBSERVED;
    setStatus(this.kept, node, status);
    if (status === UP || (status === FAILED && this.machine.reversible[node])) this.need(node);
  }

  private need(node: number): void {
    if (this.marks[node] === NEEDED) return;
    this.marks[node] = NEEDED;
    this.stack[this.stackSize++] = node;
  }

  private expand(state: State, node: number): void {
    const { net, layout } = this.machine;
    const { kind, inputs, module, after, excludes, inhibitors } = net[node];
    const detail = layout.detail[node];
    if (detail !== 0) write(this.kept, detail, read(state, detail));
    if (this.awaits[node]) {
      if (read(state, layout.active[module]) === 1) write(this.kept, layout.active[module], 1);
      else this.needClaimants(state, module);
    }
    if (kind === "event") this.expandEvent(state, node);
    else if (kind === "spare") this.expandSpare(state, node);
    else for (let i = 0; i < inputs.length; i++) this.observe(state, inputs[i]);
    if (after.length + excludes.length + inhibitors.length === 0 || statusOf(state, node) !== UP) return;
    for (const other of after) this.observe(state, other);
    for (const other of excludes) this.observe(state, other);
    for (const other of inhibitors) this.observe(state, other);
  }

  private expandEvent(state: State, event: number): void {
    const { net, layout } = this.machine;
    const dependencies = layout.dependenciesOn[event];
    for (let i = 0; i < dependencies.length; i++) {
      const { trigger, spent } = dependencies[i];
      if (read(state, spent) === 1) write(this.kept, spent, 1);
      else if (trigger !== NONE) this.observe(state, trigger);
    }
    const guards = this.guardsAbove[event];
    for (let i = 0; i < guards.length; i++) {
      if (statusOf(state, guards[i]) !== UP) continue;
      const { after, excludes } = net[guards[i]];
      let mayBlock = excludes.length > 0;
      for (const other of after) mayBlock ||= statusOf(state, other) !== FAILED;
      if (mayBlock) this.observe(state, guards[i]);
    }
  }

  /** A spare gate never goes back to an input on the left, and never leaves one that is safe. */
  private expandSpare(state: State, gate: number): void {
    const { inputs } = this.machine.net[gate];
    const used = this.machine.detailOf(state, gate);
    this.observe(state, inputs[used]);
    if (statusOf(state, inputs[used]) === SAFE) return;
    for (let place = used + 1; place < inputs.length; place++) {
      this.observe(state, inputs[place]);
      if (this.machine.users[inputs[place]].length > 1) this.needClaimants(state, inputs[place]);
    }
  }

  /** The spare gate that uses this input, or else all that may yet claim it, even if they are safe themselves. */
  private needClaimants(state: State, input: number): void {
    const { machine } = this;
    const holder = machine.holderOf(state, input);
    if (holder === NONE && statusOf(state, input) === FAILED) return;
    for (const gate of machine.users[input]) {
      if (statusOf(state, gate) === FAILED) continue;
      const mayClaim = holder === NONE && machine.net[gate].inputs.indexOf(input) > machine.detailOf(state, gate);
      if (gate !== holder && !mayClaim) continue;
      this.observe(state, gate);
      this.need(gate);
    }
  }
}
