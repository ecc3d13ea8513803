import { formatNumber, formatSeconds, plural } from "../../../core/format.ts";
import type { FaultTreeAnswer, FaultTreeResult } from "../../../models/fault-tree/query/index.ts";
import { MEASURE_TABLE, soleValue } from "../../../models/fault-tree/query/index.ts";
import { formatTable } from "../../terminal.ts";

const DIGITS = 6;
const CUTS_SHOWN = 50;

const SHARES_SHOWN = 10;
/** The keys that say what an entry is about. */
const PLACES = ["time", "alignment", "phase", "initiator", "sequence", "consequence", "element"] as const;

const show = (value: number, digits = DIGITS): string => formatNumber(value, digits);

/** The answer of `analyze` for people: a table, the lists of cuts, and how it was found. */
export function describeAnswer({ results, stats, unit }: FaultTreeAnswer): string {
  const rows = [
    ["measure", ...PLACES, "value", "frequency", "mean", "5% to 95%", "requirement"],
    ...results.flatMap(rowsOf),
  ];
  const isUsed = rows[0].map((_, column) => rows.slice(1).some((row) => row[column] !== ""));
  const table = formatTable(rows.map((row) => row.filter((_, column) => isUsed[column])));
  const effort = [
    unit ? `times in ${unit}s` : "",
    stats.method,
    stats.states === undefined ? "" : plural(stats.states, "state"),
    formatSeconds(stats.seconds),
  ];
  return [
    table,
    ...results.flatMap(listOfCuts),
    ...results.flatMap(listOfShares),
    effort.filter((part) => part !== "").join(", "),
  ].join("\n\n");
}

function rowsOf(result: FaultTreeResult): string[][] {
  const { measure, met, frequency, uncertainty, derivatives = {}, parts = {} } = result;
  const place = PLACES.map((key) => String(result[key] ?? ""));
  const spread = uncertainty
    ? [show(uncertainty.mean, 4), `${show(uncertainty.p5, 4)} to ${show(uncertainty.p95, 4)}`]
    : ["", ""];
  const verdict = met === undefined ? "" : met ? "met" : "NOT MET";
  return [
    [measure, ...place, describeValue(result), frequency === undefined ? "" : show(frequency), ...spread, verdict],
    ...Object.entries<number>(parts).map(([name, part]) => [`  ${name}`, ...place, show(part), "", "", "", ""]),
    ...Object.entries(derivatives).map(([name, derivative]) => [
      `  d/d${name}`,
      ...place,
      describeValue(derivative),
      ...["", "", "", ""],
    ]),
  ];
}

export function describeValue({
  value,
  min,
  max,
  bounds,
  interval,
  count,
  probabilities,
  function: formula,
}: Partial<FaultTreeResult>): string {
  if (formula !== undefined) return formula;
  if (count !== undefined) return count.toLocaleString("en-US");
  if (probabilities) return `the ${probabilities.length} likeliest of too many to count`;
  if (bounds) return `between ${outward(bounds).join(" and ")} (bounds)`;
  if (value !== undefined && interval)
    return `${formatNumber(value)} (95% interval: ${outward(interval, 4).join(" to ")})`;
  const sole = soleValue({ value, min, max }, DIGITS);
  if (sole !== undefined) return show(sole);
  return min === undefined || max === undefined ? "not reached" : `${show(min)} to ${show(max)} (depends on choices)`;
}

/** Rounds away from the inside, so that the printed bounds still hold. */
function outward(ends: readonly [number, number], digits = DIGITS): string[] {
  return ends.map((end, side) => {
    const nearest = Number(end.toPrecision(digits));
    const direction = side === 0 ? -1 : 1;
    if (!((nearest - end) * direction < 0)) return formatNumber(nearest, digits);
    return formatNumber(nearest + direction * 10 ** (Math.floor(Math.log10(Math.abs(end))) + 1 - digits), digits);
  });
}

function listOfShares(result: FaultTreeResult): string[] {
  const shares = result.uncertainty?.shares?.slice(0, SHARES_SHOWN) ?? [];
  const about = [result.measure, ...PLACES.flatMap((key) => result[key] ?? [])].join(", ");
  const lines = shares.map(({ parameter, share }) => `${`${Math.round(100 * share)}%`.padStart(4)}  ${parameter}`);
  return shares.length === 0 ? [] : [[`Shares of the variance: ${about}`, ...lines].join("\n  ")];
}

function listOfCuts({ measure, phase, sets, sequences, probabilities, count = 0 }: FaultTreeResult): string[] {
  const cuts = (sets ?? sequences ?? []).slice(0, CUTS_SHOWN);
  if (cuts.length === 0) return [];
  const lines = cuts.map((cut) =>
    cut.length === 0
      ? measure === "path-sets"
        ? "(cannot fail)"
        : "(failed from the start)"
      : cut.join(sets ? ", " : " -> "),
  );
  for (const [i, probability] of probabilities?.slice(0, CUTS_SHOWN).entries() ?? []) {
    lines[i] = `${formatNumber(probability).padEnd(10)} ${lines[i]}`;
  }
  if (count > cuts.length) lines.push(`and ${plural(count - cuts.length, "more", "more")}; see --json`);
  return [[MEASURE_TABLE[measure].title + (phase ? ` in ${phase}` : ""), ...lines].join("\n  ")];
}
