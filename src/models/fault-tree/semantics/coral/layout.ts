import { GATE_KINDS } from "../../model/kinds.ts";
import { type Field, fieldsAfter } from "../state.ts";
import type { CoralStructure } from "./structure.ts";

/** The values of a coin's field. */
export const UNTOSSED = 0;
export const HEADS = 1;
export const TAILS = 2;

/** Where a packed state keeps what. It begins with the status of each element, as under storm. */
export interface CoralLayout {
  /** In words. */
  readonly width: number;
  /**
   * An event's phase; 1 for a priority gate that is failsafe; or the position of the input that a spare gate uses,
   * which is past the last once the gate is forgotten.
   */
  readonly detail: readonly Field[];
  /** For each spare, whether some gate has claimed it. */
  readonly claimed: readonly Field[];
  readonly coins: readonly Field[];
}

export function layOutCoral({ tree, ties, coins, agings }: CoralStructure): CoralLayout {
  const { allocate, width } = fieldsAfter(tree.elements.length);
  const fields = {
    detail: tree.elements.map((element, index) => {
      if (element.role === "gate" && element.kind === "spare") return allocate(element.inputs.length);
      if (element.role === "gate") return allocate(Number(GATE_KINDS[element.kind].isPriority === true));
      return allocate(Math.max(agings[index].active.length, agings[index].dormant.length) - 1);
    }),
    claimed: ties.map(({ claimants }) => allocate(Math.min(1, claimants.length))),
    coins: coins.map(() => allocate(TAILS)),
  };
  return { ...fields, width: width() };
}
