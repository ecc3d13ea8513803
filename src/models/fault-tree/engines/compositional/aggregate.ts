import { PriorityQueue } from "../../../../core/collections/priority-queue.ts";
import type { Context } from "../../../../core/runtime/context.ts";
import { compose, type Wiring } from "./compose.ts";
import { type Imc, INTERNAL } from "./imc.ts";
import { minimise } from "./minimise.ts";
import type { Member, Signal } from "./network.ts";
import { unfold } from "./unfold.ts";

/** A member of the network, or the aggregate of several. */
export interface Part {
  readonly id: number;
  readonly shape: Shape;
  /** The signal of each of its actions. */
  readonly signals: readonly Signal[];
  readonly origin: Member | Step;
}

/** Compose, hide, minimise. */
export interface Step {
  readonly left: Part;
  readonly right: Part;
  readonly hidden: readonly Signal[];
  /** Whether an earlier step had done the same to equal parts, so that this one only renamed signals. */
  readonly isReused: boolean;
}

export interface Aggregation {
  /** The members that can affect the observer, and then the result of each step. */
  readonly parts: readonly Part[];
  /** The model of the last part, which hears nothing. */
  readonly result: Imc;
  /** The most states that any model had, before it was minimised. */
  readonly largest: number;
}

interface Candidate {
  readonly left: Part;
  readonly right: Part;
  readonly cost: number;
}

const DEFAULT_MAX_STATES = 5_000_000;

/** Compositional aggregation (Boudali, Crouzen and Stoelinga, section 7). The observer is the last member. */
export function aggregate(
  members: readonly Member[],
  context: Context,
  maxStates?: number,
  onPart?: (part: Part) => void,
): Aggregation {
  return new Aggregator(context, maxStates ?? context.limits.states ?? DEFAULT_MAX_STATES, onPart).run(
    relevant(members),
  );
}

/** The members whose signals reach the observer, directly or not. Inputs never block, so the others do not matter. */
function relevant(members: readonly Member[]): Member[] {
  const senders = new Map(members.flatMap((member) => member.outputs.map((signal) => [signal, member] as const)));
  const found = new Set(members.slice(-1));
  for (const member of found) for (const signal of member.inputs) found.add(senders.get(signal) ?? member);
  return members.filter((member) => found.has(member));
}

class Aggregator {
  private readonly parts: Part[] = [];
  private readonly used = new Set<Part>();
  /** The parts not yet used that send or hear each signal. */
  private readonly users = new Map<Signal, Set<Part>>();
  private readonly senders = new Map<Signal, Part>();
  private readonly candidates = new PriorityQueue<Candidate>(
    (a, b) => a.cost - b.cost || a.right.id - b.right.id || a.left.id - b.left.id,
  );
  private readonly shapes: Shapes;
  private readonly context: Context;
  private readonly maxStates: number;
  /** Hears each part as it is made, and so those before a limit too. */
  private readonly onPart?: (part: Part) => void;

  constructor(context: Context, maxStates: number, onPart?: (part: Part) => void) {
    this.onPart = onPart;
    this.shapes = new Shapes(context);
    this.context = context;
    this.maxStates = maxStates;
  }

  run(members: readonly Member[]): Aggregation {
    for (const member of members) {
      this.context.checkpoint();
      this.addPart(this.shapes.ofMember(member), [...member.outputs, ...member.inputs], member);
    }
    for (const part of this.parts) this.propose(part);
    for (let next = this.candidates.pop(); next; next = this.candidates.pop()) {
      if (this.used.has(next.left) || this.used.has(next.right)) continue;
      const done = this.parts.length - members.length;
      this.context.progress({ phase: "Composing and minimising", done, total: members.length - 1 });
      this.propose(this.merge(next.left, next.right));
    }
    const { parts } = this;
    return {
      parts,
      result: parts[parts.length - 1].shape.imc,
      largest: parts.reduce((most, { shape }) => Math.max(most, shape.statesBefore), 0),
    };
  }

  private addPart(shape: Shape, signals: readonly Signal[], origin: Member | Step): Part {
    const part = { id: this.parts.length, shape, signals, origin };
    this.parts.push(part);
    this.onPart?.(part);
    for (const [action, signal] of signals.entries()) {
      this.users.set(signal, (this.users.get(signal) ?? new Set()).add(part));
      if (shape.imc.isOutput[action]) this.senders.set(signal, part);
    }
    return part;
  }

