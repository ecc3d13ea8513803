import { COMMON_FLAGS } from "../run-model-command.ts";
import type { ToolCommand } from "../tool-command.ts";

const { "--json": _json, ...LIMITS_AND_CONSTANTS } = COMMON_FLAGS;

export const reportCommand: ToolCommand = {
  usage: "report <file>",
  summary: "write the analysis of a model as one HTML page that prints well",
  flags: {
    "-o, --output <file>": "where to write the page (default: standard output)",
    "--time <t>":
      "fault tree: the mission time, such as 1y (default: the file's, or 1)\nMarkov model: where the curve ends (default: 10)",
    "--semantics <name>": "fault tree: storm (default) or coral",
    "--require <condition>": 'fault tree: give a verdict on a condition such as "mttf>1.5" (repeatable)',
    "--target <states>": 'Markov model: where the cost stops (default: the label "target")',
    "--reward <name>": "Markov model: the reward structure (default: the first)",
    "--event <states>": "Markov model: the states whose probability is shown (default: the first label)",
    "--engine <name>": "fuzzy program graph: auto (default), symbolic or explicit",
    "--scheduler <name>": "multi-threaded program: the scheduler (default: uniform)",
    "--quantum <steps>": "multi-threaded program: the steps in one turn of round-robin (default: 1)",
    "--definition <name>": "multi-threaded program: the definition of security (default: ssod)",
    ...LIMITS_AND_CONSTANTS,
  },
  run: async ([file], flags) => (await import("./write-report.ts")).writeReport(file, flags),
};
