// From the tree as written to the tree that is analysed.
export { loadScenario, NO_WHAT_IF, type Scenario, type WhatIf } from "./scenario.ts";
