import {
  findElement,
  makeParameter,
  type OpenableValue,
  parameterNameFor,
} from "../../../../models/fault-tree/editing/index.ts";
import type { DraftElement } from "../../../../models/fault-tree/model/index.ts";
import { defaultOf, type TreeDraft } from "../../../../models/fault-tree/model/index.ts";
import type { Measure } from "../../../../models/fault-tree/query/index.ts";
import { MEASURE_TABLE, measureLabel, systemMeasures } from "../../../../models/fault-tree/query/index.ts";
import { sweepEnds, TREE_VIEW, type TreeViewState } from "../../../../models/fault-tree/studies/index.ts";
import type { Scenario } from "../../../../models/fault-tree/transform/index.ts";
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

/** From a tenth of a value to four times it, as far as the tree allows. */
function rangeAround(draft: TreeDraft, constants: Scenario["constants"], name: string): Bounds {
  const value = constants[name];
  const [low, high] = value === 0 ? [0, 1] : [value / 10, value * 4].map((end) => Number(end.toPrecision(2)));
  const [from, to] = sweepEnds(draft, constants, { name, key: "parameter", value }, [low, high]).toSorted(
    (a, b) => a - b,
  );
  return from < to ? [from, to] : FIRST_RANGE;
}

/** The range of each parameter's slider and axis. */
export function useRanges(): [rangeOf: (name: string) => Bounds, setRange: (name: string, bounds: Bounds) => void] {
  const { draft, savedConstants } = useSession();
  const [stored, setStored] = useView(TREE_VIEW, "ranges");
  const rangeOf = (name: string): Bounds => {
    const found = stored.find(([other, low, high]) => other === name && low < high);
    if (found) return [found[1], found[2]];
    if (defaultOf(draft, name)) return rangeAround(draft, savedConstants, name);
    return [Math.min(FIRST_RANGE[0], savedConstants[name]), Math.max(FIRST_RANGE[1], savedConstants[name])];
  };
  const setRange = (name: string, bounds: Bounds): void =>
    setStored((present) => [...present.filter(([other]) => other !== name), [name, ...bounds]]);
  return [rangeOf, setRange];
}

/** Turns a number into a parameter that has that number as its value, and shows its slider. */
export function useMakeParameter(): (element: string, openable: OpenableValue) => void {
  const { change } = useSession();
  const [, setPanel] = useChosenTab("panel");
  return (element, { role }) => {
    const isDone = change((draft) => makeParameter(draft, element, role, parameterNameFor(draft, element, role)));
    if (isDone) setPanel(PARAMETERS_PANEL);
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
