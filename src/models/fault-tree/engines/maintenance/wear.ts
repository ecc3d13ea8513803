// Parts that are one Weibull or log-normal event, which nothing touches but fixed visits, and those in no time.
import { LimitError } from "../../../../core/runtime/errors.ts";
import type { MaintainedNode, Visit, Wear } from "../../semantics/maintenance/net.ts";
import { Schedule } from "../../semantics/maintenance/schedule.ts";
import { type Law, lawOf } from "../bdd/laws.ts";
import type { Course } from "./course.ts";

/** The most ages, summed over all instants, that are kept. */
const MAX_AGES = 200_000;
const NEGLIGIBLE = 1e-17;
const FOREVER = Number.POSITIVE_INFINITY;

/** Just after an instant. */
interface Stock {
  /** The probability of each age is its `weight` times that of living so long. */
  readonly ages: readonly { readonly age: number; readonly weight: number }[];
  /** That the event is down for good. */
  readonly lost: number;
  /** That it was renewed at this instant. */
  readonly renewed: number;
}

const NEW: Stock = { ages: [{ age: 0, weight: 1 }], lost: 0, renewed: 1 };

function ageLimit(): LimitError {
  return new LimitError("size", "age limit: an event that wears outlives too many inspections; try simulation");
}

/** Down, up, and the rate of going down, some time on. */
function outlook(law: Law, { ages, lost }: Stock, span: number): [down: number, up: number, intensity: number] {
  let [down, up, intensity] = [lost, 0, 0];
  for (const { age, weight } of ages) {
    const [before, after] = [law.at(age), law.at(age + span)];
    down += weight * (after[0] < 0.5 ? after[0] - before[0] : before[1] - after[1]);
    up += weight * after[1];
    if (age + span > 0 && span < FOREVER) intensity += weight * (law.density?.(age + span) ?? 0);
  }
  return [down, up, intensity];
}

/** If `isAbsorbing`, the event stays down, so only renewals count. */
export function wearCourse(node: MaintainedNode, all: readonly Visit[], isAbsorbing: boolean): Course {
  const law = lawOf({ role: "event", name: "", lifetime: node.wear as Wear });
  const schedule = new Schedule(all);
  const { count = FOREVER, length = FOREVER } = schedule.cycle ?? {};
  const repeats = !isAbsorbing && count < FOREVER && all.some(({ renews }) => renews);
  const stocks = [NEW];
  let kept = 0;

  function stockAt(wanted: number): Stock {
    const instant = repeats && wanted > 2 * count ? count + 1 + ((wanted - 1) % count) : wanted;
    for (let next = stocks.length; next <= instant; next++) {
      const [last, span] = [stocks[next - 1], schedule.timeOf(next) - schedule.timeOf(next - 1)];
      const [down, up] = outlook(law, last, span);
      const older = last.ages.map(({ age, weight }) => ({ age: age + span, weight }));
      const renews = schedule.dueAt(next).some((visit) => all[visit].renews);
      if (isAbsorbing) stocks.push({ ages: renews ? [{ age: 0, weight: up }] : older, lost: down, renewed: 0 });
      else if (renews) stocks.push(NEW);
      else {
        const alive = older.filter(({ age, weight }) => weight * law.at(age)[1] > NEGLIGIBLE * down);
        stocks.push({ ages: [...alive, { age: 0, weight: down }], lost: 0, renewed: down });
      }
      kept += stocks[next].ages.length;
      if (kept > MAX_AGES) throw ageLimit();
    }
    return stocks[instant];
  }

  /** Under one inspection, a renewal is equally likely at each, so the ages are as likely as living to them. */
  function stationary(): Stock {
    const lives = [1];
    while (lives[lives.length - 1] > NEGLIGIBLE) {
      if (count > 1 || lives.length > MAX_AGES / 10) throw ageLimit();
      lives.push(law.at(lives.length * length)[1]);
    }
    const weight = 1 / lives.reduce((sum, share) => sum + share);
    return { ages: lives.map((_, turn) => ({ age: turn * length, weight })), lost: 0, renewed: weight };
  }

  function courseOf(at: (instant: number) => Stock, settledFrom: number, lead: number): Course {
    return {
      patterns: [0, 1],
      changes: [[0, 1]],
      schedule,
      rate: Math.exp(8 - (law.logSpan?.[1] ?? 0)),
      settledFrom,
      after(instant) {
        const stock = at(instant);
        return (offset) => {
          const [down, up, intensity] = outlook(law, stock, offset + (instant === 0 ? lead : 0));
          return Float64Array.of(0, 0, up, down, intensity);
        };
      },
      jumpAt: (instant) => [node.cost * at(instant).renewed, 0, 0],
      inTheLongRun: () => eternal(),
    };
  }

  function eternal(): Course {
    if (schedule.isEmpty || isAbsorbing) return courseOf(() => ({ ages: [], lost: 1, renewed: 0 }), 0, 0);
    const steady = repeats ? undefined : stationary();
    return courseOf((instant) => steady ?? stockAt(count + instant), 0, length - schedule.timeOf(count));
  }
  return courseOf(stockAt, repeats ? length : FOREVER, 0);
}
