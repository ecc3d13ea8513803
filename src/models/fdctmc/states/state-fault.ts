import { InputError } from "../../../core/runtime/errors.ts";
import type { Range } from "../../../core/source/range.ts";
import { formatState, type Model, nodeIds } from "../model.ts";

/** An error that shows only in a reachable state. `cure` says how to mend it. */
export function stateFault(
  model: Model,
  values: ArrayLike<number>,
  cause: string,
  range?: Range,
  cure?: string,
): InputError {
  const message = `${cause}, in state ${formatState(model, values)}${cure ? `; ${cure}` : ""}`;
  return new InputError([{ severity: "error", message, range, elements: nodeIds(model, values) }]);
}
