// What a tree is: its types, element kinds, values and rules.

export { elementRule, elementTitle } from "./describe.ts";
export { isStaticTree, isTimeless } from "./traits.ts";
export type {
  Attribute,
  BasicEvent,
  Defaults,
  DraftElement,
  FaultTree,
  Gate,
  Lifetime,
  Link,
  Notes,
  Semantics,
  TreeDraft,
  Value,
} from "./tree.ts";
export { declare, defaultOf, leaveOpen } from "./values/defaults.ts";
export { bindParameters, evaluate, isParameterName, parametersOf, parseValue } from "./values/index.ts";
export { mapElementValues } from "./values/map-values.ts";
