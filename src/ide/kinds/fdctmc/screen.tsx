import { lazy, type ReactNode, useMemo } from "react";
import { formatSeconds, plural } from "../../../core/format.ts";
import { plainly } from "../../../core/source/problem.ts";
import { hasCosts } from "../../../models/fdctmc/drawing/drawn-costs.ts";
import {
  findElement,
  idsAt,
  idsOfMoment,
  inCanvasNames,
  movedState,
  rangesOf,
} from "../../../models/fdctmc/drawing/elements.ts";
import type { Overlay } from "../../../models/fdctmc/drawing/model-graph.ts";
import { isClock, stateId } from "../../../models/fdctmc/model.ts";
import { DOWN_LABEL } from "../../../models/fdctmc/resolve-query.ts";
import type { Tab } from "../../controls/tabs.tsx";
import { useSelection } from "../../document/use-document.ts";
import { useStable } from "../../tasks/use-stable.ts";
import { Workbench } from "../../workbench/workbench.tsx";
import { ModelCanvas } from "./canvas/model-canvas.tsx";
import { StatesCanvas } from "./canvas/states-canvas.tsx";
import { ChainPanel } from "./chain/chain-panel.tsx";
import { Inspector } from "./inspector/inspector.tsx";
import { LANGUAGE } from "./language.ts";
import { useProperties } from "./live/use-properties.ts";
import { useShading } from "./live/use-shading.ts";
import { Player } from "./player/player.tsx";
import { useRun } from "./player/use-run.ts";
import { PropertiesPanel } from "./properties/properties-panel.tsx";
import { SweepPanel } from "./properties/sweep-panel.tsx";
import { DeclarationsPanel } from "./results/declarations-panel.tsx";
import { Headline } from "./results/headline.tsx";
import { MeasuresPanel } from "./results/measures-panel.tsx";
import { Method } from "./results/method.tsx";
import { RoundsPanel } from "./results/rounds-panel.tsx";
import { TimeoutsPanel } from "./results/timeouts-panel.tsx";
import { useStudy, useTimeoutRemedies } from "./results/use-study.ts";
import { SessionContext, useFdctmcSession } from "./session.ts";
import "./fdctmc.css";

const EquationsView = lazy(() => import("./chain/equations-view.tsx"));

export default function FdctmcScreen(): ReactNode {
  const session = useFdctmcSession();
  const { drawing, source, hasTimeouts } = session;
  const [selection, setSelection] = useSelection();
  const study = useStudy(session);
  useTimeoutRemedies();
  const run = useRun(drawing);
  const properties = useProperties(session);
  const shading = useShading(session, properties.chosen);
  const diagnostics = useMemo(
    () =>
      [...session.diagnostics, ...study.diagnostics, ...properties.diagnostics].map((problem) => {
        const message = drawing ? inCanvasNames(drawing, plainly(problem)) : plainly(problem);
        return { ...problem, message, plain: message };
      }),
    [session.diagnostics, study.diagnostics, properties.diagnostics, drawing],
  );

  const [moment, before] = [run.moments.at(run.index), run.moments[run.index - 1]];
  const marks = useStable({
    best: Object.entries(study.best.value?.timeouts ?? {}),
    faults: diagnostics.flatMap(({ elements = [] }) => elements),
    active: drawing && moment ? idsOfMoment(drawing, moment, before) : [],
  });
  const overlay: Overlay = useMemo(
    () => ({
      best: new Map(marks.best),
      faults: new Set(marks.faults),
      active: new Set(marks.active),
      shading: shading.figures,
    }),
    [marks, shading.figures],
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
    <StatesCanvas
      shading={shading}
      overlay={overlay}
      play={play}
      count={stats?.states}
      now={moment && stateId(moment.values)}
    />
  );
  const hasDown = drawing?.model.labels.has(DOWN_LABEL) ?? false;
  const hasProperties = properties.all.length > 0;
  const timeouts = { id: "timeouts", title: "Timeouts", content: <TimeoutsPanel study={study} /> };
  const chain = {
    id: "chain",
    title: "Over time",
    words: "availability reliability down probabilities shade",
    isTucked: hasTimeouts && !hasDown,
    content: <ChainPanel shading={shading} />,
  };
  const asked = {
    id: "properties",
    title: "Properties",
    words: "csl pctl check formula",
    isTucked: hasTimeouts && !hasProperties,
    content: <PropertiesPanel properties={properties} shading={shading} run={run} />,
  };
  // The first is the one that a model opens on.
  const panels: Tab[] = [
    ...(hasTimeouts ? [timeouts] : []),
    ...(hasProperties && !hasDown ? [asked, chain] : [chain, asked]),
    { id: "sweep", title: "Sweep", isTucked: !hasProperties, content: <SweepPanel properties={properties} /> },
    {
      id: "measures",
      title: "Other measures",
      isTucked: hasProperties || hasDown || !(drawing && (hasCosts(drawing) || drawing.target)),
      content: <MeasuresPanel />,
    },
    {
      id: "names",
      title: "Declarations",
      words: "rename constants modules actions",
      isTucked: hasTimeouts && hasProperties,
      content: <DeclarationsPanel />,
    },
    ...(hasTimeouts ? [{ id: "rounds", title: "Rounds", isTucked: true, content: <RoundsPanel study={study} /> }] : []),
  ];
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
                isStale={shading.figures ? shading.work.isStale : study.best.isStale}
                shading={shading}
                follow={drawing && moment && movedState(drawing, moment)}
                play={play}
              />
            ),
          },
          { id: "states", title: "Reachable states", content: states },
          {
            id: "equations",
            title: "Equations",
            words: "generator matrix balance",
            needsRoom: true,
            isTucked: hasTimeouts || drawing?.model.events.some(isClock),
            content: <EquationsView />,
          },
        ]}
        panels={panels}
        editor={{ language: LANGUAGE, diagnostics, highlights, onCursor }}
        headline={<Headline study={study} properties={properties.all} diagnostics={diagnostics} />}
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
