import type { ToolCommand } from "../../tool-command.ts";

export const convertCommand: ToolCommand = {
  usage: "convert <in> <out>",
  summary:
    "write a fault tree as Galileo (.dft), Storm's JSON (.json) or Open-PSA (.xml), or its chain for PRISM (.sm)",
  flags: {
    "--semantics <name>": "the semantics under which the tree must be well formed: storm (default) or coral",
    "--const <name=value>": "set a parameter, for a chain (repeatable)",
    "--json": "print one JSON object",
  },
  run: async ([input, output], flags) => (await import("./convert-file.ts")).convertFile(input, output, flags),
};
