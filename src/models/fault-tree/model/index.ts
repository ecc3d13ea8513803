// What a tree is: its types, element kinds, values and rules.

export {
  collectsExpressions,
  elementsOfHeading,
  endAt,
  hasTimedPaths,
  isAllWell,
  linksOf,
  openHeadings,
  type Sheet,
  sequenceNamed,
  sheetsOf,
  sheetTitle,
} from "./event-tree-lookup.ts";
export { type EventTreePart, partId, partOfId, partRanges } from "./event-tree-parts.ts";
export { describeFormula, formulaCaption } from "./formula-text.ts";
export { houseEvent, houseState } from "./house.ts";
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
export { hasLaws, hasSequences, mapRisk, NO_RISK, NO_TOP } from "./risk.ts";
export { hasRepair, isKeptInService, isMaintained, isStaticTree, isTimeless } from "./traits.ts";
export type {
  About,
  Attribute,
  BasicEvent,
  Branch,
  Defaults,
  DraftElement,
  EventTree,
  FaultTree,
  Gate,
  Initiator,
  Instance,
  Instruction,
  Lifetime,
  Link,
  Notes,
  Operator,
  OperatorKind,
  Path,
  Proposition,
  RiskModel,
  Semantics,
  Sequence,
  Subsystem,
  TimeUnit,
  TreeDraft,
  Value,
} from "./tree.ts";
export {
  axisTitle,
  formatQuantity,
  formatRate,
  formatTime,
  hasRateUnit,
  parseRate,
  parseTime,
  spellRate,
  spellTime,
  TIME_UNITS,
  unitSymbol,
} from "./units.ts";
export { isTie, periodOf, pricesOf, type Tie, type TieKind, tiesOf } from "./upkeep.ts";
export { declare, defaultOf, leaveOpen } from "./values/defaults.ts";
export { bindParameters, evaluate, isParameterName, parametersOf, parseValue } from "./values/index.ts";
export { mapElementValues } from "./values/map-values.ts";
