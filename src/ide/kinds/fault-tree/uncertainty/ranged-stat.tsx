import type { ComponentProps, ReactNode } from "react";
import { type FaultTreeResult, MEASURE_TABLE } from "../../../../models/fault-tree/query/index.ts";
import { rangeText } from "../../../../models/fault-tree/studies/index.ts";
import { Stat } from "../../../controls/results.tsx";
import { useSession } from "../session.ts";
import { type Spread, useSpread } from "./use-spread.ts";

/** For under a number: its range, if the samples are those of the present model. */
export function useRangeNote(): (
  spread: Spread | undefined,
  result: FaultTreeResult | undefined,
) => string | undefined {
  const { unit } = useSession();
  return (spread, result) => {
    const range = result && !spread?.isStale ? rangeText(result, unit) : undefined;
    return range && `5% to 95%: ${range}${spread?.work.status === "done" ? "" : ", so far"}`;
  };
}

function useRangeOf(result: FaultTreeResult | undefined): string | undefined {
  const { scenario } = useSession();
  const query = result && { measures: [result.measure], times: result.time === undefined ? [] : [result.time] };
  const spread = useSpread(query && scenario, query ?? {});
  return useRangeNote()(spread, spread.answer?.results[0]);
}

export function RangeLine({ result }: { result: FaultTreeResult }): ReactNode {
  const range = useRangeOf(result);
  return (
    range && (
      <p className="hint result">
        {MEASURE_TABLE[result.measure].title}, {range}
      </p>
    )
  );
}

export default function RangedStat({
  result,
  note,
  ...stat
}: ComponentProps<typeof Stat> & { result?: FaultTreeResult }): ReactNode {
  const range = useRangeOf(stat.isStale ? undefined : result);
  return <Stat {...stat} note={range ? [note, range].filter(Boolean).join("; ") : note} />;
}
