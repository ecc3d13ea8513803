// Gestures: each turns one draft into the next, and that into text edits.

export { type AppliedGesture, applyGesture, draftWithCopies, type TreeGesture } from "./apply-gesture.ts";
export { copySubtrees, duplicate, move, paste, type Use } from "./copying.ts";
export {
  type ElementKind,
  findElement,
  inputsOf,
  isEventKind,
  isLinkKind,
  kindOf,
  listNames,
  requireElement,
  usersOf,
} from "./elements.ts";
export { editEvent } from "./equal-events.ts";
export { setErrorFactor, setFrequencyFactor, spreadOf, uncertainValues } from "./error-factor.ts";
export {
  addEventTree,
  addHeading,
  editInitiator,
  editSequence,
  forkAt,
  removePart,
  renamePart,
  setHeadingElement,
} from "./event-trees.ts";
export {
  addElement,
  changeKind,
  connect,
  disconnect,
  editElement,
  moveInput,
  placeAt,
  placeBeside,
  rename,
  setTop,
  type TreeChange,
  updateElement,
  wrap,
} from "./gestures.ts";
export { joinTie, reciprocal, setFoundBy, setPeriod, setPrice, setRepaired } from "./maintenance.ts";
export {
  makeParameter,
  type OpenableValue,
  openableValues,
  parameterNameFor,
  setParameters,
} from "./make-parameter.ts";
export { setAbout, setAttribute, setDescription } from "./notes.ts";
export { refusalOf } from "./refusal.ts";
export { remove } from "./removal.ts";
export {
  detach,
  type InstanceInfo,
  instanceAt,
  instancesOf,
  makeSubsystem,
  placeInstance,
  renameSubsystem,
  setArgument,
  subsystemsOf,
  topmostOf,
} from "./subsystems.ts";
export { setTestInterval } from "./test-interval.ts";
