// Gestures: each turns one draft into the next, and that into text edits.

export { applyGesture, type TreeGesture } from "./apply-gesture.ts";
export { type ElementKind, findElement, inputsOf, kindOf, usersOf } from "./elements.ts";
export * as gestures from "./gestures.ts";
export {
  addElement,
  changeKind,
  connect,
  copySubtrees,
  disconnect,
  editElement,
  moveInput,
  paste,
  placeAt,
  remove,
  rename,
  updateElement,
  wrap,
} from "./gestures.ts";
export { makeParameter, type OpenableValue, openableValues, parameterNameFor } from "./make-parameter.ts";
export { refusalOf } from "./refusal.ts";
