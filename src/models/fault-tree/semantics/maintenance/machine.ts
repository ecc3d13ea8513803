import { END, feelsDormancy } from "../aging.ts";
import { inverse, NONE, parentsOf, usersOf } from "../storm/net.ts";
import type { MaintainedNet } from "./net.ts";

/** One number for each field, so that a copy is all it takes to branch. */
export type MaintainedState = Int32Array;

/** What can happen as time passes: an event ages to the phase `to`, work on it ends, or a random visit comes nearer. */
export interface TimedMove {
  readonly kind: "age" | "work" | "tick";
  /** A node, or for a tick a visit. */
  readonly index: number;
  readonly to: number;
}

export interface Hold {
  readonly trigger: number;
  readonly dependent: number;
  readonly probability: number;
}

export const [NO_ORDER, IN_WORK, WAITING] = [0, 1, 2];
const [UNTOSSED, SPENT, HOLDING] = [0, 1, 2];

/**
 * The steps of a maintained tree (docs/fault-trees/maintenance.md). Exploration, simulation and the player all go
 * through here. Steps change the state that they are given; time, and so the fixed visits, belong to the caller.
 *
 * A state has four blocks with a field for each node: whether it is down; its detail (an event's completed phases, a
 * PAND's ordered prefix, the place that a spare gate uses); its order of work (WAITING plus its place in a queue by
 * arrival); and, for the root of a module, whether that is active. Then come the holds and the random visits' phases.
 */
export class MaintenanceMachine {
  readonly net: MaintainedNet;
  readonly holds: readonly Hold[];
  readonly detailAt: number;
  readonly orderAt: number;
  readonly phaseAt: number;
  /** The greatest value of each field. */
  readonly ranges: Int32Array;
  /** The events on which work ended in the last move or visit. */
  readonly renewed: number[] = [];
  private readonly activeAt: number;
  private readonly holdAt: number;
  private readonly events: readonly number[];
  private readonly spares: readonly number[];
  private readonly restricted: readonly number[];
  private readonly parents: readonly (readonly number[])[];
  private readonly users: readonly (readonly number[])[];
  private readonly holdsOn: number[][];
  /** The roots of the modules in which activation changes something, each with the spare gates in its module. */
  private readonly modules = new Map<number, readonly number[]>();
  private readonly crewOf: Int32Array;
  private readonly agingMoves: readonly (readonly (readonly TimedMove[])[])[];
  private readonly workMoves: readonly TimedMove[];
  private readonly ticks: readonly TimedMove[];
  private readonly before: Int32Array;
  private readonly isDue: Uint8Array;
  private firstDue = 0;
  private hasSwitched = false;

