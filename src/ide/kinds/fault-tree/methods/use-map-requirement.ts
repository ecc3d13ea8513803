import { type Comparison, MEASURE_TABLE, type Measure } from "../../../../models/fault-tree/query/index.ts";
import { requirementsOf, spellRequirement, TREE_VIEW } from "../../../../models/fault-tree/studies/index.ts";
import { useView } from "../../../document/use-document.ts";
import { useSession } from "../session.ts";
import { useFunctionMeasures } from "./state.ts";

interface MapRequirement {
  readonly measure: Measure;
  readonly comparison: Comparison;
  /** Absent while the map is to suggest one. */
  readonly threshold?: number;
  readonly isListed: boolean;
  /** The other requirements, of which the map says nothing. */
  readonly others: readonly string[];
  readonly setMeasure: (measure: Measure) => void;
  readonly setComparison: (comparison: Comparison) => void;
  readonly setThreshold: (threshold: number) => void;
}

/** The entry of the tree's list of requirements that the map shows and edits. */
export function useMapRequirement(): MapRequirement {
  const [wanted, setWanted] = useView(TREE_VIEW, "mapRequirement");
  const { requirements: texts, setRequirements: setTexts } = useSession();
  const measures = useFunctionMeasures().map(({ value }) => value);
  // A function of the parameters has no time in it.
  const isMappedInLongRun = (measure: Measure): boolean => MEASURE_TABLE[measure].time === "optional";
  const all = requirementsOf(texts);
  const mappable = all.filter(
    ({ measure, isLongRun = false }) => measures.includes(measure) && isLongRun === isMappedInLongRun(measure),
  );
  const measure = measures.find((known) => known === wanted.measure) ?? mappable.at(0)?.measure ?? measures[0];
  const onMeasure = mappable.filter((requirement) => requirement.measure === measure);
  const listed = onMeasure.find(({ comparison }) => comparison === wanted.comparison) ?? onMeasure.at(0);
  const comparison = listed?.comparison ?? wanted.comparison ?? (MEASURE_TABLE[measure].better === "more" ? ">" : "<");
  const require = (sign: Comparison, decimal: string): void => {
    const entry = { measure, comparison: sign, decimal, isLongRun: isMappedInLongRun(measure) };
    setTexts((listed ? all.with(all.indexOf(listed), { ...listed, ...entry }) : [...all, entry]).map(spellRequirement));
    setWanted({ measure, comparison: sign });
  };
  return {
    measure,
    comparison,
    threshold: listed?.threshold ?? wanted.threshold,
    isListed: listed !== undefined,
    others: all.filter((requirement) => requirement !== listed).map(spellRequirement),
    setMeasure: (chosen) => setWanted({ measure: chosen }),
    setComparison: (chosen) => {
      if (listed && !onMeasure.some((other) => other.comparison === chosen)) require(chosen, listed.decimal);
      else setWanted({ ...wanted, comparison: chosen });
    },
    setThreshold: (threshold) => require(comparison, String(threshold)),
  };
}
