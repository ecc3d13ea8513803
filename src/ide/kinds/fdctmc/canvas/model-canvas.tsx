import { Play, Sparkles } from "lucide-react";
import { type ReactNode, useMemo, useState } from "react";
import { moduleGraphs, type Overlay } from "../../../../models/fdctmc/drawing/model-graph.ts";
import type { ArrowKind } from "../../../../models/fdctmc/editing/arrow-gestures.ts";
import { isClock } from "../../../../models/fdctmc/model.ts";
import { Canvas } from "../../../canvas/canvas.tsx";
import { Button, IconButton, type Option, Segmented } from "../../../controls/buttons.tsx";
import { useSelection } from "../../../document/use-document.ts";
import type { Command } from "../../../services/commands.ts";
import type { Shading } from "../live/use-shading.ts";
import { useSession } from "../session.ts";
import { useEditing } from "./use-editing.tsx";
import { useModuleDiagram } from "./use-module-diagram.ts";

const ARROW_KINDS: readonly Option<ArrowKind>[] = [
  { value: "rate", label: "Rate", hint: "A dragged arrow is taken after an exponentially distributed time" },
  { value: "timeout", label: "Timeout", hint: "A dragged arrow is taken when a clock runs out" },
];

const EMPTY_HINT = (
  <>
    <strong>Start with a state</strong>
    <span>Drag one from the palette, or click here and press S. Then drag from its dot to draw an arrow.</span>
    <span>You can also type or paste a PRISM model below.</span>
  </>
);

interface ModelCanvasProps {
  readonly overlay: Overlay;
  readonly isStale: boolean;
  readonly shading: Shading;
  /** The state to keep in view during a run. */
  readonly follow?: string;
  readonly play: Command & { readonly isPlaying: boolean };
}

export function PlayButton({ play }: Pick<ModelCanvasProps, "play">): ReactNode {
  return (
    <Button
      variant="quiet"
      icon={Play}
      aria-pressed={play.isPlaying}
      disabled={play.isDisabled}
      title="Run the model step by step (P)"
      onClick={play.run}
    >
      Play a run
    </Button>
  );
}

export function ModelCanvas({ overlay, isStale, shading, follow, play }: ModelCanvasProps): ReactNode {
  const { drawing, hasTimeouts, diagnostics, change } = useSession();
  const [selection, setSelection] = useSelection();
  const [chosenKind, setKind] = useState<ArrowKind>("rate");
  const hasClocks = hasTimeouts || drawing?.model.events.some(isClock);
  const kind = hasClocks ? chosenKind : "rate";
  const [fitKey, setFitKey] = useState(0);
  const diagram = useModuleDiagram(
    useMemo(() => (drawing ? moduleGraphs(drawing, overlay) : []), [drawing, overlay]),
    fitKey,
  );
  const editing = useEditing(diagram, kind);
  const tidy = {
    id: "lay-out-automatically",
    title: "Lay out automatically",
    keys: ["L"],
    run: (): void => {
      change((draft) => draft.place(new Map()));
      setFitKey(fitKey + 1);
    },
  };
  const toolbar = (
    <>
      {hasClocks && <Segmented label="Kind of new arrows" value={kind} options={ARROW_KINDS} onChange={setKind} />}
      <PlayButton play={play} />
      <IconButton icon={Sparkles} label={tidy.title} shortcut="L" onClick={tidy.run} />
    </>
  );
  const sign = (drawing?.model.modules.length ?? 0) > 1 ? "⇄ shared action" : "◷ its clock runs";
  const legend = shading.legend ?? (hasClocks ? `Dashed: timeout. ${sign}.` : undefined);
  return (
    <Canvas
      {...editing}
      title="Automata"
      diagram={diagram}
      selection={selection}
      onSelect={setSelection}
      isStale={isStale}
      follow={follow}
      fitKey={fitKey}
      growsRight
      toolbar={toolbar}
      legend={diagram.edges.length > 0 ? legend : undefined}
      subject={shading.legend}
      commands={[...editing.commands, tidy, play]}
      emptyHint={
        diagnostics.some(({ code }) => code === "needs-value")
          ? "Give each open constant a value, under the results."
          : diagnostics.some(({ severity }) => severity === "error")
            ? "The text has an error: see below."
            : EMPTY_HINT
      }
    />
  );
}
