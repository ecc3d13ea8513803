import { formatNumber, formatSeconds, plural } from "../../../core/format.ts";
import { type CommonQuery, ENGINES, type EngineOptions, type MarkovResult } from "../../../models/fdctmc/query.ts";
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

export function engineOptions(flags: Flags): EngineOptions {
  const [runs, seed, horizon] = ["runs", "seed", "horizon"].map((name) => flags.number(name));
  return { engine: flags.choice("engine", ENGINES), runs, seed, horizon };
}

export function spellValue({ value, min = 0, max = 0, interval }: Omit<MarkovResult, "property">): string {
  if (value === undefined) return `${formatNumber(min, 7)} to ${formatNumber(max, 7)}, by initial state`;
  const text = typeof value === "boolean" ? String(value) : formatNumber(value, interval ? 5 : 7);
  return interval ? `${text} (95%: ${interval.map((end) => formatNumber(end, 5)).join(" to ")})` : text;
}

export function spellWork({ states, seconds }: { states: number; seconds: number }): string {
  return `${states > 0 ? plural(states, "state") : "simulated"}, ${formatSeconds(seconds)}`;
}
