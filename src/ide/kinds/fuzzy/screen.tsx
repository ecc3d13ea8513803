import type { ReactNode } from "react";
import { formatSeconds, plural } from "../../../core/format.ts";
import { touches } from "../../../core/source/range.ts";
import { rangesOf } from "../../../models/fuzzy/editing/elements.ts";
import { focusAt } from "../../../models/fuzzy/views/focus.ts";
import { useSelection } from "../../document/use-document.ts";
import { useCommands } from "../../services/commands.ts";
import { useRemedies } from "../../services/remedies.ts";
import { useStable } from "../../tasks/use-stable.ts";
import { Workbench } from "../../workbench/workbench.tsx";
import { GraphCanvas } from "./canvas/graph-canvas.tsx";
import { UnfoldedCanvas } from "./canvas/unfolded-canvas.tsx";
import { LANGUAGE } from "./language.ts";
import { Headline } from "./panels/headline.tsx";
import { Inspector } from "./panels/inspector.tsx";
import { NamesPanel } from "./panels/names-panel.tsx";
import { Method, PropertiesPanel } from "./panels/properties-panel.tsx";
import { SweepPanel } from "./panels/sweep-panel.tsx";
import { PlayButtons } from "./player/play-buttons.tsx";
import { Player } from "./player/player.tsx";
import { type Playback, usePlayback } from "./player/use-playback.ts";
import { WaveformView } from "./player/waveform-view.tsx";
import { SessionContext, useFuzzySession } from "./session.ts";
import "./fuzzy.css";

const MAX_HIGHLIGHTS = 200;

function WaveformPage({ playback }: { playback: Playback }): ReactNode {
  const { playhead, setIndex, isStale } = playback;
  if (playhead) return <WaveformView playhead={playhead} onIndex={setIndex} isStale={isStale} isLarge />;
  return (
    <div className="empty stack centred">
      <p>Waveforms show each attribute along a run.</p>
      <PlayButtons playback={playback} />
    </div>
  );
}

export default function FuzzyScreen(): ReactNode {
  const session = useFuzzySession();
  const { drawing, checked, source, diagnostics, focus, setFocus, work } = session;
  const { elements } = drawing;
  const playback = usePlayback(session);
  const { playhead } = playback;
  const [selection, setSelection] = useSelection();
  const hasTrace = Boolean(focus && session.verdictOf(focus.property).verdict?.trace);
  useRemedies({
    "use-engine": ({ engine }) =>
      engine === "symbolic" && session.engine !== engine
        ? { title: "Use the symbolic engine", run: () => session.setEngine(engine) }
        : undefined,
  });
  useCommands("Model", [
    {
      id: "play-witness-counterexample",
      title: "Play the witness or counterexample",
      isDisabled: !hasTrace,
      run: playback.playTrace,
    },
    { id: "run-model-hand", title: "Run the model by hand", isDisabled: !checked, run: () => playback.runByHand() },
  ]);

  const selected = selection.slice(-MAX_HIGHLIGHTS).flatMap((id) => rangesOf(elements, id));
  const part = source !== undefined && focus && focus.path.length > 0 ? [focus.part.range] : [];
  const highlights = useStable(selected.length > 0 ? selected : part);
  const onCursor = (offset: number): void => {
    const inFormula = source !== undefined && checked && focusAt(checked.model, offset);
    if (inFormula) setFocus(inFormula);
    const ids = [...elements.places.keys(), ...elements.edges.keys()];
    const id = ids.find((entry) => rangesOf(elements, entry).some((range) => touches(range, offset)));
    if (id !== selection.at(-1)) setSelection(id === undefined ? [] : [id]);
  };
  const onChoose = (): void => {
    if (playback.mode === "trace") playback.setIndex(0);
  };
  const [id] = selection;
  const isInspected = selection.length === 1 && (elements.places.has(id) || elements.edges.has(id));
  const summary = [
    plural(elements.places.size, drawing.compilation.environment.isKripke ? "state" : "location"),
    plural(elements.edges.size, "edge"),
    ...(work.output && !work.isStale ? [formatSeconds(work.output.stats.seconds)] : []),
  ];
  // A run of an earlier text may name edges that have since moved.
  const onCanvas = playback.isStale ? undefined : playhead;
  return (
    <SessionContext value={session}>
      <Workbench
        views={[
          { id: "graph", title: "Graph", content: <GraphCanvas playhead={onCanvas} /> },
          { id: "unfolded", title: "Unfolded", content: <UnfoldedCanvas playhead={onCanvas} /> },
          { id: "waveforms", title: "Waveforms", content: <WaveformPage playback={playback} /> },
        ]}
        panels={[
          { id: "properties", title: "Properties", content: <PropertiesPanel onChoose={onChoose} /> },
          { id: "names", title: "Declarations", content: <NamesPanel /> },
          { id: "sweep", title: "Sweep", content: <SweepPanel /> },
        ]}
        editor={{ language: LANGUAGE, diagnostics, highlights, onCursor }}
        headline={<Headline playback={playback} />}
        inspector={isInspected && <Inspector id={id} />}
        player={playhead && <Player playback={playback} playhead={playhead} />}
        method={<Method />}
        summary={summary.join(", ")}
      />
    </SessionContext>
  );
}
