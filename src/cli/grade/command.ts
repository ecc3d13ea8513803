import type { ToolCommand } from "../tool-command.ts";

export const gradeCommand: ToolCommand = {
  usage: "grade <lesson> <folder>",
  summary: "check a folder of hand-ins against the exercises of a lesson",
  flags: {
    "--json": "print one JSON object",
    "--timeout <seconds>": "the time that one hand-in may take (default: 20)",
  },
  run: async ([lesson, folder], flags) => (await import("./grade.ts")).gradeFolder(lesson, folder, flags),
};
