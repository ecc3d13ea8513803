// What asks the engines many times.

export { curveTimesFor, envelopeOf, hasRestoringFormulas } from "./curve.ts";
export { type CutQuestion, type CutSurvey, surveyCuts } from "./cut-survey.ts";
export { compareRevisions, type DiffQuery, type Revision, readRevision, type TreeDiff } from "./diff.ts";
export {
  type ColumnId,
  cellOf,
  columnsOf,
  type EventColumn,
  eventColumn,
  hasCell,
  isValueColumn,
  plainCellOf,
  readValue,
  withCell,
} from "./event-columns.ts";
export { type ValueKey, valuesOfEvent, withLifetimeKind, withValues } from "./event-values.ts";
export {
  type IntervalPoint,
  type IntervalQuestion,
  type IntervalStudy,
  type Sawtooth,
  sawtoothOf,
  studyInterval,
} from "./maintenance.ts";
export {
  COST_PARTS,
  costChart,
  type HeadlineFigure,
  headlineFigures,
  type IntervalKnob,
  intervalKnobs,
  measureChart,
  presentSil,
  sawtoothCaption,
  sawtoothChart,
  sawtoothSeries,
  silRequirement,
  usualRange,
  usualYardstick,
} from "./maintenance-figures.ts";
export {
  type AggregationStep,
  aggregatePicture,
  aggregationSteps,
  chainAsPrism,
  chainPicture,
  DRAWN_STATES,
  elementPicture,
  type ModelPicture,
  type StepPictures,
} from "./markov-models.ts";
export { type Disagreement, otherSemantics } from "./other-semantics.ts";
export {
  estimatedSensitivities,
  exactSensitivities,
  formulaOf,
  type NamedFormula,
  type RegionMap,
  regionMap,
  type Sensitivity,
  type TypesetFormula,
  typeset,
} from "./parameters.ts";
export { type CellChange, type Pasted, pasteRows } from "./paste-rows.ts";
export { type ChangeRow, type Review, reviewAgainst } from "./review.ts";
export {
  frequencyUnit,
  histogramOf,
  holdingShare,
  isSameEntry,
  mainOutcomes,
  outcomeLabel,
  rangeText,
  sequenceFigures,
  shareText,
} from "./risk.ts";
export { BAND_SAMPLES, SAMPLES, sequenceMeasures } from "./risk-queries.ts";
export {
  aboutRequiring,
  applicableWhatIf,
  firstMissionTime,
  joinedRequirements,
  parameterValues,
  requirementsOf,
  spellRequirement,
} from "./settings.ts";
export { type Meaning, readSheet, type Sheet, type SheetTarget } from "./sheet.ts";
export { type Knob, knobsOf, objectionTo, sweepEnds, sweepValues, withEventValue } from "./sweep.ts";
export { type Verdict, verdictOf } from "./verdict.ts";
export { MOST_RUNS, RUN_STEP, TREE_VIEW, type TreeViewState, type Yardstick } from "./view-state.ts";
