import { formatCount } from "../../../../core/format.ts";
import type { Context } from "../../../../core/runtime/context.ts";
import { limitReached } from "../../../../core/runtime/errors.ts";
import { type Imc, ImcBuilder, RATE } from "./imc.ts";

export type LocalState = readonly number[];
export type Move = readonly [label: number, target: LocalState, weight?: number];

/** The I/O-IMC of one element or auxiliary, as a rule for its moves. Its actions are its outputs, then its inputs. */
export interface Behaviour {
  readonly outputs: number;
  readonly inputs: number;
  readonly start: LocalState;
  moves(state: LocalState): Move[];
  mark?(state: LocalState): number;
}

const MAX_ELEMENT_STATES = 200_000;

/** Lists the states that a behaviour can reach. `name` is for the message when they are too many. */
export function unfold(behaviour: Behaviour, name: string, context: Context): Imc {
  const isOutput = Array.from({ length: behaviour.outputs + behaviour.inputs }, (_, i) => i < behaviour.outputs);
  const builder = new ImcBuilder(isOutput, context);
  const states = [behaviour.start];
  const numbers = new Map([[behaviour.start.join(), 0]]);
  for (const state of states) {
    builder.addState(behaviour.mark?.(state) ?? 0);
    const moves = behaviour.moves(state);
    const isUrgent = moves.some(([label]) => isOutput[label]);
    for (const [label, target, weight] of moves) {
      if (weight === 0 || (label === RATE && isUrgent)) continue;
      const number = numbers.get(target.join()) ?? states.push(target) - 1;
      numbers.set(target.join(), number);
      builder.addEdge(label, number, weight);
    }
    context.ensureMemory(states.length * (32 + 2 * behaviour.start.length), "the aggregation");
    if (states.length > MAX_ELEMENT_STATES) {
      const size = `more than ${formatCount(MAX_ELEMENT_STATES)} states`;
      const cause = `state limit: the I/O-IMC of "${name}" has ${size}`;
      throw limitReached(
        "size",
        cause,
        { flags: "try --engine state-space" },
        { kind: "use-engine", engine: "state-space" },
      );
    }
  }
  return builder.build();
}
