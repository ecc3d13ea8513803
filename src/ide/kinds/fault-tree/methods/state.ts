import {
  findElement,
  makeParameter,
  type OpenableValue,
  parameterNameFor,
} from "../../../../models/fault-tree/editing/index.ts";
import type { DraftElement } from "../../../../models/fault-tree/model/index.ts";
import type { Measure } from "../../../../models/fault-tree/query/index.ts";
import { MEASURE_TABLE, measureLabel, systemMeasures } from "../../../../models/fault-tree/query/index.ts";
import { TREE_VIEW, type TreeViewState } from "../../../../models/fault-tree/studies/index.ts";
import type { Option } from "../../../controls/buttons.tsx";
import { useSelection, useView } from "../../../document/use-document.ts";
import { useChosenTab } from "../../../workbench/workbench.tsx";
import { elementOfId } from "../canvas/selection.ts";
import { useSession } from "../session.ts";

export const MARKOV_VIEW = "markov";
export const REGIONS_VIEW = "regions";
export const PARAMETERS_PANEL = "parameters";

export type Bounds = readonly [low: number, high: number];

/** It suits a rate and a probability alike. */
const FIRST_RANGE: Bounds = [0.01, 1];

export type ShownModel = TreeViewState["markovModel"];

export function useShownModel(): [ShownModel, (model: ShownModel) => void] {
  return useView(TREE_VIEW, "markovModel");
}

export function useSelectedElement(): DraftElement | undefined {
  const name = useSelection()[0].map(elementOfId).at(-1);
  const { draft } = useSession();
  return name === undefined ? undefined : findElement(draft, name);
}

/** The range of each parameter's slider and axis. It always holds the parameter's value. */
export function useRanges(): [rangeOf: (name: string) => Bounds, setRange: (name: string, bounds: Bounds) => void] {
  const { constants } = useSession();
  const [stored, setStored] = useView(TREE_VIEW, "ranges");
  const rangeOf = (name: string): Bounds => {
    const found = stored.find(([other, low, high]) => other === name && low < high);
    const [low, high] = found ? [found[1], found[2]] : FIRST_RANGE;
    return [Math.min(low, constants[name]), Math.max(high, constants[name])];
  };
  return [rangeOf, (name, bounds) => setStored([...stored.filter(([other]) => other !== name), [name, ...bounds]])];
}

/** Turns a number into a parameter that has that number as its value, and shows its slider. */
export function useMakeParameter(): (element: string, openable: OpenableValue) => void {
  const { draft, change, constants, setConstants } = useSession();
  const [, setRange] = useRanges();
  const [, setPanel] = useChosenTab("panel");
  return (element, { role, number }) => {
    const parameter = parameterNameFor(draft, element, role);
    if (!change((current) => makeParameter(current, element, role, parameter))) return;
    const [low, high] = [number / 10, number * 4].map((end) => Number(end.toPrecision(2)));
    const isShare = role === "probability" || role === "dormancy";
    setConstants({ ...constants, [parameter]: number });
    setRange(parameter, number === 0 ? [0, 1] : [low, isShare ? Math.min(1, high) : high]);
    setPanel(PARAMETERS_PANEL);
  };
}

/** The measures that have a rational function in this tree. The first is the usual one. */
export function useFunctionMeasures(): Option<Measure>[] {
  const { traits, semantics } = useSession();
  const others = systemMeasures(traits.hasRepair).filter(
    (measure) =>
      measure !== "mttf" &&
      MEASURE_TABLE[measure].time !== "needed" &&
      (semantics === "storm" || measure !== "expected-faults"),
  );
  const measures: Measure[] = traits.isTimeless ? ["unreliability"] : ["mttf", ...others];
  return measures.map((value) => ({ value, label: measureLabel(value, { isTimeless: traits.isTimeless }) }));
}
