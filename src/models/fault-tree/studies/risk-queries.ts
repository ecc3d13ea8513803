// What the IDE and the report ask of a risk model.
import type { RiskModel } from "../model/tree.ts";
import type { Measure } from "../query/measures.ts";

export const SAMPLES = 2000;
/** A band needs many times, and less precision at each. */
export const BAND_SAMPLES = 400;

/** Consequences are sums of frequencies, so each initiator must have one. */
export function sequenceMeasures({ initiators }: RiskModel): Measure[] {
  const hasFrequencies = initiators.every(({ eventTree, frequency }) => eventTree === undefined || frequency);
  return hasFrequencies ? ["sequences", "consequences"] : ["sequences"];
}
