import { MODEL_KINDS } from "../models/kinds.ts";
import { gradeCommand } from "./grade/command.ts";
import { convertCommand } from "./kinds/fault-tree/convert.ts";
import { diffCommand } from "./kinds/fault-tree/diff.ts";
import { KIND_COMMANDS } from "./kinds/registry.ts";
import type { CommandName, FlagHelp } from "./model-command.ts";
import { reportCommand } from "./report/command.ts";
import { COMMON_FLAGS, flagName, runModelCommand } from "./run-model-command.ts";
import { serveCommand } from "./serve/command.ts";
import type { ToolCommand } from "./tool-command.ts";

/** The flags of all the kinds that have this command, each marked with its kinds. */
function flagsOfAllKinds(name: CommandName): FlagHelp {
  const common = Object.keys(COMMON_FLAGS).map(flagName);
  const kinds = MODEL_KINDS.filter((kind) => KIND_COMMANDS[kind.id][name]);
  const merged = new Map<string, { usage: string; helps: string[] }>();
  for (const kind of kinds) {
    for (const [usage, help] of Object.entries(KIND_COMMANDS[kind.id][name]?.flags ?? {})) {
      if (common.includes(flagName(usage))) continue;
      const flag = merged.get(flagName(usage)) ?? { usage, helps: [] };
      flag.helps.push(kinds.length > 1 ? `${kind.title}: ${help}` : help);
      merged.set(flagName(usage), flag);
    }
  }
  return Object.fromEntries([...merged.values()].map(({ usage, helps }) => [usage, helps.join("\n")]));
}

function modelCommand(name: CommandName, summary: string, operands = "<file>"): ToolCommand {
  return {
    usage: `${name} ${operands}`,
    summary,
    flags: { ...flagsOfAllKinds(name), ...COMMON_FLAGS },
    glossary: Object.assign({}, ...MODEL_KINDS.map(({ id }) => KIND_COMMANDS[id][name]?.glossary)),
    run: (files, flags) => runModelCommand(name, files, flags),
  };
}

export const COMMANDS: readonly ToolCommand[] = [
  serveCommand(() => COMMANDS),
  modelCommand("analyze", "compute measures of a fault tree or a Markov model", "<file...>"),
  modelCommand("regions", "find the parameter values at which a fault tree meets a requirement"),
  modelCommand("synthesize", "find the best timeouts of a Markov model, or the best rates of a fault tree"),
  modelCommand(
    "check",
    "check the properties of a Markov chain or a fuzzy model, or the confidentiality of a program",
    "<file> [properties]",
  ),
  convertCommand,
  diffCommand,
  reportCommand,
  gradeCommand,
];
