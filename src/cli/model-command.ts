import type { Answer } from "../core/answer.ts";
import type { Context } from "../core/runtime/context.ts";
import type { Flags } from "./flags.ts";

export type CommandName = "analyze" | "regions" | "synthesize" | "check";

/** The usage and the help of each flag: `{ "--time <t>": "a mission time (repeatable)" }`. */
export type FlagHelp = Readonly<Record<string, string>>;

/** Terms that the help explains below the flags, by heading. */
export type Glossary = Readonly<Record<string, readonly (readonly [term: string, meaning: string])[]>>;

export interface Invocation {
  readonly file: string;
  readonly text: string;
  readonly secondFile?: string;
  readonly flags: Flags;
  readonly context: Context;
}

/** One command for one kind of model. `describe` also gets the `partial` of a LimitError. */
export interface Runner<Output extends Answer<unknown> = Answer<unknown>> {
  run(invocation: Invocation): Output | Promise<Output>;
  /** The text for people, without the warnings. */
  describe(answer: Output, invocation: Invocation): string;
  /** True for exit status 1. */
  fails?(answer: Output): boolean;
}

/** The engines load only when asked for, which keeps start-up short. */
export interface ModelCommand {
  readonly flags: FlagHelp;
  readonly glossary?: Glossary;
  /** Whether a file of properties may follow the model. */
  readonly takesSecondFile?: boolean;
  readonly load: () => Promise<Runner>;
}

export type KindCommands = Partial<Record<CommandName, ModelCommand>>;
