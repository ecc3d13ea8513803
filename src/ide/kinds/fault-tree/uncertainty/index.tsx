import { type ComponentProps, lazy, type ReactNode, Suspense, useContext } from "react";
import type { BasicEvent } from "../../../../models/fault-tree/model/index.ts";
import type { FaultTreeResult } from "../../../../models/fault-tree/query/index.ts";
import { Stat } from "../../../controls/results.tsx";
import { UncertainContext } from "./use-spread.ts";

const RangedStat = lazy(() => import("./ranged-stat.tsx"));
const RangeLine = lazy(async () => ({ default: (await import("./ranged-stat.tsx")).RangeLine }));
const LazyErrorFactorFields = lazy(() => import("./error-factor-fields.tsx"));

export function ErrorFactorFields({ event }: { event: BasicEvent }): ReactNode {
  return (
    <Suspense>
      <LazyErrorFactorFields event={event} />
    </Suspense>
  );
}

/** A headline number that also has its range, where values are uncertain. */
export function UncertainStat({
  result,
  ...stat
}: ComponentProps<typeof Stat> & { result?: FaultTreeResult }): ReactNode {
  if (!useContext(UncertainContext)) return <Stat {...stat} />;
  return (
    <Suspense fallback={<Stat {...stat} />}>
      <RangedStat result={result} {...stat} />
    </Suspense>
  );
}

/** For a headline whose figures are derived from this result. */
export function UncertainRange({ result }: { result?: FaultTreeResult }): ReactNode {
  return (
    useContext(UncertainContext) &&
    result && (
      <Suspense>
        <RangeLine result={result} />
      </Suspense>
    )
  );
}
