import type { Part } from "./moves.ts";

/** Past this many updates on one edge, the quadratic search for a good sequence would cost more than it saves. */
const MAX_PARTS = 200;

/** Takes the part with the lowest cost, again and again. `cost` sees the parts that are still to come. */
function greedily(parts: readonly Part[], cost: (rest: readonly Part[]) => (part: Part) => number): readonly Part[] {
  if (parts.length > MAX_PARTS) return parts;
  const rest = [...parts];
  return parts.map(() => {
    const costs = rest.map(cost(rest));
    return rest.splice(costs.indexOf(Math.min(...costs)), 1)[0];
  });
}

/** A preimage trades each next value for what its update reads. So first come the parts that bring in little that is new. */
export function backwardSchedule(parts: readonly Part[], control: ReadonlySet<number>): readonly Part[] {
  return greedily(parts, (rest) => {
    const present = new Set(parts.flatMap((part) => (rest.includes(part) ? [] : part.reads)));
    return (part) => part.reads.filter((read) => !present.has(read) && !control.has(read)).length;
  });
}

/** An image drops an old value after its last reader. So first come the parts that bring most values closest to that. */
export function forwardSchedule(parts: readonly Part[], control: ReadonlySet<number>): readonly Part[] {
  const assigned = new Set(parts.map((part) => part.attribute));
  return greedily(parts, (rest) => {
    const readers = new Map<number, number>();
    for (const read of rest.flatMap((part) => part.reads)) readers.set(read, (readers.get(read) ?? 0) + 1);
    return ({ reads }) => {
      const data = reads.filter((read) => assigned.has(read) && !control.has(read));
      if (reads.every((read) => control.has(read))) return Number.NEGATIVE_INFINITY;
      return -data.reduce((gain, read) => gain + (readers.get(read) as number) ** -2, 0);
    };
  });
}