  constructor(net: MaintainedNet) {
    const { nodes, visits, crews } = net;
    const size = nodes.length;
    this.net = net;
    this.holds = nodes.flatMap(({ causes }, dependent) =>
      causes.map(({ trigger, probability }) => ({ trigger, dependent, probability })),
    );
    [this.detailAt, this.orderAt, this.activeAt, this.holdAt] = [size, 2 * size, 3 * size, 4 * size];
    this.phaseAt = this.holdAt + this.holds.length;
    const all = [...nodes.keys()];
    this.events = all.filter((node) => nodes[node].kind === "event");
    this.spares = all.filter((node) => nodes[node].kind === "spare");
    this.restricted = all.filter((node) => nodes[node].after.length + nodes[node].excludes.length > 0);
    this.parents = parentsOf(nodes);
    this.users = usersOf(nodes);
    this.holdsOn = nodes.map(() => []);
    for (const [index, { dependent }] of this.holds.entries()) this.holdsOn[dependent].push(this.holdAt + index);
    const waking = inverse(nodes, ({ kind, module, aging }) =>
      module !== NONE && (kind === "spare" || feelsDormancy(aging)) ? [module] : [],
    );
    for (const root of all) {
      if (waking[root].length > 0)
        this.modules.set(
          root,
          waking[root].filter((node) => nodes[node].kind === "spare"),
        );
    }
    this.crewOf = new Int32Array(size).fill(NONE);
    for (const [crew, { inputs }] of crews.entries()) for (const node of inputs) this.crewOf[node] = crew;
    this.agingMoves = nodes.map(({ aging: { active } }, index) =>
      active.map((steps) =>
        steps.map(({ to }): TimedMove => ({ kind: "age", index, to: to === END ? active.length : to })),
      ),
    );
    this.workMoves = all.map((index) => ({ kind: "work", index, to: 0 }));
    this.ticks = visits.flatMap(({ erlang }, index) => (erlang ? [{ kind: "tick", index, to: erlang.phases }] : []));
    this.ranges = Int32Array.from([
      ...nodes.map(() => 1),
      ...nodes.map(({ kind, aging, inputs }) =>
        kind === "event" ? aging.active.length : kind === "pand" || kind === "spare" ? inputs.length : 0,
      ),
      ...nodes.map(({ aging }, node) => {
        const crew = crews[this.crewOf[node]];
        return aging.repair === 0 ? 0 : crew ? WAITING + (crew.byArrival ? crew.inputs.length : 0) : IN_WORK;
      }),
      ...all.map((node) => +this.modules.has(node)),
      ...this.holds.map(() => HOLDING),
      ...visits.map(({ erlang }) => (erlang?.phases ?? 1) - 1),
    ]);
    this.before = new Int32Array(this.ranges.length);
    this.isDue = new Uint8Array(size);
  }

  /** What the last move or visit paid for work. */
  get workCost(): number {
    let sum = 0;
    for (const event of this.renewed) sum += this.net.nodes[event].cost;
    return sum;
  }

  /** All is new, and no coin is tossed yet. */
  initialState(): MaintainedState {
    const state = new Int32Array(this.ranges.length);
    this.begin(state);
    this.isDue.fill(1);
    this.firstDue = 0;
    this.hasSwitched = true;
    this.finish(state);
    return state;
  }

  hasFailed(state: MaintainedState, event: number): boolean {
    return state[this.detailAt + event] === this.net.nodes[event].aging.active.length;
  }

  isActive(state: MaintainedState, node: number): boolean {
    const { module } = this.net.nodes[node];
    return module === NONE || this.ranges[this.activeAt + module] === 0 || state[this.activeAt + module] === 1;
  }

  /** The input that a spare gate uses, or NONE. */
  usedBy(state: MaintainedState, gate: number): number {
    return this.net.nodes[gate].inputs[state[this.detailAt + gate]] ?? NONE;
  }

  /** All moves that race, forbidden ones too. The rate of a worn event's end is how fast it ages. */
  forEachMove(state: MaintainedState, take: (move: TimedMove, rate: number) => void): void {
    const { nodes, visits } = this.net;
    for (const event of this.events) {
      const { aging, loads } = nodes[event];
      const phase = state[this.detailAt + event];
      if (state[this.orderAt + event] === IN_WORK) take(this.workMoves[event], aging.repair);
      if (phase === aging.active.length) continue;
      let load = 1;
      for (const { trigger, factor } of loads) if (state[trigger] === 1) load *= factor;
      const steps = (this.isActive(state, event) ? aging.active : aging.dormant)[phase];
      for (let i = 0; load > 0 && i < steps.length; i++) take(this.agingMoves[event][phase][i], load * steps[i].rate);
    }
    for (const tick of this.ticks) take(tick, visits[tick.index].erlang?.rate as number);
  }

  /** False if the step is forbidden, and the state is then of no more use. */
  apply(state: MaintainedState, { kind, index, to }: TimedMove): boolean {
    this.renewed.length = 0;
    if (kind === "tick") {
      state[this.phaseAt + index] = (state[this.phaseAt + index] + 1) % to;
      if (state[this.phaseAt + index] === 0) this.visit(state, [index]);
      return true;
    }
    const node = this.net.nodes[index];
    if (kind === "age" && to < node.aging.active.length) {
      state[this.detailAt + index] = to;
      return true;
    }
    this.begin(state);
    if (kind === "work") this.endWork(state, index);
    else {
      state[this.detailAt + index] = to;
      this.touch(index);
      if (node.isAnnounced) this.order(state, index);
    }
    if (this.crewOf[index] !== NONE) this.dispatch(state, this.crewOf[index]);
    this.finish(state);
    return kind === "work" || !this.isForbidden(state);
  }

