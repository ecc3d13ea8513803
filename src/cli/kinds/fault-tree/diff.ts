import type { ToolCommand } from "../../tool-command.ts";

export const diffCommand: ToolCommand = {
  usage: "diff <old> <new>",
  summary: "compare two revisions of a fault tree, of any formats, by element",
  flags: {
    "--measure <name>": "a measure to compute for both (repeatable); see analyze --help",
    "--time <t>": "a mission time, such as 100 or, if the models have a unit, 1y (repeatable)",
    "--semantics <name>": "storm (default) or coral",
    "--engine <name>": "as for analyze",
    "--timeout <seconds>": "stop with status 3 after this long",
    "--json": "print one JSON object",
  },
  run: async ([before, after], flags) => (await import("./diff-files.ts")).diffFiles(before, after, flags),
};
