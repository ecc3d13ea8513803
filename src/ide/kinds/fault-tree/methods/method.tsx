import type { ReactNode } from "react";
import { plural } from "../../../../core/format.ts";
import type { FaultTreeAnswer } from "../../../../models/fault-tree/query/index.ts";
import { Select } from "../../../controls/fields.tsx";
import { useSelection } from "../../../document/use-document.ts";
import { useSession } from "../session.ts";
import { SemanticsNote } from "./semantics-note.tsx";

const SEMANTICS = [
  { value: "storm", label: "storm", hint: "Failures propagate at once, as in the Storm tool." },
  { value: "coral", label: "coral", hint: "Failures are signals, sent one by one in any order, as in DFTCalc." },
] as const;

// A part smaller than this costs nothing worth telling.
const COSTLY_STATES = 200;

function Engine({ answer }: { answer: FaultTreeAnswer }): ReactNode {
  const [, setSelection] = useSelection();
  // The IDE itself asks for the simulation that stands in, and not the user.
  const isStandIn = answer.results.some(({ interval }) => interval);
  const { method, states, reason, costliest } = answer.stats;
  return (
    <p className="hint">
      Solved by: {method}
      {states ? `, ${plural(states, "state")}` : ""}, because{" "}
      {isStandIn ? "no exact method has given an answer" : reason}.{" "}
      {costliest && costliest.states >= COSTLY_STATES && (
        <>
          The costly part, with {plural(costliest.states, "state")}, is{" "}
          <button type="button" className="link" onClick={() => setSelection(costliest.outputs)}>
            {costliest.outputs.slice(0, 4).join(", ")}
          </button>
          .
        </>
      )}
    </p>
  );
}

/** What is behind the Method button. `answer` is the present one, if there is one. */
export default function Method({ answer }: { answer?: FaultTreeAnswer }): ReactNode {
  const { semantics, setSemantics } = useSession();
  return (
    <>
      <Select label="Semantics" value={semantics} options={SEMANTICS} onChange={setSemantics} />
      <p className="hint">{SEMANTICS.find(({ value }) => value === semantics)?.hint}</p>
      {answer && <Engine answer={answer} />}
      <SemanticsNote />
    </>
  );
}
