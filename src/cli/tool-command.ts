import type { Flags } from "./flags.ts";
import type { FlagHelp, Glossary } from "./model-command.ts";

/** A command as the argument parser sees it. `run` gives the exit status, and imports what it needs only then. */
export interface ToolCommand {
  /** With its operands: "convert <in> <out>". */
  readonly usage: string;
  readonly summary: string;
  readonly flags: FlagHelp;
  readonly glossary?: Glossary;
  /** Runs when no command is named. */
  readonly isDefault?: boolean;
  readonly run: (operands: readonly string[], flags: Flags) => Promise<number>;
}
