import type { ReactNode } from "react";
import { writeDelays } from "../../../../models/fdctmc/editing/delays.ts";
import type { ModelEvent } from "../../../../models/fdctmc/model.ts";
import { DEFAULT_LOWEST_DELAY } from "../../../../models/fdctmc/query.ts";
import { Checkbox, Slider } from "../../../controls/fields.tsx";
import { Section } from "../../../controls/results.tsx";
import { useSession } from "../session.ts";
import { CostPlot } from "./cost-plot.tsx";
import { DelayField } from "./delay-field.tsx";
import { Goal } from "./goal.tsx";
import { type LiveStudy, useTuning } from "./use-study.ts";

const MAX_LISTED = 40;

function TimeoutSection({ event: { name, value }, study }: { event: ModelEvent; study: LiveStudy }): ReactNode {
  const { edit } = useSession();
  const [tuningOf, setTuning] = useTuning();
  const tuning = tuningOf(name);
  const { whole, cost } = study;
  const best = tuning.isFixed ? undefined : whole.value?.best;
  const curve = best && whole.value?.curves.find(({ event }) => event === name);
  const setDelay = (delay = 1): boolean =>
    edit(({ text, model }) => writeDelays(text, model, new Map([[name, delay]])), { group: `delay ${name}` });
  const finite = (bound?: number): number | undefined => (bound === Infinity ? undefined : bound);
  const tune = (
    <Checkbox
      label="Tune"
      hint={`Search for the best delay of ${name}`}
      value={!tuning.isFixed}
      onChange={(isTuned) => setTuning({ ...tuning, isFixed: !isTuned })}
    />
  );
  return (
    <Section title={`◷ ${name}`} actions={tune}>
      {best && curve && (
        <>
          <CostPlot
            curve={curve}
            best={[best.timeouts[name], best.cost]}
            now={value === undefined || cost.value === undefined ? undefined : [value, cost.value]}
            isStale={whole.isStale}
            onPick={setDelay}
          />
          <Slider
            label={`Move the delay of ${name}`}
            hidesLabel
            log
            min={curve.low}
            max={curve.high}
            value={Math.min(value ?? 1, curve.high)}
            onChange={setDelay}
          />
        </>
      )}
      {best?.unused.includes(name) && <p className="hint">Its clock is never set before the target.</p>}
      {best?.timeouts[name] === Infinity && (
        <p className="hint">It is best if it never fires: in the text, ∞ is 1/0.</p>
      )}
      <div className="delay-fields">
        <DelayField label="Delay" value={value} onChange={setDelay} />
        {!tuning.isFixed && (
          <>
            <DelayField
              label="From"
              value={tuning.low}
              placeholder={String(DEFAULT_LOWEST_DELAY)}
              onChange={(low) => setTuning({ ...tuning, low: finite(low) })}
            />
            <DelayField
              label="To"
              value={tuning.high}
              placeholder="∞"
              onChange={(high) => setTuning({ ...tuning, high: finite(high) })}
            />
          </>
        )}
      </div>
    </Section>
  );
}

export function TimeoutsPanel({ study }: { study: LiveStudy }): ReactNode {
  const { drawing } = useSession();
  const events = drawing?.model.events.filter(({ isFixed }) => isFixed) ?? [];
  return (
    <>
      {events.slice(0, MAX_LISTED).map((event) => (
        <TimeoutSection key={event.name} event={event} study={study} />
      ))}
      {events.length === 0 && (
        <Section title="No timeouts yet">
          <p className="hint">Choose “Timeout” above the canvas, then drag an arrow from one state to another.</p>
        </Section>
      )}
      {events.length > MAX_LISTED && <p className="empty">The other timeouts are on the arrows, and under Rounds.</p>}
      <Goal />
    </>
  );
}
