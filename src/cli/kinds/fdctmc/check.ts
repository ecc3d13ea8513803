import { formatNumber } from "../../../core/format.ts";
import { InputError } from "../../../core/runtime/errors.ts";
import { decodeText } from "../../../core/text/decode.ts";
import { check } from "../../../models/fdctmc/properties/check.ts";
import type { MarkovAnswer, MarkovResult } from "../../../models/fdctmc/query.ts";
import { readBytes } from "../../files.ts";
import type { Runner } from "../../model-command.ts";
import { formatTable } from "../../terminal.ts";
import { commonQuery, engineOptions, spellValue, spellWork } from "./common-query.ts";

function readPropertyFile(file: string): string {
  try {
    return decodeText(readBytes(file)).text;
  } catch (error) {
    throw error instanceof InputError
      ? new InputError(`cannot read the properties in ${file}: ${error.message}`)
      : error;
  }
}

function describeTrace({ name, property, trace }: MarkovResult): string[] {
  if (trace === undefined) return [];
  if (trace === null) return [`\nNo path meets ${name ?? property}.`];
  const rows = trace.states.map(({ action, values }, step) => [
    `  ${step === 0 ? "start" : `[${action ?? ""}]`}`,
    Object.entries(values)
      .map(([variable, value]) => `${variable}=${value}`)
      .join(", "),
  ]);
  return [
    `\nLikeliest path of ${name ?? property}, with probability ${formatNumber(trace.probability, 7)}:`,
    formatTable(rows),
  ];
}

export const runner: Runner<MarkovAnswer> = {
  run({ text, secondFile, flags, context }) {
    const query = {
      ...commonQuery(flags),
      ...engineOptions(flags),
      properties: flags.texts("property"),
      propertyFile: secondFile === undefined ? undefined : readPropertyFile(secondFile),
      propertyFileName: secondFile,
      trace: flags.has("trace"),
    };
    return check(text, query, context);
  },
  describe({ results, stats }) {
    const rows = results.map((result) => [result.name ?? result.property.replace(/\s+/g, " "), spellValue(result)]);
    return [formatTable(rows), spellWork(stats), ...results.flatMap(describeTrace)].join("\n");
  },
  fails: ({ results }) => results.some(({ value }) => value === false),
};
