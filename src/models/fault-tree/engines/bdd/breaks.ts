import { formatCount } from "../../../../core/format.ts";
import { limitReached } from "../../../../core/runtime/errors.ts";
import { evaluateFormula } from "../../model/formula.ts";
import { schedulePlaces } from "../../model/periodic-test.ts";
import { mentionsTime } from "../../model/traits.ts";
import type { FaultTree, ProbabilityFormula } from "../../model/tree.ts";
import { MOST_TESTS } from "./test-cycle.ts";

/** From 0 to `end`, in order, with each time at which a formula jumps or bends: tests, delays and comparisons. */
export function breaksUpTo({ elements }: FaultTree<number>, end: number): number[] {
  const breaks = new Set([0, end]);
  const schedules = new Set<string>();
  const add = (time: number): void => void (time > 0 && time < end && breaks.add(time));
  function visit(formula: ProbabilityFormula<number>): void {
    if (formula.kind !== "call") return;
    const { operator, operands } = formula;
    for (const operand of operands) visit(operand);
    if (!operands.some(({ kind }) => kind === "time")) return;
    const known = operands.map((operand) => (mentionsTime(operand) ? Number.NaN : evaluateFormula(operand, 0)));
    if (operator === "Weibull") add(known[2]);
    else if (/^(lt|gt|leq|geq|min|max)$/.test(operator)) known.forEach(add);
    if (operator !== "periodic-test") return;
    const places = schedulePlaces(operands.length);
    const [period, first, duration] = [
      known[places.period],
      known[places.firstTest],
      known[places.duration ?? -1] ?? 0,
    ];
    const key = `${period} ${first} ${duration}`;
    if (!(period > 0) || schedules.has(key)) return;
    schedules.add(key);
    if (breaks.size + (end - first) / period > MOST_TESTS) {
      const cause = `size limit: the mission has more than ${formatCount(MOST_TESTS)} periodic tests`;
      throw limitReached("size", cause, {
        flags: "ask for unavailability without --time, which is the long-run average",
      });
    }
    for (let count = 0; first + count * period < end; count++) {
      add(first + count * period);
      add(first + count * period + duration);
    }
  }
  for (const event of elements)
    if (event.role === "event" && event.lifetime.kind === "formula") visit(event.lifetime.formula);
  return [...breaks].sort((a, b) => a - b);
}
