// Stepping through one run of a tree.

export type { PlayMove, PlayStep } from "./game.ts";
export { describeStep, narrate } from "./narration.ts";
export { playTree, randomRun, stepsOfSequence } from "./play.ts";
export { remainingMttf } from "./remaining-mttf.ts";
export {
  type Condition,
  playWithClock,
  type Span,
  type TimedPlay,
  type TimedQuestion,
  type TimedStep,
} from "./timed.ts";
export type { ElementState, PlayState } from "./view.ts";
