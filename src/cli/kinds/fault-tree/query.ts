import type { FaultTree } from "../../../models/fault-tree/model/index.ts";
import { checkedMeasure, ENGINES, type FaultTreeQuery, parseTimes } from "../../../models/fault-tree/query/index.ts";
import type { Flags } from "../../flags.ts";

/** They may have units, so they are read once the tree is. */
export function timesFromFlags(flags: Flags, { about }: FaultTree): number[] {
  return parseTimes(flags.texts("time"), about?.unit);
}

/** All but the times. */
export function queryFromFlags(flags: Flags): FaultTreeQuery {
  const names = (flag: string): string[] => flags.texts(flag).map((name) => name.normalize("NFC"));
  const disabled = Object.fromEntries(flags.texts("disable").map((name) => [name, false]));
  return {
    measures: flags.texts("measure").map(checkedMeasure),
    elements: names("element"),
    event: flags.text("event"),
    given: flags.text("given"),
    requirements: flags.texts("require"),
    constants: flags.assignments("const"),
    open: names("open"),
    derivatives: names("derivative"),
    semantics: flags.choice("semantics", ["storm", "coral"]),
    engine: flags.choice("engine", ENGINES),
    reductions: flags.has("no-reduction") ? false : disabled,
    precision: flags.number("precision"),
    downtimeCost: flags.number("downtime-cost"),
    failureCost: flags.number("failure-cost"),
    runs: flags.number("runs"),
    seed: flags.number("seed"),
    maxOrder: flags.number("max-order"),
    minProbability: flags.number("min-probability"),
    likeliest: flags.number("likeliest"),
    sequence: flags.text("sequence")?.normalize("NFC"),
    initiator: flags.text("initiator")?.normalize("NFC"),
    phases: flags.has("no-phases") ? false : undefined,
    uncertainty: flags.number("uncertainty"),
    varianceShares: flags.has("variance-shares"),
    keepSamples: flags.has("keep-samples"),
  };
}
