import { formatNumber } from "../../../../core/format.ts";
import type { TreeViewState } from "../../../../models/fault-tree/studies/index.ts";
import type { Option } from "../../../controls/buttons.tsx";
import { useSession } from "../session.ts";

type MainMeasure = TreeViewState["sweep"]["measure"];

/** The measures that suit this tree, and the wanted one if it is among them. */
export function useMainMeasures(wanted: MainMeasure): { options: Option<MainMeasure>[]; chosen: Option<MainMeasure> } {
  const { traits, time } = useSession();
  const at = formatNumber(time, 6);
  const options: Option<MainMeasure>[] = traits.isTimeless
    ? [{ value: "unreliability", label: "Probability of failure" }]
    : [
        { value: "unreliability", label: `Unreliability at ${at}` },
        { value: "mttf", label: "MTTF" },
      ];
  if (traits.hasRepair) options.push({ value: "unavailability", label: `Unavailability at ${at}` });
  return { options, chosen: options.find(({ value }) => value === wanted) ?? options[0] };
}
