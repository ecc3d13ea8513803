import { type Antichain, NO_SETS, ONLY_THE_EMPTY_SET } from "../../../../core/bdd/antichains.ts";
import { PriorityQueue } from "../../../../core/collections/priority-queue.ts";
import type { Context } from "../../../../core/runtime/context.ts";
import type { Cut } from "./cut.ts";
import { type CutFamily, summarize } from "./family.ts";

export interface Listing {
  readonly maxOrder: number;
  /** What an event adds to the order of a set. */
  readonly orderOf?: (element: number) => number;
  /** With it, the sets come likeliest first. */
  readonly probabilityOf?: (element: number) => number;
  readonly minProbability?: number;
}

/** The families that still owe a set each, with the best that they can do together. */
interface Pending {
  readonly family: Antichain;
  readonly rest?: Pending;
  readonly likeliest: number;
  readonly shortest: number;
}

interface Chosen {
  readonly event: number;
  readonly rest?: Chosen;
}

/** A set in the making. */
interface PartialSet {
  readonly chosen?: Chosen;
  readonly probability: number;
  readonly order: number;
  readonly pending?: Pending;
}

const BYTES_PER_PARTIAL_SET = 400;

/** Products of the same factors in another order differ by about this much. */
export const ROUNDING = 1 - 1e-12;

/** Best-first search with exact bounds: each set costs one walk down the diagram, however many sets there are. */
export function* listSets(family: CutFamily, listing: Listing, context: Context): Generator<Cut> {
  const { sets, parts } = family;
  const { maxOrder, minProbability = 0, orderOf = () => 1, probabilityOf = () => 1 } = listing;
  const likeliest = summarize(family, {
    none: 0,
    empty: 1,
    event: probabilityOf,
    either: Math.max,
    both: (a, b) => a * b,
  });
  const none = Number.POSITIVE_INFINITY;
  const shortest = summarize(family, { none, empty: 0, event: orderOf, either: Math.min, both: (a, b) => a + b });

  function awaiting(owed: Antichain, rest: Pending | undefined): Pending | undefined {
    if (owed === ONLY_THE_EMPTY_SET) return rest;
    return {
      family: owed,
      rest,
      likeliest: (likeliest.get(owed) as number) * (rest?.likeliest ?? 1),
      shortest: (shortest.get(owed) as number) + (rest?.shortest ?? 0),
    };
  }

  const boundOf = ({ probability, pending }: PartialSet): number => probability * (pending?.likeliest ?? 1);
  // A partial set that is as good as the last one goes on the stack, so that ties are finished one by one.
  const stack: PartialSet[] = [];
  const queue = new PriorityQueue<PartialSet>((a, b) => boundOf(b) - boundOf(a));
  let standard = 0;

  function offer(partial: PartialSet): void {
    const order = partial.order + (partial.pending?.shortest ?? 0);
    if (order === none || order > maxOrder || boundOf(partial) < minProbability * ROUNDING) return;
    (boundOf(partial) >= standard * ROUNDING ? stack : queue).push(partial);
  }

  standard = likeliest.get(family.root) as number;
  offer({ probability: 1, order: 0, pending: awaiting(family.root, undefined) });
  for (let steps = 1; ; steps++) {
    if (steps % 8192 === 0) {
      context.ensureMemory(BYTES_PER_PARTIAL_SET * (stack.length + queue.items.length), "the search for cuts");
      context.checkpoint();
    }
    const isTie = stack.length > 0;
    const partial = isTie ? stack.pop() : queue.pop();
    if (!partial) return;
    if (!isTie) standard = boundOf(partial);
    const { chosen, probability, order, pending } = partial;
    if (!pending) {
      yield eventsOf(chosen);
      continue;
    }
    const [part, low] = [parts[sets.levelOf(pending.family)], sets.low(pending.family)];
    if (low !== NO_SETS) offer({ chosen, probability, order, pending: awaiting(low, pending.rest) });
    const rest = awaiting(sets.high(pending.family), pending.rest);
    if (part >= 0) offer({ chosen, probability, order, pending: awaiting(part, rest) });
    else {
      const event = ~part;
      offer({
        chosen: { event, rest: chosen },
        probability: probability * probabilityOf(event),
        order: order + orderOf(event),
        pending: rest,
      });
    }
  }
}

function eventsOf(chosen: Chosen | undefined): Cut {
  const events: number[] = [];
  for (let link = chosen; link; link = link.rest) events.push(link.event);
  return events;
}
