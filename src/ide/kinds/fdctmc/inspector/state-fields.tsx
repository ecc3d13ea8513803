import type { ReactNode } from "react";
import type { Drawing, DrawnState } from "../../../../models/fdctmc/drawing/automata.ts";
import { downness, hasCosts, isTimed, stateCosts } from "../../../../models/fdctmc/drawing/drawn-costs.ts";
import type { Drawn } from "../../../../models/fdctmc/drawing/elements.ts";
import { clockOf } from "../../../../models/fdctmc/drawing/model-graph.ts";
import type { ArrowKind } from "../../../../models/fdctmc/editing/arrow-gestures.ts";
import { setCostRate } from "../../../../models/fdctmc/editing/cost-gestures.ts";
import { renameState } from "../../../../models/fdctmc/editing/name-gestures.ts";
import { setInitial, toggleDown, toggleTarget } from "../../../../models/fdctmc/editing/state-gestures.ts";
import { NONE } from "../../../../models/fdctmc/model.ts";
import { Checkbox, Select, TextField } from "../../../controls/fields.tsx";
import { useSelection } from "../../../document/use-document.ts";
import { connectIn } from "../canvas/use-editing.tsx";
import { useSession } from "../session.ts";

interface StateFieldsProps {
  readonly drawing: Drawing;
  readonly automaton: Drawn;
  readonly state: DrawnState;
}

export function StateFields({ drawing, automaton, state }: StateFieldsProps): ReactNode {
  const { edit, change, choices } = useSession();
  const [, setSelection] = useSelection();
  const { location, states, arrows } = automaton;
  const { id, value } = state;
  const cost = drawing.rewards ? stateCosts(drawing, automaton)(value).text || "0" : "1";
  const isTarget = drawing.target !== undefined && location.valueOf(drawing.target, value) === 1;
  const canMark =
    choices.target === undefined && (!drawing.target || location.valueOf(drawing.target, value) !== undefined);
  const kinds: ArrowKind[] = isTimed(drawing.model) ? ["rate", "timeout"] : ["rate"];
  const down = downness(drawing, location, value);
  const additions = kinds.flatMap((kind) =>
    states.map((other) => ({
      value: `${kind} ${other.id}`,
      label: `${drawing.model.isDiscrete ? "step" : kind} to ${other.name}`,
    })),
  );
  const addArrow = (choice: string): void => {
    const [kind, target] = choice.split(" ");
    change((draft) => setSelection(connectIn(draft, id, target, kind as ArrowKind)));
  };
  const leaving = arrows.filter(({ source }) => source === value);
  return (
    <>
      <TextField label="Name" value={state.name} onChange={(name) => change((draft) => renameState(draft, id, name))} />
      {hasCosts(drawing) && (
        <TextField
          label="Cost per time"
          mono
          value={cost}
          onChange={(typed) => edit((present) => setCostRate(present, id, typed))}
        />
      )}
      <div className="row">
        <Checkbox
          label="Initial"
          value={location.variable.initial === value}
          onChange={(isInitial) => edit((present) => setInitial(present, id, isInitial))}
        />
        {down !== "part" && (
          <Checkbox
            label="Down"
            hint="The system has failed here (X)"
            value={down === "whole"}
            onChange={() => edit((present) => toggleDown(present, id))}
          />
        )}
        {canMark && (
          <Checkbox label="Target" value={isTarget} onChange={() => edit((present) => toggleTarget(present, id))} />
        )}
      </div>
      {leaving.length > 0 && (
        <div className="row">
          <span className="muted">Arrows</span>
          {leaving.map((arrow) => (
            <button key={arrow.id} type="button" className="link" onClick={() => setSelection([arrow.id])}>
              {clockOf(drawing.model, arrow.command) === NONE ? "to" : "timeout to"}{" "}
              {states[arrow.target - location.variable.low].name}
            </button>
          ))}
        </div>
      )}
      <Select
        label="Add an arrow"
        value=""
        options={[{ value: "", label: "choose…" }, ...additions]}
        onChange={addArrow}
      />
    </>
  );
}
