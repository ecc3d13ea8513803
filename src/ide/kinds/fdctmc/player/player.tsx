import { type ReactNode, useMemo } from "react";
import { formatNumber } from "../../../../core/format.ts";
import type { Drawing } from "../../../../models/fdctmc/drawing/automata.ts";
import { stateWords } from "../../../../models/fdctmc/drawing/elements.ts";
import { NONE } from "../../../../models/fdctmc/model.ts";
import { DOWN_LABEL } from "../../../../models/fdctmc/resolve-query.ts";
import { MAX_RUN_STEPS } from "../../../../models/fdctmc/settings.ts";
import { BY_CHANCE, chancesOf, type Moment, type Option } from "../../../../models/fdctmc/states/timed-run.ts";
import { Valuation } from "../../../../models/fdctmc/terms/term.ts";
import { asSentence } from "../../../services/messages.ts";
import { type Choice, TracePlayer } from "../../../trace/trace-player.tsx";
import { RunView } from "./run-view.tsx";
import type { Run } from "./use-run.ts";

/** The words of what a move changes. */
function changeOf(drawing: Drawing, from: Moment, { target }: Option): string {
  const changed = stateWords(drawing, target).filter((_, i) => target[i] !== from.values[i]);
  return changed.join(", ") || "the same state";
}

function sentenceOf(drawing: Drawing, moment: Moment, before?: Moment): string {
  const { via, time, values, isTarget, options } = moment;
  const down = drawing.model.labels.get(DOWN_LABEL)?.evaluate(new Valuation(values)) ? " The system is down." : "";
  const ending = down + (isTarget ? " That is a target." : options.length === 0 ? " Nothing more can happen." : "");
  if (!via || !before) return `The run starts in ${stateWords(drawing, values).join(", ")}.${ending}`;
  const cause = via.clock === NONE ? "it moves" : `${drawing.model.events[via.clock].name} fires and leads`;
  const impulse = via.impulse > 0 ? `, which costs ${formatNumber(via.impulse)}` : "";
  return `${drawing.model.isDiscrete ? "In step" : "At"} ${formatNumber(time)}, ${cause} to ${changeOf(drawing, before, via)}${impulse}.${ending}`;
}

function choicesOf(drawing: Drawing, { moments, index, take }: Run): Choice[] {
  const moment: Moment | undefined = moments[index];
  if (!moment?.options.length) return [];
  const refusal = index >= MAX_RUN_STEPS ? `A run has at most ${MAX_RUN_STEPS} steps.` : undefined;
  const chances = chancesOf(moment);
  const moves = moment.options.map((option, i) => ({
    label: `${option.clock === NONE ? "" : `◷ ${drawing.model.events[option.clock].name}: `}${changeOf(drawing, moment, option)}`,
    detail: `${formatNumber(100 * chances[i], 2)}%`,
    refusal,
    take: () => take(i),
  }));
  return [{ label: "By chance", refusal, take: () => take(BY_CHANCE) }, ...moves];
}

export function Player({ drawing, run }: { drawing: Drawing; run: Run }): ReactNode {
  const { moments, problem } = run;
  const steps = useMemo(
    () => moments.map((moment, i) => sentenceOf(drawing, moment, moments[i - 1])),
    [drawing, moments],
  );
  return (
    <TracePlayer
      steps={problem ? [asSentence(problem)] : steps}
      index={run.index}
      onIndex={run.setIndex}
      choices={choicesOf(drawing, run)}
      onRandom={run.randomise}
      onClose={run.toggle}
    >
      {moments.length > 0 && <RunView drawing={drawing} run={run} />}
    </TracePlayer>
  );
}
