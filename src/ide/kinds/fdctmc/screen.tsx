import { type ReactNode, useMemo } from "react";
import { formatSeconds, plural } from "../../../core/format.ts";
import { plainly } from "../../../core/source/problem.ts";
import {
  findElement,
  idsAt,
  idsOfMoment,
  inCanvasNames,
  movedState,
  rangesOf,
} from "../../../models/fdctmc/drawing/elements.ts";
import type { Overlay } from "../../../models/fdctmc/drawing/model-graph.ts";
import { stateId } from "../../../models/fdctmc/model.ts";
import { useSelection } from "../../document/use-document.ts";
import { useStable } from "../../tasks/use-stable.ts";
import { Workbench } from "../../workbench/workbench.tsx";
import { ModelCanvas } from "./canvas/model-canvas.tsx";
import { StatesCanvas } from "./canvas/states-canvas.tsx";
import { Inspector } from "./inspector/inspector.tsx";
import { LANGUAGE } from "./language.ts";
import { Player } from "./player/player.tsx";
import { useRun } from "./player/use-run.ts";
import { DeclarationsPanel } from "./results/declarations-panel.tsx";
import { Headline } from "./results/headline.tsx";
import { MeasuresPanel } from "./results/measures-panel.tsx";
import { Method } from "./results/method.tsx";
import { RoundsPanel } from "./results/rounds-panel.tsx";
import { TimeoutsPanel } from "./results/timeouts-panel.tsx";
import { useStudy, useTimeoutRemedies } from "./results/use-study.ts";
import { SessionContext, useFdctmcSession } from "./session.ts";
import "./fdctmc.css";

export default function FdctmcScreen(): ReactNode {
  const session = useFdctmcSession();
  const { drawing, source } = session;
  const [selection, setSelection] = useSelection();
  const study = useStudy(session);
  useTimeoutRemedies();
  const run = useRun(drawing);
  const diagnostics = useMemo(
    () =>
      [...session.diagnostics, ...study.diagnostics].map((problem) => {
        const message = drawing ? inCanvasNames(drawing, plainly(problem)) : plainly(problem);
        return { ...problem, message, plain: message };
      }),
    [session.diagnostics, study.diagnostics, drawing],
  );

  const [moment, before] = [run.moments.at(run.index), run.moments[run.index - 1]];
  const marks = useStable({
    best: Object.entries(study.best.value?.timeouts ?? {}),
    faults: diagnostics.flatMap(({ elements = [] }) => elements),
    active: drawing && moment ? idsOfMoment(drawing, moment, before) : [],
  });
  const overlay: Overlay = useMemo(
    () => ({ best: new Map(marks.best), faults: new Set(marks.faults), active: new Set(marks.active) }),
    [marks],
  );

  const elements = selection.flatMap((id) => (drawing && findElement(drawing, id)) ?? []);
  // The last good drawing's ranges are not those of a broken text.
  const highlights = useStable(source === undefined ? [] : elements.flatMap(rangesOf));
  const onCursor = (offset: number): void => {
    const ids = drawing && source !== undefined ? idsAt(drawing, offset) : [];
    if (ids.length > 0 && !ids.some((id) => selection.includes(id))) setSelection(ids);
  };
  const hasModules = (drawing?.automata.length ?? 0) > 0;
  const play = {
    id: "play",
    title: run.isOpen ? "Close the player" : "Play a run",
    keys: ["P"],
    isDisabled: !hasModules,
    isPlaying: run.isOpen,
    run: run.toggle,
  };
  const stats = study.whole.isStale ? undefined : study.whole.value;
  const states = (
    <StatesCanvas overlay={overlay} play={play} count={stats?.states} now={moment && stateId(moment.values)} />
  );
  return (
    <SessionContext value={session}>
      <Workbench
        views={[
          {
            id: "automata",
            title: "Automata",
            content: (
              <ModelCanvas
                overlay={overlay}
                isStale={study.best.isStale}
                follow={drawing && moment && movedState(drawing, moment)}
                play={play}
              />
            ),
          },
          { id: "states", title: "Reachable states", content: states },
        ]}
        panels={[
          { id: "timeouts", title: "Timeouts", content: <TimeoutsPanel study={study} /> },
          { id: "measures", title: "Other measures", content: <MeasuresPanel /> },
          {
            id: "names",
            title: "Declarations",
            words: "rename constants modules actions",
            content: <DeclarationsPanel />,
          },
          { id: "rounds", title: "Rounds", isTucked: true, content: <RoundsPanel study={study} /> },
        ]}
        editor={{ language: LANGUAGE, diagnostics, highlights, onCursor }}
        headline={<Headline study={study} diagnostics={diagnostics} />}
        inspector={
          drawing &&
          selection.length === 1 &&
          elements[0] && <Inspector key={selection[0]} drawing={drawing} id={selection[0]} element={elements[0]} />
        }
        player={drawing && hasModules && run.isOpen && <Player drawing={drawing} run={run} />}
        method={<Method study={study} />}
        summary={stats && `${plural(stats.states, "state")}, ${formatSeconds(stats.seconds)}`}
      />
    </SessionContext>
  );
}