  /** Visits that are due together all look first, and then act in one step. It gives the events that got an order. */
  visit(state: MaintainedState, due: readonly number[]): number[] {
    const { nodes, visits, crews } = this.net;
    const isEvent = (node: number): boolean => nodes[node].kind === "event";
    const isNoticed = (node: number): boolean =>
      isEvent(node) ? state[this.detailAt + node] >= nodes[node].noticedAfter : state[node] === 1;
    const ordered: number[] = [];
    this.renewed.length = 0;
    for (const index of due) {
      const { renews, inputs } = visits[index];
      if (!renews && !inputs.some(isNoticed)) continue;
      for (const node of inputs) {
        if (isEvent(node) && (renews || state[this.detailAt + node] > 0) && state[this.orderAt + node] === NO_ORDER)
          ordered.push(node);
      }
    }
    if (ordered.length === 0) return ordered;
    const events = due.length > 1 ? [...new Set(ordered)] : ordered;
    this.begin(state);
    for (const event of events) this.order(state, event);
    for (let crew = 0; crew < crews.length; crew++) this.dispatch(state, crew);
    this.finish(state);
    return events;
  }

  /** Whether a dependency has yet to act, provided that its step is not forbidden. */
  isPending(state: MaintainedState, hold: number): boolean {
    const { trigger } = this.holds[hold];
    return state[this.holdAt + hold] === UNTOSSED && (trigger === NONE || state[trigger] === 1);
  }

  /** The dependency holds its dependent down. False if that is forbidden. */
  hold(state: MaintainedState, hold: number): boolean {
    this.begin(state);
    state[this.holdAt + hold] = HOLDING;
    this.touch(this.holds[hold].dependent);
    this.finish(state);
    return !this.isForbidden(state);
  }

  /** The coin of a dependency comes up "no". */
  spend(state: MaintainedState, hold: number): void {
    state[this.holdAt + hold] = SPENT;
  }

  private order(state: MaintainedState, event: number): void {
    if (state[this.orderAt + event] !== NO_ORDER) return;
    const crew = this.net.crews[this.crewOf[event]];
    if (this.net.nodes[event].aging.repair === 0) this.endWork(state, event);
    // Orders of one step tie, behind all that wait already.
    else state[this.orderAt + event] = crew ? WAITING + (crew.byArrival ? crew.inputs.length : 0) : IN_WORK;
  }

  private endWork(state: MaintainedState, event: number): void {
    state[this.orderAt + event] = NO_ORDER;
    state[this.detailAt + event] = 0;
    this.renewed.push(event);
    this.touch(event);
  }

  private dispatch(state: MaintainedState, crew: number): void {
    const { hands, inputs, byArrival } = this.net.crews[crew];
    const { orderAt } = this;
    let free = hands;
    const queue: number[] = [];
    for (const event of inputs) {
      if (state[orderAt + event] === IN_WORK) free--;
      else if (state[orderAt + event] >= WAITING) queue.push(event);
    }
    if (byArrival) queue.sort((a, b) => state[orderAt + a] - state[orderAt + b]);
    for (let place = 0; place < queue.length; place++) {
      state[orderAt + queue[place]] = place < free ? IN_WORK : WAITING + (byArrival ? place - free : 0);
    }
  }

  private begin(state: MaintainedState): void {
    this.before.set(state);
    this.firstDue = this.isDue.length;
    this.hasSwitched = false;
  }

  private touch(node: number): void {
    this.isDue[node] = 1;
    if (node < this.firstDue) this.firstDue = node;
  }

