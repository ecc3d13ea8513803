import { type ReactNode, useMemo, useState } from "react";
import { LEAST_ZOOM } from "../../../core/drawing/graph-layout.ts";
import { runDiagram } from "../../../models/confidentiality/picture/run-diagram.ts";
import type { Session } from "../../../models/confidentiality/play/session.ts";
import { Canvas } from "../../canvas/canvas.tsx";
import { usePaneRoom } from "../../canvas/use-pane-room.ts";
import type { Playback } from "./use-playback.ts";

/** The pane's room allows for a palette, which this canvas does not have. */
const PALETTE_WIDTH = 44;

/** The runs as lanes. Selecting a step, by mouse, key or search, takes the player there. */
export function RunsView({ session, playback }: { session: Session; playback: Playback }): ReactNode {
  const { tick, text, knowledge, isStale, setTick } = playback;
  const width = (usePaneRoom().width + PALETTE_WIDTH) / LEAST_ZOOM;
  const diagram = useMemo(
    () => runDiagram(session, { text, tick, knowledge, width }),
    [session, text, tick, knowledge, width],
  );
  const [chosen, choose] = useState<string[]>([]);
  const selection = useMemo(() => chosen.filter((id) => diagram.ticks.get(id) === tick), [chosen, diagram, tick]);
  const goTo = (id: string | undefined): void => setTick(diagram.ticks.get(id ?? "") ?? tick);
  const { attack, kind, scheduling } = session;
  return (
    <div className={`mt-graph ${isStale ? "stale" : ""}`}>
      <Canvas
        title={attack ? "Attack" : "Run"}
        diagram={diagram}
        selection={selection}
        onSelect={(ids) => {
          choose(ids);
          goTo(ids.at(-1));
        }}
        onActivate={goTo}
        hidesMap
        follow={diagram.present}
        fitKey={[kind, attack?.condition, scheduling.scheduler, width].join()}
        legend="Time runs down. ◆ branches on a high variable. An arrow is a change that the attacker sees."
      />
    </div>
  );
}
