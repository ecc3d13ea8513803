import { type ReactNode, useMemo } from "react";
import { formatCount, formatNumber } from "../../../../core/format.ts";
import { defaultOf } from "../../../../models/fault-tree/model/index.ts";
import type { FaultTreeResult, Requirement } from "../../../../models/fault-tree/query/index.ts";
import {
  histogramOf,
  holdingShare,
  rangeText,
  shareText,
  spellRequirement,
} from "../../../../models/fault-tree/studies/index.ts";
import { LineChart } from "../../../charts/line-chart.tsx";
import { type Column, DataTable } from "../../../controls/data-table.tsx";
import { Notice, WorkNotice } from "../../../controls/results.tsx";
import { subjectOf, useSession } from "../session.ts";
import type { Spread } from "./use-spread.ts";

interface SamplesProps {
  readonly title: string;
  readonly spread: Spread;
  readonly result: FaultTreeResult | undefined;
  readonly requirements: readonly Requirement[];
}

/** How one result is spread, and how often it meets the requirements on it. */
export function Histogram({ title, spread, result, requirements }: SamplesProps): ReactNode {
  const { unit, whatIf } = useSession();
  const { values, samples = 0, p50 = 0, mean = 0 } = result?.uncertainty ?? {};
  const spec = useMemo(() => values && histogramOf(values, title, requirements), [values, title, requirements]);
  const stale = spread.isStale ? "stale" : "";
  return (
    <>
      <WorkNotice work={spread.work} />
      {!values && spread.work.status === "running" && <p className="hint">Sampling…</p>}
      {values &&
        requirements.map((one) => (
          <p key={spellRequirement(one)} className={stale}>
            {spellRequirement(one)} holds <strong className="result">{holdingShare(values, one)}</strong>
          </p>
        ))}
      {spec && (
        <LineChart
          title={`Histogram: ${title}`}
          subject={subjectOf(`Histogram: ${title}`, { whatIf })}
          spec={spec}
          height={140}
          isStale={spread.isStale}
        />
      )}
      {result && values && (
        <p className={`hint ${stale}`}>
          <span className="result">
            5% to 95%: {rangeText(result, unit)}. Median {formatNumber(p50, 3)}, mean {formatNumber(mean, 3)}, of{" "}
            {formatCount(samples)} samples{spread.work.status === "done" ? "" : " so far"}.
          </span>
        </p>
      )}
    </>
  );
}

type Share = NonNullable<NonNullable<FaultTreeResult["uncertainty"]>["shares"]>[number];

/** Which value it would help most to know better. */
export function Shares({ spread, result }: Pick<SamplesProps, "spread" | "result">): ReactNode {
  const { draft } = useSession();
  const shares = result?.uncertainty?.shares ?? [];
  const columns: Column<Share>[] = [
    { title: "Uncertain value", value: ({ parameter }) => parameter },
    { title: "Law", value: ({ parameter }) => defaultOf(draft, parameter)?.text ?? "" },
    {
      title: "Share",
      hint: "The share of the variance that knowing this value would remove. It is an estimate.",
      isNumeric: true,
      value: ({ share }) => share,
      render: ({ share }) => <span className="result">{shareText(share)}</span>,
    },
  ];
  return (
    <>
      {spread.answer?.warnings
        .filter(({ code }) => !spread.isStale && code === "clamped")
        .map(({ message }) => (
          <Notice key={message} tone="warning">
            {message}
          </Notice>
        ))}
      {shares.length > 0 && (
        <DataTable
          title="Shares of the variance"
          columns={columns}
          rows={shares}
          rowKey={({ parameter }) => parameter}
          pageSize={8}
          isStale={spread.isStale}
        />
      )}
    </>
  );
}
