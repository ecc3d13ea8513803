import { useMemo } from "react";
import { InputError } from "../../../../core/runtime/errors.ts";
import { plainly } from "../../../../core/source/problem.ts";
import type { Drawing } from "../../../../models/fdctmc/drawing/automata.ts";
import { inCanvasNames } from "../../../../models/fdctmc/drawing/elements.ts";
import type { Variable } from "../../../../models/fdctmc/model.ts";
import type { MarkovTrace } from "../../../../models/fdctmc/query.ts";
import { resolveDelays } from "../../../../models/fdctmc/resolve-query.ts";
import { FDCTMC_VIEW, MAX_RUN_STEPS } from "../../../../models/fdctmc/settings.ts";
import { BY_CHANCE, type Moment, replay, Simulator, scriptOf } from "../../../../models/fdctmc/states/timed-run.ts";
import { useView } from "../../../document/use-document.ts";
import { notify } from "../../../services/messages.ts";
import { attempt } from "../session.ts";

const RANDOM_STEPS = 100;

export interface Run {
  readonly isOpen: boolean;
  /** Empty if the model cannot be run. */
  readonly moments: readonly Moment[];
  readonly problem?: string;
  readonly index: number;
  readonly setIndex: (index: number) => void;
  readonly toggle: () => void;
  readonly randomise: () => void;
  /** Opens the player on a property's trace. */
  readonly follow: (trace: MarkovTrace) => void;
  /** Replaces the rest of the run by one option of the present moment, or by `BY_CHANCE`. */
  readonly take: (option: number) => void;
}

/** A run is kept as a seed and the user's choices, and is played anew after each edit. */
export function useRun(drawing: Drawing | undefined): Run {
  const [script, setScript] = useView(FDCTMC_VIEW, "run");
  const [step, setIndex] = useView(FDCTMC_VIEW, "step");
  const { value: moments, diagnostics } = useMemo(
    () =>
      attempt(() => {
        if (!drawing || !script) return [];
        const { model, rewards } = drawing;
        const { start } = script;
        const fits = ({ low, high }: Variable, i: number): boolean => !start || (low <= start[i] && start[i] <= high);
        if (start && (start.length !== model.variables.length || !model.variables.every(fits)))
          throw new InputError("the model no longer has the state in which this path starts");
        const target = start ? undefined : drawing.target;
        return replay(
          new Simulator(model, { delays: resolveDelays(model), rewards, target, start }),
          script.steps,
          script.seed,
        );
      }),
    [drawing, script],
  );
  const index = Math.max(0, Math.min(step, (moments?.length ?? 0) - 1));
  const start = (steps: number[], seed: number, at: number, from?: number[]): void => {
    setScript({ seed, steps, start: from });
    setIndex(at);
  };
  const seed = script?.seed ?? 0;
  return {
    isOpen: script !== null,
    moments: moments ?? [],
    problem: drawing && diagnostics[0] && inCanvasNames(drawing, plainly(diagnostics[0])),
    index,
    setIndex,
    toggle: () => (script ? setScript(null) : start([], seed, 0)),
    randomise: () => start(new Array(RANDOM_STEPS).fill(BY_CHANCE), seed + 1, 0),
    take: (option) => start([...(script?.steps.slice(0, index) ?? []), option], seed, index + 1, script?.start),
    follow: (trace) => {
      const path = drawing && attempt(() => scriptOf(drawing.model, trace)).value;
      if (!path) return;
      start(path.steps.slice(0, MAX_RUN_STEPS), seed, 0, path.start);
      if (path.steps.length > MAX_RUN_STEPS) notify(`The player has the first ${MAX_RUN_STEPS} moves of the path`);
    },
  };
}
