import { Command, CommanderError, Option } from "commander";
import { VERSION } from "../core/version.ts";
import { COMMANDS } from "./commands.ts";
import { type Flag, Flags } from "./flags.ts";
import { EXIT } from "./run-on-file.ts";
import { printError } from "./terminal.ts";
import type { ToolCommand } from "./tool-command.ts";

function addCommand(program: Command, { usage, summary, flags, glossary = {}, isDefault, run }: ToolCommand): void {
  const command = program.command(usage, { isDefault }).description(summary);
  // A mistyped command lands on the default one, which has a better message for it than "unknown option".
  if (isDefault) command.allowUnknownOption();
  // Collected from events, because results come in the order of the flags, also across different flags.
  const given: Flag[] = [];
  for (const [flagUsage, help] of Object.entries(flags)) {
    const option = new Option(flagUsage, help);
    command.addOption(option);
    command.on(`option:${option.name()}`, (value?: string) => given.push({ name: option.name(), value: value ?? "" }));
  }
  for (const [heading, terms] of Object.entries(glossary)) {
    command.addHelpText("after", () => {
      const help = command.createHelp();
      const width = Math.max(...terms.map(([term]) => term.length));
      return [`\n${heading}:`, ...terms.map(([term, meaning]) => help.formatItem(term, width, meaning, help))].join(
        "\n",
      );
    });
  }
  command.action(async () => {
    process.exitCode = await run(command.args, new Flags(given));
  });
}

for (const stream of [process.stdout, process.stderr]) {
  stream.on("error", (error: NodeJS.ErrnoException) => {
    // A reader such as `head` may leave early; any other failure loses output, which the status must tell.
    if (error.code !== "EPIPE" && stream === process.stdout) printError(`faultline: cannot write: ${error.message}`);
    process.exit(error.code === "EPIPE" ? undefined : EXIT.badInput);
  });
}

const program = new Command("faultline")
  .description("Fault trees, Markov models, fuzzy program graphs and the confidentiality of programs.")
  .version(VERSION)
  .exitOverride();
for (const command of COMMANDS) addCommand(program, command);

program.parseAsync().catch((error: unknown) => {
  if (error instanceof CommanderError) {
    process.exitCode = error.exitCode === 0 ? EXIT.answered : EXIT.badInput;
  } else {
    const detail = process.env.FAULTLINE_DEBUG ? (error as Error).stack : `${error} (FAULTLINE_DEBUG=1 shows where)`;
    printError(`faultline: internal error, please report it: ${detail}`);
    process.exitCode = EXIT.bug;
  }
});