  /** Visits the gates until nothing changes, ends the holds of triggers that are up, and settles what is active. */
  private finish(state: MaintainedState): void {
    const { isDue, holds, holdAt } = this;
    while (this.firstDue < isDue.length) {
      while (this.firstDue < isDue.length) {
        const node = this.firstDue++;
        if (isDue[node] === 0) continue;
        isDue[node] = 0;
        const down = +this.isDownNow(state, node);
        if (down === state[node]) continue;
        state[node] = down;
        for (const parent of this.parents[node]) this.touch(parent);
      }
      for (let hold = 0; hold < holds.length; hold++) {
        const { trigger, dependent } = holds[hold];
        if (state[holdAt + hold] === UNTOSSED || trigger === NONE || state[trigger] === 1) continue;
        state[holdAt + hold] = UNTOSSED;
        this.touch(dependent);
      }
    }
    if (this.hasSwitched && this.modules.size > 0) this.activate(state);
  }

  private isDownNow(state: MaintainedState, node: number): boolean {
    const { kind, inputs, threshold, exclusive } = this.net.nodes[node];
    const { before } = this;
    switch (kind) {
      case "event":
        return this.hasFailed(state, node) || this.holdsOn[node].some((field) => state[field] === HOLDING);
      case "and":
      case "or":
      case "vote":
        return countDown(state, inputs, 0) >= threshold;
      case "not":
        return countDown(state, inputs, 0) === 0;
      case "xor":
        return countDown(state, inputs, 0) % 2 === 1;
      case "por":
        if (state[inputs[0]] === 0 || before[inputs[0]] === 1) return state[inputs[0]] === 1 && before[node] === 1;
        return countDown(before, inputs, 1) === 0 && !(exclusive && countDown(state, inputs, 1) > 0);
      case "pand": {
        const kept = before[this.detailAt + node];
        const most = exclusive ? Math.min(kept + 1, inputs.length) : inputs.length;
        let prefix = 0;
        while (prefix < most && state[inputs[prefix]] === 1 && (prefix < kept || before[inputs[prefix]] === 0))
          prefix++;
        state[this.detailAt + node] = prefix;
        return prefix === inputs.length;
      }
      case "spare":
        return !this.choose(state, node);
    }
  }

  /** False if the gate uses nothing. */
  private choose(state: MaintainedState, gate: number): boolean {
    const { nodes } = this.net;
    const { inputs } = nodes[gate];
    const isTaken = (input: number): boolean =>
      this.users[input].some(
        (other) => other !== gate && (nodes[other].inputs[0] === input || this.usedBy(state, other) === input),
      );
    let place = 0;
    while (place < inputs.length && (state[inputs[place]] === 1 || isTaken(inputs[place]))) place++;
    const freed = this.usedBy(state, gate);
    if (place !== state[this.detailAt + gate]) {
      state[this.detailAt + gate] = place;
      this.hasSwitched = true;
      if (freed !== NONE) for (const other of this.users[freed]) if (other !== gate) this.touch(other);
    }
    return place < inputs.length;
  }

  private activate(state: MaintainedState): void {
    const { nodes } = this.net;
    const { activeAt, modules } = this;
    const gates = this.spares.filter((gate) => nodes[gate].module === NONE);
    for (const [root, inner] of modules) {
      if (state[root] === 0 || nodes[root].comesBack) state[activeAt + root] = 0;
      if (state[activeAt + root] === 1) gates.push(...inner);
    }
    for (const gate of gates) {
      const root = this.usedBy(state, gate);
      const inner = modules.get(root);
      if (!inner || state[activeAt + root] === 1) continue;
      state[activeAt + root] = 1;
      gates.push(...inner);
    }
  }

  private isForbidden(state: MaintainedState): boolean {
    return this.restricted.some((node) => {
      if (state[node] === 0 || this.before[node] === 1) return false;
      const { after, excludes } = this.net.nodes[node];
      return countDown(state, after, 0) < after.length || countDown(state, excludes, 0) > 0;
    });
  }
}

function countDown(state: MaintainedState, nodes: readonly number[], from: number): number {
  let count = 0;
  for (let i = from; i < nodes.length; i++) count += state[nodes[i]];
  return count;
}
