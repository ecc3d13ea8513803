import { formatNumber, formatSeconds, plural } from "../../../core/format.ts";
import { InputError } from "../../../core/runtime/errors.ts";
import { readModel } from "../../../models/fdctmc/compile/compile.ts";
import { METHODS, OBJECTIVES, type TimeoutAnswer, type TimeoutRange } from "../../../models/fdctmc/query.ts";
import { synthesize } from "../../../models/fdctmc/synthesize.ts";
import type { Runner } from "../../model-command.ts";
import { formatTable } from "../../terminal.ts";
import { commonQuery, parseDelay } from "./common-query.ts";

function parseRange(text: string): TimeoutRange {
  const match = /^([^=]+)(?:=(.+?)\.\.(.+))?$/.exec(text);
  if (!match) throw new InputError(`--tune takes EVENT or EVENT=LO..HI, not "${text}"`);
  const event = match[1].trim();
  if (match[2] === undefined) return { event };
  const [low, high] = [match[2], match[3]].map((bound) => parseDelay(bound, `--tune ${event}`));
  return { event, low, high };
}

export const runner: Runner<TimeoutAnswer> = {
  run({ text, flags, context }) {
    const query = {
      ...commonQuery(flags),
      tune: flags.has("tune") ? flags.texts("tune").map(parseRange) : undefined,
      objective: flags.choice("objective", OBJECTIVES),
      method: flags.choice("method", METHODS),
      epsilon: flags.positive("epsilon"),
      step: flags.positive("step"),
    };
    return synthesize(readModel(text, query.constants, context), query, context);
  },
  describe({ results: [{ cost, timeouts, unused }], stats }, { flags }) {
    const rows = [
      [flags.text("objective") === "long-run-cost" ? "long-run cost" : "expected cost", formatNumber(cost, 7)],
      ...Object.entries(timeouts).map(([name, delay]) => [`delay of ${name}`, formatNumber(delay, 7)]),
      ...(unused.length > 0 ? [["never set", unused.join(", ")]] : []),
    ];
    const work = [plural(stats.states, "state"), plural(stats.rounds, "round"), formatSeconds(stats.seconds)];
    return `${formatTable(rows)}\n${work.join(", ")}`;
  },
};
