import { type LimitError, limitReached } from "../runtime/errors.ts";
import { GIVE_VALUES } from "../source/problem.ts";

/** A rational function has outgrown a limit. Its size falls steeply with the number of open parameters. */
export function functionLimit(cause: string): LimitError {
  const advice = { flags: "give more parameters a --const", plain: "leave fewer parameters open" };
  return limitReached("size", `function limit: ${cause}`, advice, GIVE_VALUES);
}
