import { Hand } from "lucide-react";
import { type ReactNode, useMemo } from "react";
import { Random } from "../../../../core/numeric/random.ts";
import type { State } from "../../../../models/fuzzy/model.ts";
import type { Playhead } from "../../../../models/fuzzy/views/graphs.ts";
import { describeValues, formatNumerator, narrate, randomContinuation } from "../../../../models/fuzzy/views/run.ts";
import { Button } from "../../../controls/buttons.tsx";
import { type Choice, TracePlayer } from "../../../trace/trace-player.tsx";
import { useChosenTab } from "../../../workbench/workbench.tsx";
import { StartFields } from "./start-fields.tsx";
import type { Playback } from "./use-playback.ts";
import { WaveformView } from "./waveform-view.tsx";

const RANDOM_STEPS = 24;
const MAX_CHANGES_IN_A_CHOICE = 3;

export function Player({ playback, playhead }: { playback: Playback; playhead: Playhead }): ReactNode {
  const { run, index } = playhead;
  const { model, steps, loop, bottleneck } = run;
  const [view] = useChosenTab("view");
  const sentences = useMemo(() => narrate(run), [run]);
  const stepper = playback.mode === "hand" && playback.stepper?.model === model ? playback.stepper : undefined;
  const { state } = steps[index];
  const goOn = (more: readonly State[]): void =>
    playback.runByHand([...steps.slice(0, index + 1).map((step) => step.state), ...more], index + more.length);
  const choices = stepper?.steps(state).map((step): Choice => {
    const changes = describeValues(model, step.state, state);
    const shown =
      changes.length > MAX_CHANGES_IN_A_CHOICE ? [...changes.slice(0, MAX_CHANGES_IN_A_CHOICE), "…"] : changes;
    const detail = [`degree ${formatNumerator(model, step.degree)}`, ...shown].join(", ");
    return { label: `→ ${model.locations[step.state[0]].name}`, detail, take: () => goOn([step.state]) };
  });
  const jumps = [
    ...(bottleneck ? [{ label: "Limiting step", index: bottleneck.step }] : []),
    ...(loop ? [{ label: "Loop", index: loop.start }] : []),
  ];
  const takeOver = (
    <Button icon={Hand} title="Go on by hand from this step" disabled={playback.isStale} onClick={() => goOn([])}>
      Take over
    </Button>
  );
  return (
    <TracePlayer
      steps={sentences}
      index={index}
      onIndex={playback.setIndex}
      loopStart={loop?.start}
      jumps={jumps}
      choices={choices}
      onRandom={stepper && (() => goOn(randomContinuation(stepper, state, RANDOM_STEPS, new Random(Date.now()))))}
      onClose={playback.close}
      actions={playback.mode === "trace" && takeOver}
    >
      {choices?.length === 0 && <p className="hint">This is a dead end: no edge can be taken.</p>}
      {stepper && index === 0 && (
        <StartFields model={model} state={state} onChange={(start) => playback.runByHand([start])} />
      )}
      {view !== "waveforms" && (
        <WaveformView playhead={playhead} onIndex={playback.setIndex} isStale={playback.isStale} />
      )}
    </TracePlayer>
  );
}
