import { type Answer, toJson } from "../core/answer.ts";
import { InputError, LimitError } from "../core/runtime/errors.ts";
import { locate } from "../core/source/diagnostic.ts";
import { kindOfFile, type ModelKind } from "../models/kinds.ts";
import type { Flags } from "./flags.ts";
import { KIND_COMMANDS } from "./kinds/registry.ts";
import type { CommandName, FlagHelp, Invocation, ModelCommand, Runner } from "./model-command.ts";
import { contextFromFlags, EXIT, type Placer, runOnFile } from "./run-on-file.ts";
import { clearProgress, print, printDiagnostics } from "./terminal.ts";

export const COMMON_FLAGS: FlagHelp = {
  "--json": "print one JSON object",
  "--const <name=value>": "set a constant or a parameter (repeatable)",
  "--timeout <seconds>": "stop with status 3 after this long",
  "--max-memory <mib>": "the memory that an engine's tables may take (default: 4096)",
  "--max-states <count>": "the states that an engine may explore",
};

export function flagName(usage: string): string {
  return /--([\w-]+)/.exec(usage)?.[1] ?? usage;
}

export function runModelCommand(name: CommandName, [file, ...more]: readonly string[], flags: Flags): Promise<number> {
  // The files of `analyze` are one model.
  const [others, secondFile] = name === "analyze" ? [more] : [[], more[0]];
  async function work(text: string, place: Placer): Promise<number> {
    const kind = kindOfFile(file, text);
    const command = commandFor(kind, name, flags);
    if (secondFile !== undefined && !command.takesSecondFile) {
      throw new InputError(`too many arguments: ${name} takes one file for a ${kind.title}`);
    }
    const runner = await command.load();
    const invocation = { file, text, secondFile, flags, context: contextFromFlags(flags) };
    try {
      const answer = await runner.run(invocation);
      printAnswer(answer, runner, invocation, place);
      return runner.fails?.(answer) ? EXIT.notMet : EXIT.answered;
    } catch (error) {
      if (error instanceof LimitError && error.partial)
        printAnswer(error.partial as Answer<unknown>, runner, invocation, place);
      throw error;
    }
  }
  return runOnFile(file, work, others);
}

function commandFor(kind: ModelKind, name: CommandName, flags: Flags): ModelCommand {
  const commands = KIND_COMMANDS[kind.id];
  const command = commands[name];
  if (!command) {
    throw new InputError(`${name} does not apply to a ${kind.title}; use ${Object.keys(commands).join(" or ")}`);
  }
  const known = Object.keys({ ...COMMON_FLAGS, ...command.flags }).map(flagName);
  const foreign = flags.given.find((flag) => !known.includes(flag.name));
  if (foreign) throw new InputError(`--${foreign.name} does not apply to a ${kind.title}`);
  return command;
}

function printAnswer(answer: Answer<unknown>, runner: Runner, invocation: Invocation, place: Placer): void {
  const { file, text, flags } = invocation;
  clearProgress();
  const warnings = place(answer.warnings);
  printDiagnostics(warnings, file, text);
  if (flags.has("json")) process.stdout.write(`${toJson({ ...answer, warnings: locate(warnings, text) })}\n`);
  else print(runner.describe(answer, invocation));
}
