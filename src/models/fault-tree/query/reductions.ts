import { InputError } from "../../../core/runtime/errors.ts";
import { didYouMean } from "../../../core/text/suggest.ts";
import type { FaultTreeQuery } from "./query.ts";

/** None changes a number, and each can be turned off. docs/fault-trees/engines.md describes them. */
export const REDUCTIONS = [
  "dont-care",
  "symmetry",
  "partial-order",
  "modularisation",
  "rewriting",
  "lumping",
  "truncation",
  "blackouts",
  "conditioning",
  "curves",
  "pooling",
  "krylov",
] as const;
export type Reduction = (typeof REDUCTIONS)[number];
export type Reductions = Readonly<Record<Reduction, boolean>>;

export function chosenReductions(choice: FaultTreeQuery["reductions"] = true): Reductions {
  const unknown = Object.keys(choice).find((name) => !REDUCTIONS.some((known) => known === name));
  if (unknown !== undefined) {
    const advice = didYouMean(unknown, REDUCTIONS) || `; there are ${REDUCTIONS.join(", ")}`;
    throw new InputError(`unknown reduction "${unknown}"${advice}`);
  }
  const isOn = (name: Reduction): boolean => (typeof choice === "boolean" ? choice : choice[name] !== false);
  return Object.fromEntries(REDUCTIONS.map((name) => [name, isOn(name)])) as Reductions;
}
