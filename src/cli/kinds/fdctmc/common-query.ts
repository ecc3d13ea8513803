import type { CommonQuery } from "../../../models/fdctmc/query.ts";
import { type Flags, parseNumber } from "../../flags.ts";

export function parseDelay(text: string, what: string): number {
  return /^\s*(inf(inity)?|∞)\s*$/i.test(text) ? Number.POSITIVE_INFINITY : parseNumber(text, what);
}

export function commonQuery(flags: Flags): CommonQuery {
  const delays = Object.entries(flags.assignments("delay")).map(([name, text]) => [
    name,
    parseDelay(text, `--delay ${name}`),
  ]);
  return {
    target: flags.text("target"),
    reward: flags.text("reward"),
    delays: Object.fromEntries(delays),
    constants: flags.assignments("const"),
  };
}
