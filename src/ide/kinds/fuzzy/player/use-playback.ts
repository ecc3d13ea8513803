import { useMemo } from "react";
import type { State } from "../../../../models/fuzzy/model.ts";
import { FUZZY_VIEW, type FuzzyView } from "../../../../models/fuzzy/settings.ts";
import { Stepper } from "../../../../models/fuzzy/stepper.ts";
import type { Playhead } from "../../../../models/fuzzy/views/graphs.ts";
import { likelyStart, replay, showTrace } from "../../../../models/fuzzy/views/run.ts";
import { useLastDefined, useView } from "../../../document/use-document.ts";
import type { FuzzySession } from "../session.ts";

export interface Playback {
  /** The selected property's trace, a run by hand, or nothing. */
  readonly mode: FuzzyView["player"];
  readonly stepper?: Stepper;
  readonly playhead?: Playhead;
  /** The run is of an earlier text. */
  readonly isStale: boolean;
  readonly setIndex: (index: number) => void;
  readonly playTrace: () => void;
  /** Shows these states as a run by hand. By default it starts a new one. */
  readonly runByHand: (states?: readonly State[], index?: number) => void;
  readonly close: () => void;
}

export function usePlayback({ checked, focus, verdictOf, source }: FuzzySession): Playback {
  const [mode, setMode] = useView(FUZZY_VIEW, "player");
  const [states, setStates] = useView(FUZZY_VIEW, "run");
  const [step, setIndex] = useView(FUZZY_VIEW, "step");
  const model = mode === "closed" ? undefined : checked?.model;
  const stepper = useMemo(() => model && new Stepper(model), [model]);
  const { verdict, isStale } = focus ? verdictOf(focus.property) : { verdict: undefined, isStale: false };
  const isWaiting = mode === "trace" && isStale;
  const fresh = useMemo(() => {
    if (!stepper || isWaiting) return undefined;
    if (mode === "hand") return { run: replay(stepper, states) ?? replay(stepper, [[...likelyStart(stepper)]]) };
    return { run: verdict?.trace ? showTrace(stepper, verdict.trace, verdict.bottleneck) : undefined };
  }, [stepper, isWaiting, mode, states, verdict]);
  const run = useLastDefined(fresh)?.run;
  const playhead = useMemo(
    () => (run && mode !== "closed" ? { run, index: Math.min(step, run.steps.length - 1) } : undefined),
    [run, mode, step],
  );
  return {
    ...{ mode, stepper, playhead, setIndex },
    isStale: isWaiting || source === undefined,
    playTrace(): void {
      setMode("trace");
      setIndex(0);
    },
    runByHand(run = [], index = 0): void {
      setStates(run.map((state) => [...state]));
      setMode("hand");
      setIndex(index);
    },
    close: () => setMode("closed"),
  };
}
