import { ENGINES, MEASURE_TABLE, MEASURES, type Measure, REDUCTIONS } from "../../../models/fault-tree/query/index.ts";
import type { FlagHelp, KindCommands } from "../../model-command.ts";

/** What to measure, and on which chain. Every command takes these. */
const QUESTION_FLAGS: FlagHelp = {
  "--element <event>": "the basic event that an importance measure is about (repeatable; default: all)",
  "--event <formula>": 'the goal instead of the top\'s failure, such as "A & !B"',
  "--given <formula>": "the condition of conditional-mttf",
  "--downtime-cost <c>": "what cost adds for each unit of time down",
  "--failure-cost <c>": "what cost adds for each failure",
  "--semantics <name>": "storm (default) or coral",
  "--engine <name>": ENGINES.join(", "),
  "--no-reduction": "turn all reductions off",
  "--disable <reduction>": `turn one reduction off (repeatable): ${REDUCTIONS.join(", ")}`,
};

const BOX_FLAGS: FlagHelp = {
  "--param <name=low:high>": "the range of a parameter (repeatable); each needs this or a --const",
  "--time <t>": "ignored by the measures that have a rational function",
  ...QUESTION_FLAGS,
};

const TIME_NOTES = { needed: " Needs --time.", optional: " Takes --time.", ignored: "" };

function helpFor(measure: Measure): readonly [string, string] {
  const { explanation, time } = MEASURE_TABLE[measure];
  return [measure, explanation + TIME_NOTES[time]];
}

export const commands: KindCommands = {
  analyze: {
    flags: {
      "--measure <name>": "what to compute (repeatable): see the list below",
      "--time <t>": "a mission time, such as 100 or, if the model has a unit, 8h or 1y (repeatable)",
      "--require <condition>": 'exit with 1 unless a condition such as "mttf>1.5" is met (repeatable)',
      ...QUESTION_FLAGS,
      "--open <parameter>": "leave a parameter without the value that the file gives it (repeatable)",
      "--derivative <parameter>": "add the partial derivative by this parameter (repeatable)",
      "--precision <share>": "stop once sound bounds are this close, relatively, such as 0.01",
      "--runs <count>": "the runs of a simulation (default: 100000)",
      "--seed <number>": "the seed of a simulation, or of --uncertainty",
      "--max-order <count>": "leave out cuts with more events than this",
      "--min-probability <p>": "leave out cuts that are less likely than this",
      "--likeliest <count>": "list only this many cuts, likeliest first",
      "--sequence <name>": "a sequence of an event tree as the goal",
      "--initiator <name>": "follow only this initiating event",
      "--no-phases": "leave the model's alignments out",
      "--uncertainty <samples>": "sample the uncertain values, and add percentiles to each number",
      "--variance-shares": "with --uncertainty, rank the uncertain values by their share of the variance",
      "--keep-samples": "with --uncertainty and --json, list the result of each sample",
    },
    glossary: { "Measures of a fault tree": MEASURES.map(helpFor) },
    load: async () => (await import("./analyze.ts")).runner,
  },
  regions: {
    flags: {
      "--require <condition>": 'what the parameters should meet, such as "mttf>1.5"',
      "--coverage <share>": "the share of the box to decide (default: 0.9)",
      "--measure <name>": "the measure of --require, which need not be repeated",
      ...BOX_FLAGS,
    },
    load: async () => (await import("./regions.ts")).runner,
  },
  synthesize: {
    flags: {
      "--maximize <measure>": "find the parameters that make a measure greatest",
      "--minimize <measure>": "find the parameters that make a measure least",
      "--longest <parameter>": "find the greatest value of a parameter, such as a period, that meets --require",
      "--require <condition>": 'only points that meet a condition such as "mean-unavailability<1e-3" (repeatable)',
      ...BOX_FLAGS,
      "--time <t>": "the mission time, for a maintained tree or a measure such as cost",
      "--runs <count>": "the runs at each point, where only simulation can tell (default: 5000)",
      "--seed <number>": "the seed of those runs",
    },
    load: async () => (await import("./synthesize.ts")).runner,
  },
};
