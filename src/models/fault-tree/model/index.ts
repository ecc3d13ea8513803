// What a tree is: its types, element kinds, values and rules.

export { EVENT_KEYS, LIFETIMES } from "./keys.ts";
export {
  ALL_GATES,
  elementRule,
  elementTitle,
  isConnective,
  isLinkKind,
  KINDS,
  LINK_KINDS,
  OPERATOR_KINDS,
  quorumOf,
} from "./kinds.ts";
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
  Operator,
  OperatorKind,
  Semantics,
  TreeDraft,
  Value,
} from "./tree.ts";
export { declare, defaultOf, leaveOpen } from "./values/defaults.ts";
export { bindParameters, evaluate, isParameterName, parametersOf, parseValue } from "./values/index.ts";
export { mapElementValues } from "./values/map-values.ts";
