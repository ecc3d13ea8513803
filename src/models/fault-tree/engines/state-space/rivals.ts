import { UnionFind } from "../../../../core/collections/union-find.ts";
import { closure, type Net, usersOf } from "../../semantics/storm/net.ts";

/** The spare gates that may claim in the same step as a rival. Their order in the net decides who gets the spare. */
export function contestedGates(net: Net): number[] {
  const rivals = new UnionFind(net.length);
  const sharing = new Set<number>();
  for (const gates of usersOf(net)) {
    if (gates.length < 2) continue;
    for (const gate of gates) {
      rivals.join(gate, gates[0]);
      sharing.add(gate);
    }
  }
  const groups = new Map<number, number[]>();
  for (const gate of sharing) {
    const group = groups.get(rivals.find(gate));
    if (group) group.push(gate);
    else groups.set(rivals.find(gate), [gate]);
  }
  return [...groups.values()].filter((gates) => inputsOverlap(net, gates)).flat();
}

function inputsOverlap(net: Net, gates: readonly number[]): boolean {
  const covered = new Set<number>();
  for (const input of new Set(gates.flatMap((gate) => net[gate].inputs))) {
    for (const below of closure([input], (node) => net[node].inputs)) {
      if (covered.has(below)) return true;
      covered.add(below);
    }
  }
  return false;
}