  /** Offers the part to each older one that it talks to. */
  private propose(part: Part): void {
    const partners = part.signals.flatMap((signal) => {
      const sender = this.senders.get(signal) ?? part;
      return sender === part ? [...(this.users.get(signal) ?? [])] : [sender];
    });
    for (const left of new Set(partners)) {
      if (left.id < part.id) this.candidates.push({ left, right: part, cost: this.costOf(left, part) });
    }
  }

  /** Whether nobody but these two sends or hears the signal. */
  private isPrivate(signal: Signal, left: Part, right: Part): boolean {
    const users = this.users.get(signal) ?? new Set();
    return users.size === Number(users.has(left)) + Number(users.has(right));
  }

  /**
   * The logarithm of an estimate of the work. Each signal that stays open beyond those of the wider part counts as
   * four times the states. That closes subtrees before it joins them, and never looks at a name.
   */
  private costOf(left: Part, right: Part): number {
    const all = new Set([...left.signals, ...right.signals]);
    const open = [...all].filter((signal) => !this.isPrivate(signal, left, right)).length;
    const growth = open - Math.max(left.signals.length, right.signals.length);
    return Math.log2(left.shape.imc.size * right.shape.imc.size) + 2 * growth;
  }

  private merge(left: Part, right: Part): Part {
    const wires = [...new Set([...left.signals, ...right.signals])];
    const hidden = wires.filter((signal) => this.isPrivate(signal, left, right));
    const visible = wires.filter((signal) => !hidden.includes(signal));
    const wiring: Wiring = {
      left: left.signals.map((_, action) => action),
      right: right.signals.map((signal) => wires.indexOf(signal)),
      result: wires.map((signal) => (hidden.includes(signal) ? INTERNAL : visible.indexOf(signal))),
    };
    const known = this.shapes.count;
    const shape = this.shapes.ofProduct(left.shape, right.shape, wiring, this.maxStates);
    for (const part of [left, right]) {
      this.used.add(part);
      for (const signal of part.signals) this.users.get(signal)?.delete(part);
    }
    return this.addPart(shape, visible, { left, right, hidden, isReused: shape.id < known });
  }
}

/** An I/O-IMC apart from the names of its signals. Equal subtrees have one shape. */
export interface Shape {
  readonly id: number;
  readonly imc: Imc;
  /** Its states before it was minimised. */
  readonly statesBefore: number;
}

/** Each table of a step checks only its own size. Together, with the copies made as they grow, they take this many times the largest. */
const TABLES_PER_STEP = 6;
const BYTES_PER_SHAPE = 1000;

/** Builds each shape once. */
class Shapes {
  private readonly known = new Map<string, Shape>();
  private readonly context: Context;
  /** Of all shapes so far, which are kept to the end. */
  private bytes = 0;

  constructor(context: Context) {
    const ensureMemory = (bytes: number): void =>
      context.ensureMemory(this.bytes + TABLES_PER_STEP * bytes, "the aggregation");
    this.context = { ...context, ensureMemory };
  }

  get count(): number {
    return this.known.size;
  }

  ofMember({ behaviour, name }: Member): Shape {
    const imc = unfold(behaviour, name, this.context);
    const key = [imc.isOutput, imc.rowStart, imc.labels, imc.targets, imc.weights, imc.marks].join(" ");
    return this.known.get(key) ?? this.remember(key, imc);
  }

  ofProduct(left: Shape, right: Shape, wiring: Wiring, maxStates: number): Shape {
    const key = [left.id, right.id, wiring.left, wiring.right, wiring.result].join(" ");
    return this.known.get(key) ?? this.remember(key, compose(left.imc, right.imc, wiring, this.context, maxStates));
  }

  private remember(key: string, imc: Imc): Shape {
    const shape = { id: this.known.size, imc: minimise(imc, this.context), statesBefore: imc.size };
    this.known.set(key, shape);
    this.bytes += 2 * key.length + 5 * shape.imc.size + 16 * shape.imc.targets.length + BYTES_PER_SHAPE;
    this.context.ensureMemory(0, "the aggregation");
    return shape;
  }
}
