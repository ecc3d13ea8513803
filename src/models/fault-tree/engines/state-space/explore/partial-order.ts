import { UnionFind } from "../../../../../core/collections/union-find.ts";
import type { Machine } from "../../../semantics/storm/machine.ts";
import {
  closure,
  inverse,
  isPriorityGate,
  NONE,
  parentsOf,
  restrictorsOf,
  triggersOf,
} from "../../../semantics/storm/net.ts";

/** The place of the goal, where it is read in the middle of an instant. Other places are numbered by their nodes. */
const GOAL = -1;

/**
 * Partial-order reduction. The order of two failures shows only in a *place* that both reach: a priority gate, spare
 * gates that share or activate each other's inputs, or nodes tied by restrictions. A dependency may act first, alone,
 * if nothing that the others can set off in this instant reaches a place that its own step does.
 */
export class PartialOrder {
  private readonly machine: Machine;
  private readonly parents: readonly (readonly number[])[];
  private readonly dependents: readonly (readonly number[])[];
  private readonly placesAt: readonly (readonly number[])[];
  /** For each place of restrictions, the dependents that may be waiting there. */
  private readonly waiting = new Map<number, number[]>();
  private readonly direct: (readonly number[] | undefined)[] = [];
  private readonly onward: (ReadonlySet<number> | undefined)[] = [];

  /** `snapshot` has the nodes that are read at the very step in which the goal is reached. */
  constructor(machine: Machine, snapshot: readonly number[]) {
    const { net } = machine;
    this.machine = machine;
    this.parents = parentsOf(net);
    this.dependents = inverse(net, triggersOf);
    const spares = new UnionFind(net.length);
    const ties = new UnionFind(net.length);
    net.forEach((node, index) => {
      for (const other of restrictorsOf(node)) ties.join(index, other);
      for (const gate of machine.users[index]) spares.join(gate, machine.users[index][0]);
      if (node.kind === "spare" && node.module !== NONE) spares.join(index, machine.users[node.module][0] ?? index);
    });
    const tiePlace = (node: number): number => net.length + ties.find(node);
    net.forEach((node, index) => {
      if (restrictorsOf(node).length === 0) return;
      const forced = [...closure([index], (gate) => net[gate].inputs)].filter((below) => net[below].causes.length > 0);
      if (forced.length > 0) this.waiting.set(tiePlace(index), forced.concat(this.waiting.get(tiePlace(index)) ?? []));
    });
    const watched = new Set(snapshot);
    this.placesAt = net.map(({ kind }, node) => [
      ...(isPriorityGate({ kind }) ? [node] : kind === "spare" ? [spares.find(node)] : []),
      ...(this.waiting.has(tiePlace(node)) ? [tiePlace(node)] : []),
      ...(watched.has(node) || (snapshot.length > 0 && machine.reversible[node]) ? [GOAL] : []),
    ]);
  }

  /** One of the first `count` dependencies in `enabled` that may act alone, or NONE. */
  independentOne(enabled: Int32Array, count: number): number {
    const { dependencies } = this.machine.layout;
    for (let i = 0; i < count; i++) {
      const places = this.placesOfStep(dependencies[enabled[i]].dependent);
      let commutes = true;
      for (let j = 0; commutes && places.length > 0 && j < count; j++) {
        if (j === i) continue;
        const reached = this.placesOfInstant(dependencies[enabled[j]].dependent);
        for (const place of places) commutes &&= !reached.has(place);
      }
      if (commutes) return enabled[i];
    }
    return NONE;
  }

  private placesOfStep(event: number): readonly number[] {
    this.direct[event] ??= [...this.placesReached(event, (node) => this.parents[node])];
    return this.direct[event];
  }

  private placesOfInstant(event: number): ReadonlySet<number> {
    this.onward[event] ??= this.placesReached(event, (node) => [
      ...this.parents[node],
      ...this.dependents[node],
      ...this.placesAt[node].flatMap((place) => this.waiting.get(place) ?? []),
    ]);
    return this.onward[event];
  }

  private placesReached(event: number, next: (node: number) => readonly number[]): Set<number> {
    return new Set([...closure([event], next)].flatMap((node) => this.placesAt[node]));
  }
}
