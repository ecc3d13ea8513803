import type { BasicEvent, FaultTree, Gate, Link, Matrix } from "../../../model/tree.ts";

/** The state of docs/fault-trees/semantics.md, word for word. */
export interface PlainState {
  failed: Set<number>;
  failsafe: Set<number>;
  inhibited: Set<number>;
  active: Set<number>;
  spent: Set<number>;
  phase: number[];
  uses: number[];
}

export interface PlainStep {
  readonly weight: number;
  readonly event: number;
  readonly state: PlainState;
}

/** The semantics `storm` with no thought of speed. It shares no code with the engine, whose oracle it is. */
export class PlainSemantics {
  private readonly tree: FaultTree<number>;
  /** Inputs first. */
  private readonly gates: [number, Gate][];
  private readonly links: Link<number>[];
  private readonly dependencies: { trigger?: number; dependent: number; probability: number }[] = [];
  private readonly modules = new Map<number, number[]>();

  constructor(tree: FaultTree<number>) {
    this.tree = tree;
    const { elements, top } = tree;
    const height = (index: number): number => {
      const element = elements[index];
      return element.role === "gate" ? 1 + Math.max(...element.inputs.map(height)) : 0;
    };
    this.gates = [...elements.entries()].filter((entry): entry is [number, Gate] => entry[1].role === "gate");
    this.gates.sort(([a], [b]) => height(a) - height(b) || a - b);
    this.links = elements.filter((element) => element.role === "link");
    for (const [, gate] of this.gates) {
      for (const input of gate.kind === "spare" ? gate.inputs : []) {
        this.modules.set(input, this.walk(input).includes(top) ? [] : this.walk(input));
      }
    }
    elements.forEach((element, index) => {
      if (element.role === "event" && element.lifetime.kind === "probability") {
        this.dependencies.push({ dependent: index, probability: element.lifetime.probability });
      }
      if (element.role !== "link" || (element.kind !== "fdep" && element.kind !== "pdep")) return;
      const [trigger, ...dependents] = element.inputs;
      const { probability = 1 } = element;
      if (element.kind === "pdep" && dependents.length > 1) {
        this.dependencies.push({ trigger, dependent: index, probability });
        for (const dependent of dependents) this.dependencies.push({ trigger: index, dependent, probability: 1 });
      } else for (const dependent of dependents) this.dependencies.push({ trigger, dependent, probability });
    });
  }

  initial(): PlainState {
    const { elements, top } = this.tree;
    const inModule = [...this.modules.values()].flat();
    const active = new Set([...this.walk(top), ...[...elements.keys()].filter((index) => !inModule.includes(index))]);
    const uses = elements.map((element) =>
      element.role === "gate" && element.kind === "spare" ? element.inputs[0] : -1,
    );
    const none = (): Set<number> => new Set();
    const state = {
      failed: none(),
      failsafe: none(),
      inhibited: none(),
      spent: none(),
      active,
      uses,
      phase: elements.map(() => 0),
    };
    this.activate(state);
    return { ...state, phase: elements.map(() => 0) };
  }

  /** For each enabled dependency, the sides of its coin. */
  choices(state: PlainState): PlainStep[][] {
    return this.dependencies.flatMap(({ trigger, dependent, probability }, index) => {
      if ((trigger !== undefined && !state.failed.has(trigger)) || state.spent.has(index)) return [];
      const forced = this.step(state, dependent);
      if (!forced) return [];
      const spent = { ...state, spent: new Set([...state.spent, index]) };
      const sides = [
        { weight: probability, event: dependent, state: forced },
        { weight: 1 - probability, event: dependent, state: spent },
      ];
      return [sides.filter(({ weight }) => weight > 0)];
    });
  }

  race(state: PlainState): PlainStep[] {
    return this.tree.elements.flatMap((element, event) => {
      if (element.role !== "event" || state.failed.has(event) || state.inhibited.has(event)) return [];
      const row = generatorOf(element, state.active.has(event))[state.phase[event]];
      const steps = row.map((weight, to) => ({
        weight,
        event,
        state: { ...state, phase: state.phase.with(event, to) },
      }));
      const failure = this.step(state, event);
      if (failure) steps.push({ weight: -row.reduce((a, b) => a + b), event, state: failure });
      return steps.filter(({ weight }) => weight > 0);
    });
  }

