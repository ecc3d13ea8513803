import type { ToolCommand } from "../tool-command.ts";

/** `commands` gives all the commands, to suggest one where the operand is a misspelt command and not a file. */
export function serveCommand(commands: () => readonly ToolCommand[]): ToolCommand {
  return {
    usage: "serve [path...]",
    summary: "open the IDE, with a model file or a folder of models (the default: faultline PATH)",
    isDefault: true,
    flags: {
      "--port <number>": "the port on 127.0.0.1 (default: 7420, or the next free one; 0 takes any)",
      "--no-open": "print the address, and start no browser",
    },
    run: async (operands, flags) => {
      const names = commands().map(({ usage }) => usage.split(" ")[0]);
      return (await import("./serve.ts")).serve(operands, flags, names);
    },
  };
}
