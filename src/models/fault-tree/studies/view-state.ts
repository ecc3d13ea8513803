import * as z from "zod/mini";
import { type StateOf, viewEntry } from "../../../core/view-state.ts";
import { DEFAULT_FOLDING, type Folding } from "../drawing/outline.ts";
import type { Semantics } from "../model/tree.ts";
import { IMPORTANCE_MEASURES, MEASURES, SHARE_MEASURES } from "../query/measures.ts";
import type { Scenario } from "../transform/scenario.ts";
import { NO_WHAT_IF, type WhatIf } from "../transform/what-if.ts";

export const MOST_RUNS = 1e10;

const NAMES = z.array(z.string());
const INDEX = z.int().check(z.nonnegative());
const SEMANTICS = z.enum(["storm", "coral"]);
/** Until it is chosen, it is the first that suits the tree. */
const MAIN_MEASURE = z.optional(z.enum(MEASURES));
const WHAT_IF = z.object({ failed: NAMES, perfect: NAMES, top: z.optional(z.string()) });
const SWEEP_END = z.optional(z.number());

const YARDSTICK = z.enum(["availability", "pfd", "pfh"]);
/** What a maintained tree is judged by. */
export type Yardstick = z.infer<typeof YARDSTICK>;

export const RUN_STEP = z.object({
  kind: z.enum(["fail", "age", "repair", "force", "spend", "signal", "claim"]),
  element: z.string(),
  link: z.optional(z.string()),
  phase: z.optional(z.number()),
});

/** All that is kept with a fault tree beside its text. The IDE and the report both read it through this. */
export const TREE_VIEW = {
  semantics: viewEntry<Semantics>(SEMANTICS, "storm"),
  /** The mission time. Until it is chosen, it depends on the format. */
  time: viewEntry(z.optional(z.number().check(z.positive())), undefined),
  /** Values for the parameters that have none in the file. */
  constants: viewEntry(z.array(z.tuple([z.string(), z.number()])), []),
  whatIf: viewEntry<WhatIf>(WHAT_IF, NO_WHAT_IF),
  requirements: viewEntry(NAMES, []),
  /** The design itself is kept and not its numbers, so that it follows the mission time. */
  pinned: viewEntry<Scenario | null>(
    z.nullable(
      z.object({
        text: z.string(),
        semantics: SEMANTICS,
        constants: z.record(z.string(), z.number()),
        whatIf: WHAT_IF,
      }),
    ),
    null,
  ),

  folding: viewEntry<Folding>(
    z.object({
      expanded: NAMES,
      collapsed: NAMES,
      expandsAll: z.optional(z.boolean()),
      isPaged: z.optional(z.boolean()),
    }),
    DEFAULT_FOLDING,
  ),
  run: viewEntry(z.nullable(z.object({ steps: z.array(RUN_STEP), index: INDEX })), null),
  /** The run of a maintained tree, while `run` says that the player is open: its draws, and the failures made by hand. */
  clock: viewEntry(
    z.object({ seed: INDEX, forced: z.array(z.object({ time: z.number(), event: z.string() })), index: INDEX }),
    { seed: 1, forced: [], index: 0 },
  ),
  /** Until it is chosen, it follows the tree. */
  yardstick: viewEntry(z.optional(YARDSTICK), undefined),
  /** Whether the curve has logarithmic axes. */
  log: viewEntry(z.boolean(), false),

  importance: viewEntry(z.enum(IMPORTANCE_MEASURES), "improvement"),
  maintainedImportance: viewEntry(z.enum([...SHARE_MEASURES, ...IMPORTANCE_MEASURES]), "unavailability-importance"),
  cuts: viewEntry(
    z.object({
      kind: z._default(z.enum(["sets", "sequences"]), "sets"),
      maxOrder: z.optional(INDEX),
      minProbability: z.optional(z.number().check(z.gte(0), z.lte(1))),
    }),
    { kind: "sets" },
  ),
  sweep: viewEntry(
    z.object({ knob: z.optional(z.string()), from: SWEEP_END, to: SWEEP_END, measure: MAIN_MEASURE }),
    {},
  ),
  simulation: viewEntry(
    z.object({ measure: MAIN_MEASURE, runs: z.int().check(z.gte(1), z.lte(MOST_RUNS)), seed: z.int() }),
    { runs: 1_000_000, seed: 1 },
  ),

  /** The ends of each parameter's slider and axis. */
  ranges: viewEntry(z.array(z.tuple([z.string(), z.number(), z.number()])), []),
  functionMeasure: viewEntry(z.string(), ""),
  mapAxes: viewEntry(NAMES, []),
  /** Which requirement the map shows. Its own threshold counts only while the list has none on that measure. */
  mapRequirement: viewEntry(
    z.object({
      measure: z.optional(z.string()),
      comparison: z.optional(z.enum([">", ">=", "<", "<="])),
      threshold: z.optional(z.number()),
    }),
    {},
  ),

  markovModel: viewEntry(z.enum(["chain", "aggregation", "element"]), "chain"),
  /** The reductions that are off in the picture of the whole chain. */
  chainWithout: viewEntry(NAMES, ["lumping"]),
  aggregationStep: viewEntry(INDEX, 0),
};

export type TreeViewState = StateOf<typeof TREE_VIEW>;
