// What a tree is: its types, element kinds, values and rules.

export { elementRule, elementTitle } from "./describe.ts";
export { isStaticTree, isTimeless } from "./traits.ts";
export type { BasicEvent, DraftElement, FaultTree, Gate, Lifetime, Link, Semantics, TreeDraft, Value } from "./tree.ts";
export { bindParameters, evaluate, isParameterName, parametersOf, parseValue } from "./values/index.ts";
export { mapElementValues } from "./values/map-values.ts";
