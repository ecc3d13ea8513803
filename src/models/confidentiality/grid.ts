import type { Context } from "../../core/runtime/context.ts";
import { InputError, LimitError, translateRuntimeLimit } from "../../core/runtime/errors.ts";
import { plainly } from "../../core/source/problem.ts";
import { Checker } from "./analysis/checker.ts";
import { DEFAULT_MAX_SUBSETS } from "./analysis/subset-automaton.ts";
import { readModel } from "./compile/compile.ts";
import {
  cheapestFirst,
  conditionsOf,
  definitionsFor,
  type SecurityCondition,
  type SecurityDefinition,
} from "./definitions.ts";
import { createSystem } from "./machine/create-system.ts";
import { explore } from "./machine/state-space.ts";
import { type Model, schedulerNames } from "./model.ts";

/** The verdicts of all definitions under one scheduler. */
export interface GridColumn {
  readonly scheduler: string;
  /** A definition is missing if it does not apply or was not decided. */
  readonly isSecure: Partial<Record<SecurityDefinition, boolean>>;
  /** Why some are not decided. */
  readonly failure?: { readonly kind: "error" | "limit"; readonly message: string };
}

/** A column for each scheduler. Those done so far are handed over as a partial answer. */
export function verdictGrid(text: string, quantum: number, context: Context): GridColumn[] {
  const { model } = readModel(text, {}, context);
  const columns: GridColumn[] = [];
  for (const scheduler of schedulerNames(model)) {
    columns.push(column(model, scheduler, quantum, context));
    context.partial([...columns]);
  }
  return columns;
}

function column(model: Model, scheduler: string, quantum: number, context: Context): GridColumn {
  const definitions = definitionsFor(scheduler);
  const holds = new Map<SecurityCondition, boolean>();
  let failure: GridColumn["failure"];
  try {
    const space = explore(createSystem(model, { scheduler, quantum }), context);
    const checker = new Checker(space, DEFAULT_MAX_SUBSETS, context);
    for (const condition of cheapestFirst(definitions)) holds.set(condition, checker.holds(condition));
  } catch (thrown) {
    const error = translateRuntimeLimit(thrown);
    if (!(error instanceof InputError || error instanceof LimitError)) throw error;
    failure = { kind: error instanceof InputError ? "error" : "limit", message: plainly(error) };
  }
  const isSecure: GridColumn["isSecure"] = {};
  for (const definition of definitions) {
    const parts = conditionsOf(definition).map((condition) => holds.get(condition));
    if (parts.includes(false) || !parts.includes(undefined)) isSecure[definition] = !parts.includes(false);
  }
  return { scheduler, isSecure, failure };
}
