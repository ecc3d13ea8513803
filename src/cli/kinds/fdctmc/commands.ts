import type { FlagHelp, KindCommands } from "../../model-command.ts";

const DELAY_FLAG: FlagHelp = {
  "--delay <event=value>": "set the delay of an event; Infinity never fires (repeatable)",
};

const ENGINE_FLAGS: FlagHelp = {
  "--engine <name>": "numeric (default) or simulation",
  "--runs <count>": "the runs of a simulation (default: 100000, and 100 for a long-run value)",
  "--seed <number>": "the seed of a simulation",
  "--horizon <t>": "how long each run lasts when a long-run value is simulated",
};

const SHARED_FLAGS: FlagHelp = {
  "--target <states>": 'where the cost stops: a label or a condition (default: the label "target")',
  "--reward <name>": "the reward structure, by name or position (default: the first)",
  ...DELAY_FLAG,
};

export const commands: KindCommands = {
  analyze: {
    flags: {
      "--measure <name>": "expected-cost (default), long-run-cost, steady-state or transient (repeatable)",
      "--event <states>": "what steady-state and transient ask about: a label or a condition",
      "--time <t>": "a time for transient (repeatable)",
      ...SHARED_FLAGS,
      ...ENGINE_FLAGS,
    },
    load: async () => (await import("./analyze.ts")).runner,
  },
  check: {
    flags: {
      "--property <text>": "a property in PRISM's language, or the name of a stored one (repeatable; default: all)",
      "--trace": "give the likeliest path of each P[F] and P[U]",
      ...DELAY_FLAG,
      ...ENGINE_FLAGS,
    },
    takesSecondFile: true,
    load: async () => (await import("./check.ts")).runner,
  },
  synthesize: {
    flags: {
      ...SHARED_FLAGS,
      "--objective <name>": "expected-cost (default), or long-run-cost, which needs bounded ranges",
      "--tune <event[=lo..hi]>": "tune only the events so named, each in its range (default: all, in 1e-9..Infinity)",
      "--method <name>": "symbolic (default), or explicit to search a grid",
      "--epsilon <error>": "the error allowed in the cost (default: 1e-7)",
      "--step <delta>": "the grid of the explicit method (default: epsilon)",
    },
    load: async () => (await import("./synthesize.ts")).runner,
  },
};
