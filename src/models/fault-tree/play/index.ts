// Stepping through one run of a tree.

export { describeStep, narrate } from "./narration.ts";
export { type ElementState, type PlayStep, playTree, stepsOfSequence } from "./play.ts";
export { loadPlayer, type RunState, type RunStep } from "./player.ts";
