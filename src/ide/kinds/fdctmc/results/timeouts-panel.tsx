import type { ReactNode } from "react";
import { roundDelay, setDelays } from "../../../../models/fdctmc/editing/delays.ts";
import type { ModelEvent } from "../../../../models/fdctmc/model.ts";
import { DEFAULT_LOWEST_DELAY } from "../../../../models/fdctmc/query.ts";
import { Checkbox, Slider } from "../../../controls/fields.tsx";
import { Section } from "../../../controls/results.tsx";
import type { EditOptions } from "../../../document/model-document.ts";
import { refuse } from "../../../services/drafts.ts";
import { useSession } from "../session.ts";
import { CostPlot } from "./cost-plot.tsx";
import { DelayField } from "./delay-field.tsx";
import { Goal } from "./goal.tsx";
import { type LiveStudy, useTuning } from "./use-study.ts";

const MAX_LISTED = 40;

function TimeoutSection({ event: { name, value }, study }: { event: ModelEvent; study: LiveStudy }): ReactNode {
  const { change } = useSession();
  const [tuningOf, setTuning] = useTuning();
  const tuning = tuningOf(name);
  const { whole, cost } = study;
  const best = tuning.isFixed ? undefined : whole.value?.best;
  const curve = best && whole.value?.curves.find(({ event }) => event === name);
  const setDelay = (delay = 1, options?: EditOptions): boolean =>
    change((draft) => setDelays(draft, new Map([[name, delay]])), options);
  const finite = (bound?: number): number | undefined => (bound === Infinity ? undefined : bound);
  const setRange = (low?: number, high?: number): void => {
    const least = low ?? DEFAULT_LOWEST_DELAY;
    if (high !== undefined && least > high) refuse(`the range from ${least} to ${high} would hold no delay`);
    else setTuning({ ...tuning, low, high });
  };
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
            onChange={(delay) => setDelay(roundDelay(delay), { group: `delay ${name}` })}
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
              onChange={(low) =>
                low === Infinity ? refuse("the range has to start at a finite delay") : setRange(low, tuning.high)
              }
            />
            <DelayField
              label="To"
              value={tuning.high}
              placeholder="∞"
              onChange={(high) => setRange(tuning.low, finite(high))}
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
