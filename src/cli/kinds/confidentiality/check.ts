import { InputError } from "../../../core/errors.ts";
import { check, type PartialConfidentialityAnswer } from "../../../models/confidentiality/check.ts";
import type { SecurityDefinition } from "../../../models/confidentiality/definitions.ts";
import { type Flags, parseNumber } from "../../flags.ts";
import type { Runner } from "../../model-command.ts";
import { describeAnswer } from "./describe.ts";

function constantsOf(flags: Flags): Record<string, number | boolean> {
  const parseConstant = (name: string, text: string): number | boolean => {
    if (text === "true" || text === "false") return text === "true";
    if (/^\d+,\d+$/.test(text)) throw new InputError(`the constant "${name}" needs a whole number, not ${text}`);
    return parseNumber(text, `the constant "${name}"`);
  };
  const given = Object.entries(flags.assignments("const"));
  return Object.fromEntries(given.map(([name, text]) => [name, parseConstant(name, text)]));
}

// Every reachable state is always built, so --full has nothing to switch off.
export const runner: Runner<PartialConfidentialityAnswer> = {
  run({ text, flags, context }) {
    const query = {
      scheduler: flags.text("scheduler")?.normalize("NFC"),
      quantum: flags.number("quantum"),
      definitions: flags.has("definition") ? (flags.texts("definition") as SecurityDefinition[]) : undefined,
      constants: constantsOf(flags),
      maxSubsets: flags.positive("max-subsets"),
    };
    return check(text, query, context);
  },
  describe: describeAnswer,
  fails: ({ results }) => results.some(({ secure }) => secure === false),
};
