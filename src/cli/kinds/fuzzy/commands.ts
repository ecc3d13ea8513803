import type { KindCommands } from "../../model-command.ts";

export const commands: KindCommands = {
  check: {
    flags: {
      "--formula <fzctl>": "a formula to check (repeatable)",
      "--property <name>": "one of the file's properties to check (repeatable; default: all)",
      "--engine <name>": "auto, symbolic or explicit (default: auto)",
      "--require <degree>": "exit with status 1 if a degree is lower",
    },
    load: async () => (await import("./check.ts")).runner,
  },
};
