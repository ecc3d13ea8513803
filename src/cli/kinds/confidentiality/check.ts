import { check, type PartialConfidentialityAnswer } from "../../../models/confidentiality/check.ts";
import type { SecurityDefinition } from "../../../models/confidentiality/definitions.ts";
import type { Runner } from "../../model-command.ts";
import { describeAnswer } from "./describe.ts";

// Every reachable state is always built, so --full has nothing to switch off.
export const runner: Runner<PartialConfidentialityAnswer> = {
  run({ text, flags, context }) {
    const query = {
      scheduler: flags.text("scheduler")?.normalize("NFC"),
      quantum: flags.number("quantum"),
      definitions: flags.has("definition") ? (flags.texts("definition") as SecurityDefinition[]) : undefined,
      constants: flags.assignments("const"),
      maxSubsets: flags.positive("max-subsets"),
    };
    return check(text, query, context);
  },
  describe: describeAnswer,
  fails: ({ results }) => results.some(({ secure }) => secure === false),
};
