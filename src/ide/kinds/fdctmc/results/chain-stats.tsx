import type { ReactNode } from "react";
import { formatNumber } from "../../../../core/format.ts";
import { accuracyOf, DIGITS, formatChance, formatResult } from "../../../../models/fdctmc/drawing/figures.ts";
import type { Dependability } from "../../../../models/fdctmc/properties/dependability.ts";
import { Stat, useAnnouncement } from "../../../controls/results.tsx";
import type { Work } from "../../../tasks/use-task.ts";
import type { LiveProperty } from "../live/use-properties.ts";
import { useSession } from "../session.ts";

/** Without `work`, no state is down yet. */
export function DependabilityStats({ work }: { work?: Work<Dependability> }): ReactNode {
  const isDiscrete = useSession().drawing?.model.isDiscrete;
  const found = work?.error ? undefined : work?.output;
  const isStale = work?.isStale && !work.error;
  const [availability, mttf] = found ? [formatChance(found.availability), formatNumber(found.mttf, DIGITS)] : [];
  useAnnouncement(found && !isStale ? `Availability: ${availability}. MTTF: ${mttf}.` : undefined);
  const worst = found && found.starts > 1 && "from the worst start";
  const usual = found?.mttf === Infinity ? "it may never go down" : `${isDiscrete ? "steps " : ""}until first down`;
  return (
    <div className="stats">
      <Stat
        label="Availability"
        hint="The share of time, in the long run, outside the down states."
        value={availability}
        note={
          found &&
          (worst ||
            (found.availability === 0
              ? "it ends down for good"
              : `down ${formatNumber(found.unavailability, 3)} of the time`))
        }
        isStale={isStale}
      />
      <Stat
        label="MTTF"
        hint="The mean time to failure: until a down state is first entered."
        value={mttf}
        note={found && (worst || usual)}
        isStale={isStale}
      />
    </div>
  );
}

/** For a model that is about nothing else: its first properties. */
export function PropertyStats({ properties }: { properties: readonly LiveProperty[] }): ReactNode {
  const stats = properties.slice(0, 2).map(({ title, text, outcome, isStale }) => {
    const result = outcome?.result;
    return {
      label: title,
      hint: text,
      value: result && formatResult(result),
      note: result && accuracyOf(result),
      isStale,
    };
  });
  const isDone = stats.every(({ value, isStale }) => value && !isStale);
  useAnnouncement(isDone ? stats.map(({ label, value }) => `${label}: ${value}.`).join(" ") : undefined);
  return (
    <div className="stats property-stats">
      {stats.map((stat, index) => (
        // biome-ignore lint/suspicious/noArrayIndexKey: by place, as a property need not have a name
        <Stat key={index} {...stat} />
      ))}
    </div>
  );
}
