import { ChevronLeft, ChevronRight, Footprints, X } from "lucide-react";
import { type ReactNode, useMemo, useState } from "react";
import { type Playhead, unfoldedGraph } from "../../../../models/fuzzy/views/graphs.ts";
import { MAX_UNFOLDED_STATES, type Rounds } from "../../../../models/fuzzy/views/unfolding.ts";
import { Canvas } from "../../../canvas/canvas.tsx";
import { useStateDiagram } from "../../../canvas/use-state-diagram.ts";
import { Button, IconButton } from "../../../controls/buttons.tsx";
import { WorkNotice } from "../../../controls/results.tsx";
import { useTask } from "../../../tasks/use-task.ts";
import { useSession } from "../session.ts";
import { Legend } from "./legend.tsx";

interface RoundBarProps {
  readonly rounds: Rounds;
  /** Undefined shows the result. */
  readonly round?: number;
  readonly onRound: (round?: number) => void;
}

function RoundBar({ rounds, round, onRound }: RoundBarProps): ReactNode {
  const last = rounds.degrees.length - 1;
  return (
    <fieldset className="round-bar row" aria-label="Rounds of the fixpoint">
      <Button icon={round === undefined ? Footprints : X} onClick={() => onRound(round === undefined ? 0 : undefined)}>
        {round === undefined ? "Step through the rounds" : "Show the result"}
      </Button>
      {round !== undefined && (
        <>
          <IconButton
            icon={ChevronLeft}
            label="Previous round"
            disabled={round === 0}
            onClick={() => onRound(round - 1)}
          />
          <IconButton
            icon={ChevronRight}
            label="Next round"
            disabled={round === last}
            onClick={() => onRound(round + 1)}
          />
          <span aria-live="polite">
            Round {round} of {last}
            {round === last && ": the result"}
          </span>
        </>
      )}
      <code className="muted">{rounds.rule}</code>
    </fieldset>
  );
}

/** The model's Kripke structure, state by state. */
export function UnfoldedCanvas({ playhead }: { playhead?: Playhead }): ReactNode {
  const { source, focus } = useSession();
  const [selection, setSelection] = useState<string[]>([]);
  const [wanted, setRound] = useState<number>();
  const subject = focus && { property: focus.property, path: focus.path };
  const work = useTask("fuzzy/unfold", source === undefined ? undefined : { text: source, focus: subject });
  const unfolding = work.output === "too large" ? undefined : work.output;
  const rounds = unfolding?.rounds;
  const round = rounds && wanted !== undefined ? Math.min(wanted, rounds.degrees.length - 1) : undefined;
  const graph = useMemo(() => {
    const [degrees, before] =
      round === undefined ? [unfolding?.degrees] : [rounds?.degrees[round], rounds?.degrees[round - 1]];
    return unfolding && unfoldedGraph(unfolding, degrees, before, playhead);
  }, [unfolding, rounds, round, playhead]);
  const diagram = useStateDiagram(graph);
  if (work.output === "too large") {
    return (
      <p className="empty">
        The model has more than {MAX_UNFOLDED_STATES} states, which is too many to draw. Lower the precision, or give
        more attributes a value to start with.
      </p>
    );
  }
  return (
    <>
      <WorkNotice work={work} />
      {rounds && <RoundBar rounds={rounds} round={round} onRound={setRound} />}
      <Canvas
        title="Unfolded Kripke structure"
        diagram={diagram}
        selection={selection}
        onSelect={setSelection}
        isStale={work.isStale}
        follow={playhead?.run.steps[playhead.index].state.join()}
        toolbar={focus && <Legend />}
        emptyHint={source === undefined ? "The states appear once the model has no errors." : "Listing the states…"}
      />
    </>
  );
}
