export { bindParameters, type Constants, readConstants } from "./values/bind.ts";
export { type Bindings, evaluate, evaluateExactly, isConstant, parametersOf } from "./values/evaluate.ts";
export { mapValues, valuesOf } from "./values/map-values.ts";
export { isParameterName, parseValue } from "./values/parse-value.ts";
