import { InputError } from "../../../core/runtime/errors.ts";
import type { TreeDraft, Value } from "../model/tree.ts";
import { tiesOf } from "../model/upkeep.ts";
import { evaluate } from "../model/values/index.ts";
import type { TreeChange } from "./gestures.ts";
import { setFoundBy, setPeriod } from "./maintenance.ts";

/** How often an event is tested. One under no test gets its own; without a period, its faults are found at once. */
export function setTestInterval(draft: TreeDraft, name: string, period: Value | undefined): TreeChange {
  const tests = tiesOf(draft, name, "insp");
  if (!period) return tests.length > 0 ? setFoundBy(draft, name, "at once") : { draft };
  if ((evaluate(period) ?? 1) <= 0) throw new InputError("an interval is above 0");
  if (tests.length > 1) throw new InputError(`"${name}" is under several tests; select the one to change`);
  const tested = tests.length > 0 ? draft : setFoundBy(draft, name, {}).draft;
  const [test] = tiesOf(tested, name, "insp");
  const changed = setPeriod(tested, test.name, period);
  const shared = test.inputs.length > 1 ? [`changed the interval of ${test.name}, for all its members`] : [];
  return { draft: changed.draft, notes: [...shared, ...(changed.notes ?? [])] };
}
