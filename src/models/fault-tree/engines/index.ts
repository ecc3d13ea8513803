// The methods that answer a query.

export { analyzeTree } from "./analyze.ts";
export type { Aggregation } from "./compositional/aggregate.ts";
export {
  type AggregationStep,
  aggregationOf,
  type ModelPicture,
  pictureOfElement,
  pictureOfStep,
  stepsOf,
} from "./compositional/inspect.ts";
export { pictureOfChain } from "./compositional/whole-chain.ts";
export { likeliestOrder } from "./cuts/order.ts";
export { type NodeProbability, nodeProbabilities } from "./node-probabilities.ts";
export { makeParameter, type OpenableValue, openableValues, parameterNameFor } from "./parametric/gesture.ts";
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
} from "./parametric/live.ts";
export type { Verdict } from "./parametric/partition.ts";
export type { BoxQuery } from "./parametric/problem.ts";
export { findRegions, type RegionsAnswer, type RegionsResult } from "./parametric/regions.ts";
export { findOptimum, type OptimumAnswer } from "./parametric/synthesis.ts";
export { type Crew, simulateInParallel, workShift } from "./simulation/parallel.ts";
export type { Outcome } from "./solver.ts";
export type { ChainData } from "./state-space/chain.ts";
export { analyzeInParallel, type PartCrew } from "./state-space/parallel.ts";
export { type PartOrder, workOrder } from "./state-space/part-order.ts";
