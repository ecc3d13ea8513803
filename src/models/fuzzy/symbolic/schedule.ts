import type { Bdd } from "../../../core/bdd/manager.ts";
import { CURRENT, NEXT } from "./encoding.ts";
import type { Move, Part } from "./moves.ts";
import type { Space } from "./space.ts";

/** A relation to conjoin, and the variables that are not needed after it. */
export interface Stage {
  readonly relation: Bdd;
  readonly variables: readonly number[];
}

export interface ForwardPlan {
  /** The old values that no update reads, which go with the guard. */
  readonly unread: readonly number[];
  readonly forward: readonly Stage[];
}

export function backwardStages({ parts }: Move, space: Space): Stage[] {
  return backwardSchedule(parts, space.roles.control).map(({ attribute, relation }) => ({
    relation,
    variables: space.variables([1 + attribute], NEXT),
  }));
}

export function forwardStages({ parts }: Move, space: Space): ForwardPlan {
  const sequence = forwardSchedule(parts, space.roles.control);
  const lastReader = new Map(sequence.flatMap((part) => part.reads.map((read) => [read, part] as const)));
  const lastAtLocation = sequence.findLast((part) => part.readsLocation);
  const droppedBy = (reader?: Part): number[] => {
    const entries = parts.flatMap(({ attribute }) => (lastReader.get(attribute) === reader ? [1 + attribute] : []));
    return space.variables(reader === lastAtLocation ? [0, ...entries] : entries, CURRENT);
  };
  const forward = sequence.map((part) => ({ relation: part.relation, variables: droppedBy(part) }));
  return { unread: droppedBy(undefined), forward };
}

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
function backwardSchedule(parts: readonly Part[], control: ReadonlySet<number>): readonly Part[] {
  return greedily(parts, (rest) => {
    const present = new Set(parts.flatMap((part) => (rest.includes(part) ? [] : part.reads)));
    return (part) => part.reads.filter((read) => !present.has(read) && !control.has(read)).length;
  });
}

/** An image drops an old value after its last reader. So first come the parts that bring most values closest to that. */
function forwardSchedule(parts: readonly Part[], control: ReadonlySet<number>): readonly Part[] {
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