  private walk(start: number): number[] {
    const covered = new Set([start]);
    for (const index of covered) {
      const element = this.tree.elements[index];
      if (element.role === "gate" && element.kind === "spare") continue;
      for (const input of element.role === "gate" ? element.inputs : []) covered.add(input);
      for (const [parent, gate] of this.gates)
        if (gate.kind !== "spare" && gate.inputs.includes(index)) covered.add(parent);
    }
    return [...covered];
  }

  private step(before: PlainState, event: number): PlainState | undefined {
    if (before.failed.has(event) || before.inhibited.has(event)) return undefined;
    const state = structuredClone(before);
    const has = (element: number): boolean => state.failed.has(element);
    state.failed.add(event);
    state.phase[event] = 0;
    for (const [index, gate] of this.gates) {
      if (has(index) || state.failsafe.has(index)) continue;
      if (this.fails(index, gate, state, before) && !state.inhibited.has(index)) state.failed.add(index);
    }
    const element = this.tree.elements[event];
    if (element.role === "event" && element.transient && !has(this.tree.top)) return undefined;
    for (const { kind, inputs } of this.links) {
      if (kind === "seq" && isOutOfOrder(inputs.map(has))) return undefined;
      if (kind === "mutex" && inputs.filter(has).length > 1) return undefined;
      if (kind === "inhibit" && has(inputs[0])) for (const input of inputs) if (!has(input)) state.inhibited.add(input);
    }
    this.activate(state);
    return state;
  }

  private fails(index: number, gate: Gate, state: PlainState, before: PlainState): boolean {
    const { kind, inputs, exclusive, threshold = 1 } = gate;
    const down = inputs.map((input) => state.failed.has(input));
    const count = down.filter(Boolean).length;
    if (kind === "spare") {
      if (!state.failed.has(state.uses[index])) return false;
      const later = inputs.slice(inputs.indexOf(state.uses[index]) + 1);
      const claimed = later.find((input) => !state.failed.has(input) && !state.uses.includes(input));
      state.uses[index] = claimed ?? state.uses[index];
      return claimed === undefined;
    }
    const fresh = inputs.filter((input, place) => down[place] && !before.failed.has(input)).length;
    if (kind === "pand" && (isOutOfOrder(down) || (exclusive && fresh > 1))) state.failsafe.add(index);
    if (kind === "por" && down.includes(true, 1) && (exclusive || !down[0])) state.failsafe.add(index);
    if (state.failsafe.has(index)) return false;
    return kind === "por" ? down[0] : count >= (kind === "and" || kind === "pand" ? inputs.length : threshold);
  }

  private activate(state: PlainState): void {
    for (let size = -1; size < state.active.size; ) {
      size = state.active.size;
      for (const [index, gate] of this.gates) {
        if (gate.kind !== "spare" || !state.active.has(index) || state.failed.has(index)) continue;
        for (const member of this.modules.get(state.uses[index]) ?? []) {
          const element = this.tree.elements[member];
          if (!state.active.has(member) && element.role === "event" && element.lifetime.kind === "phase-type") {
            state.phase[member] = element.lifetime.dormant?.phaseMap[state.phase[member]] ?? state.phase[member];
          }
          state.active.add(member);
        }
      }
    }
  }
}

function isOutOfOrder(down: readonly boolean[]): boolean {
  return down.some((isDown, place) => isDown && down.slice(0, place).includes(false));
}

function generatorOf({ lifetime, dormancy = 1 }: BasicEvent<number>, isActive: boolean): Matrix<number> {
  let generator: Matrix<number> = [[0]];
  if (lifetime.kind === "exponential") generator = [[-lifetime.rate]];
  if (lifetime.kind === "erlang") {
    const phases = [...Array(lifetime.phases).keys()];
    generator = phases.map((from) => phases.map((to) => lifetime.rate * (to === from ? -1 : +(to === from + 1))));
  }
  if (lifetime.kind === "phase-type") {
    if (lifetime.dormant && !isActive) return lifetime.dormant.generator;
    generator = lifetime.generator;
  }
  return generator.map((row) => row.map((rate) => rate * (isActive ? 1 : dormancy)));
}
