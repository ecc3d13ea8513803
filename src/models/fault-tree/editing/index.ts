// Gestures: each turns one draft into the next, and that into text edits.

export { type AppliedGesture, applyGesture, type TreeGesture } from "./apply-gesture.ts";
export { copySubtrees, duplicate, move, paste, type Use } from "./copying.ts";
export {
  type ElementKind,
  findElement,
  inputsOf,
  isLinkKind,
  kindOf,
  listNames,
  requireElement,
  usersOf,
} from "./elements.ts";
export {
  addElement,
  changeKind,
  connect,
  disconnect,
  editElement,
  moveInput,
  placeAt,
  rename,
  setTop,
  type TreeChange,
  updateElement,
  wrap,
} from "./gestures.ts";
export {
  makeParameter,
  type OpenableValue,
  openableValues,
  parameterNameFor,
  setParameters,
} from "./make-parameter.ts";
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
  setSubsystemDefault,
  subsystemsOf,
} from "./subsystems.ts";
