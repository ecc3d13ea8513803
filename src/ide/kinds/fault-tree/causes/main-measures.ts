import {
  HEADLINE_MEASURES,
  MEASURE_TABLE,
  MEASURES,
  type Measure,
  measureLabel,
} from "../../../../models/fault-tree/query/index.ts";
import type { Option } from "../../../controls/buttons.tsx";
import { useSession } from "../session.ts";

/** The measures that suit this tree, and the wanted one if it is among them. */
export function useMainMeasures(wanted: Measure | undefined): { options: Option<Measure>[]; chosen: Option<Measure> } {
  const { traits, time, unit, topMeasure } = useSession();
  const main: Measure[] =
    traits.isTimeless || topMeasure === "unavailability" ? [topMeasure] : ["unreliability", "mttf"];
  const ofRepair = traits.hasRepair
    ? MEASURES.filter((measure) => MEASURE_TABLE[measure].suits === "repair" && !MEASURE_TABLE[measure].isPerEvent)
    : [];
  const all = traits.isKeptInService ? [...HEADLINE_MEASURES, ...ofRepair, ...main] : [...main, ...ofRepair];
  const options = [...new Set(all)].map((value) => ({
    value,
    label: measureLabel(value, { time, unit, isTimeless: traits.isTimeless }),
  }));
  return { options, chosen: options.find(({ value }) => value === wanted) ?? options[0] };
}
