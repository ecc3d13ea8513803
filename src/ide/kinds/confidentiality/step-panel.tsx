import type { ReactNode } from "react";
import { isExplicit } from "../../../models/confidentiality/model.ts";
import type { Session } from "../../../models/confidentiality/play/session.ts";
import type { Script } from "../../../models/confidentiality/play/track.ts";
import { NumberField, Select } from "../../controls/fields.tsx";
import { WorkNotice } from "../../controls/results.tsx";
import { RunColumn } from "./run-column.tsx";
import type { Playback } from "./use-playback.ts";

const MAX_INPUTS = 100;

/** The choices made so far are kept, as far as they are still possible from the new start. */
function StartPicker({ session, onChange }: { session: Session; onChange: (script: Script) => void }): ReactNode {
  const { system } = session;
  const [{ script, states }] = session.runs;
  if (isExplicit(system.model)) {
    const options = system.model.states
      .filter(({ isInitial }) => isInitial)
      .map(({ name }) => ({ value: name, label: name }));
    const value = system.nameOf(states[0]) ?? "";
    return (
      <Select label="Start in" value={value} options={options} onChange={(state) => onChange({ ...script, state })} />
    );
  }
  const inputs = system.model.variables.filter(({ initial }) => initial === undefined);
  if (inputs.length === 0) return <p className="hint">Every variable has an initial value, so there is one start.</p>;
  return inputs
    .slice(0, MAX_INPUTS)
    .map(({ name, field }) => (
      <NumberField
        key={name}
        label={name}
        hint={`From ${field.low} to ${field.high}`}
        value={field.get(states[0])}
        min={field.low}
        max={field.high}
        isWhole
        onChange={(value) => onChange({ ...script, initial: { ...script.initial, [name]: value } })}
      />
    ));
}

/** Each run at the player's step: what the attacker knows, the threads, the scheduler and the store. */
export function StepPanel({ session, playback }: { session: Session; playback: Playback }): ReactNode {
  const { tick, text, knowledge, observing, isStale, schedule } = playback;
  const isOwn = session.kind === "own";
  return (
    <div className={`page ${isStale ? "stale" : ""}`}>
      <div className="mt-runs result">
        {session.runs.map(({ script }, side) => (
          <RunColumn
            // biome-ignore lint/suspicious/noArrayIndexKey: a run is known by its side
            key={side}
            session={session}
            side={side}
            tick={tick}
            text={text}
            knowledge={knowledge?.[side]}
            onTakeOver={
              isOwn ? undefined : (steps) => schedule({ ...script, moves: script.moves.slice(0, steps) }, steps)
            }
          />
        ))}
        {isOwn && (
          <section className="stack" aria-label="Initial state">
            <strong>Initial state</strong>
            <StartPicker session={session} onChange={(script) => schedule(script, tick)} />
            <p className="hint">
              The attacker does not know your choices, and reckons with every order of the threads.
            </p>
            <WorkNotice work={observing} />
          </section>
        )}
      </div>
    </div>
  );
}
