export { bindParameters, type Constants, readConstants } from "./bind.ts";
export { declare, defaultOf, leaveOpen } from "./defaults.ts";
export { type Bindings, evaluate, evaluateExactly, isConstant, parametersOf } from "./evaluate.ts";
export { mapValues, valuesOf } from "./map-values.ts";
export { isParameterName, parseValue } from "./parse-value.ts";
