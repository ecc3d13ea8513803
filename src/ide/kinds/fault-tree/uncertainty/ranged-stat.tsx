import type { ComponentProps, ReactNode } from "react";
import type { FaultTreeResult } from "../../../../models/fault-tree/query/index.ts";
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

export default function RangedStat({
  result,
  note,
  ...stat
}: ComponentProps<typeof Stat> & { result?: FaultTreeResult }): ReactNode {
  const { scenario } = useSession();
  const query = result && { measures: [result.measure], times: result.time === undefined ? [] : [result.time] };
  const spread = useSpread(query && !stat.isStale ? scenario : undefined, query ?? {});
  const range = useRangeNote()(spread, spread.answer?.results[0]);
  return <Stat {...stat} note={range ? [note, range].filter(Boolean).join("; ") : note} />;
}
