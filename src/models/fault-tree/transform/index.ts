// From the tree as written to the tree that is analysed.

export { convertTree } from "./convert.ts";
export { type PreparedTree, prepareTree, withWarnings } from "./prepare.ts";
export {
  changedConstants,
  counterpart,
  type LoadedScenario,
  loadAssuming,
  loadScenario,
  type Scenario,
} from "./scenario.ts";
export { spellOut } from "./subsystems.ts";
export { NO_WHAT_IF, type WhatIf } from "./what-if.ts";
