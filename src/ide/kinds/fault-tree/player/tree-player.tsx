import type { ReactNode } from "react";
import { formatNumber } from "../../../../core/format.ts";
import { plainly } from "../../../../core/source/problem.ts";
import type { PlayMove } from "../../../../models/fault-tree/play/index.ts";
import { describeStep } from "../../../../models/fault-tree/play/index.ts";
import { resultText } from "../../../../models/fault-tree/query/index.ts";
import { Stat, WorkNotice } from "../../../controls/results.tsx";
import { useTask } from "../../../tasks/use-task.ts";
import { type Choice, TracePlayer } from "../../../trace/trace-player.tsx";
import { useSession } from "../session.ts";
import type { TreeRun } from "./use-tree-run.ts";

function detailOf({ rate, probability }: PlayMove): string | undefined {
  if (probability !== undefined) return probability < 1 ? `p ${formatNumber(probability)}` : undefined;
  return rate ? formatNumber(rate) : undefined;
}

export function TreePlayer({ run }: { run: TreeRun }): ReactNode {
  const { output, isStale } = run.work;
  const state = output?.state;
  const isLong = (state?.moves.length ?? 0) > 4;
  const choiceOf = (move: PlayMove, refusal?: string): Choice => ({
    label: move.kind === "fail" && isLong ? move.element : describeStep(move),
    detail: detailOf(move),
    refusal,
    take: () => isStale || run.take(move),
  });
  const choices = [
    ...(state?.moves ?? []).map((move) => choiceOf(move)),
    ...(state?.forbidden ?? []).map((move) => choiceOf(move, move.reason)),
  ];
  return (
    <TracePlayer
      steps={output?.sentences ?? [""]}
      index={run.past.length}
      onIndex={run.goTo}
      choices={choices}
      choicesLabel={state?.isInstant ? "Choose" : isLong ? "Fail next" : "Next"}
      onRandom={run.finishAtRandom}
      onClose={run.toggle}
    >
      <WorkNotice work={run.work} />
    </TracePlayer>
  );
}

/** The mean time to failure from the state on show. */
export function TimeLeft({ run: { scenario, past } }: { run: TreeRun }): ReactNode {
  const { output, partial, isStale, error } = useTask("fault-tree/timeLeft", scenario && { scenario, steps: past });
  const outcome = partial ?? (error ? undefined : output);
  const { unit } = useSession();
  const shown = outcome && resultText({ ...outcome, measure: "mttf" }, undefined, unit);
  const note =
    error && !shown
      ? "no answer"
      : outcome?.value === Infinity
        ? "it may never fail"
        : outcome?.value === undefined
          ? shown?.quality
          : `from step ${past.length}`;
  return (
    <div className="stats">
      <Stat
        label="Remaining MTTF"
        hint={error && plainly(error)}
        value={shown?.text}
        note={note}
        isStale={isStale && !partial && !error}
      />
    </div>
  );
}
