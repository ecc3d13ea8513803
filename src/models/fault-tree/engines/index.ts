// The methods that answer a query. What asks them many times, or looks inside them, is in studies/.

export { analyzeTree } from "./analyze.ts";
export { likeliestOrder } from "./cuts/likeliest-order.ts";
export { type NodeProbability, nodeProbabilities } from "./node-probabilities.ts";
export { findOptimum } from "./optimum.ts";
export { analyzeInParallel, type PartExecutor } from "./parallel-parts.ts";
export { runSamples, type SampleExecutor, sampleInParallel } from "./parallel-sampling.ts";
export { type BatchExecutor, isAllSimulation, runBatches, simulateInParallel } from "./parallel-simulation.ts";
export type { Verdict } from "./parametric/partition.ts";
export type { BoxQuery } from "./parametric/problem.ts";
export { findRegions, type RegionsAnswer, type RegionsResult } from "./parametric/regions.ts";
export type { OptimumAnswer } from "./parametric/synthesis.ts";
export type { Outcome } from "./solver.ts";
export type { ChainData } from "./state-space/parts/part-chain.ts";
export { type PartJob, runPartJob } from "./state-space/parts/part-job.ts";
