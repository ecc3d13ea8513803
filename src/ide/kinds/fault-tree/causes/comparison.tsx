import { Pin, PinOff } from "lucide-react";
import type { ReactNode } from "react";
import type { Series } from "../../../../core/drawing/line-chart.ts";
import { formatNumber } from "../../../../core/format.ts";
import type { Measure } from "../../../../models/fault-tree/query/index.ts";
import {
  type FaultTreeQuery,
  HEADLINE_MEASURES,
  MEASURE_TABLE,
  resultText,
} from "../../../../models/fault-tree/query/index.ts";
import { TREE_VIEW } from "../../../../models/fault-tree/studies/index.ts";
import type { Scenario } from "../../../../models/fault-tree/transform/index.ts";
import { counterpart } from "../../../../models/fault-tree/transform/index.ts";
import { Button } from "../../../controls/buttons.tsx";
import { useView } from "../../../document/use-document.ts";
import { useCommands } from "../../../services/commands.ts";
import { useSession } from "../session.ts";
import { seriesOver } from "./series.ts";
import { useAnswer } from "./use-answer.ts";

/** Two exact numbers this close, relatively, may be the same. */
const SAME = 2e-6;

/** The headline of a maintained tree may show these in another form. */
const PINNED_AS: Partial<Record<Measure, string>> = {
  "mean-unavailability": "pinned, share down",
  "failure-frequency": "pinned, failures",
};

function usePinned(): [Scenario | undefined, (scenario: Scenario | null) => void] {
  const [pinned, setPinned] = useView(TREE_VIEW, "pinned");
  return [pinned ?? undefined, setPinned];
}

/** The pinned design's answer, about the element that is the top now. */
function usePinnedAnswer(
  pinned: Scenario | undefined,
  present: Scenario | undefined,
  query: FaultTreeQuery,
): ReturnType<typeof useAnswer> {
  const asked = pinned && present && counterpart(pinned, present);
  return useAnswer(asked?.scenario, { ...asked?.query, ...query });
}

export function PinButton(): ReactNode {
  const { scenario } = useSession();
  const [pinned, setPinned] = usePinned();
  const pin = (): void => setPinned(scenario ?? null);
  const unpin = (): void => setPinned(null);
  useCommands("Causes", [
    { id: "pin-design-compare", title: "Pin this design to compare", isDisabled: !scenario, run: pin },
    { id: "unpin-design", title: "Unpin the design", isDisabled: !pinned, run: unpin },
  ]);
  const hint = "Keep this design, to see how the next one compares.";
  return (
    <Button
      variant="quiet"
      icon={pinned ? PinOff : Pin}
      title={pinned ? undefined : hint}
      disabled={!pinned && !scenario}
      onClick={pinned ? unpin : pin}
    >
      {pinned ? "Unpin" : "Pin to compare"}
    </Button>
  );
}

export function usePinnedCurves(): readonly Series[] {
  const { scenario, curveTimes, topMeasure, traits } = useSession();
  // The sawtooth of a maintained tree has times of its own.
  const [design] = usePinned();
  const pinned = traits.isKeptInService ? undefined : design;
  const { answer } = usePinnedAnswer(pinned, scenario, { measures: [topMeasure], times: curveTimes });
  if (!pinned || !answer) return [];
  return [
    {
      ...seriesOver(
        "pinned",
        answer.results.map((result) => [result.time ?? 0, result]),
      ),
      dashed: true,
    },
  ];
}

export function Change({
  before,
  now,
  isMoreBetter,
}: {
  before: number;
  now: number;
  isMoreBetter: boolean;
}): ReactNode {
  const ratio = now / before;
  if (now === before || Math.abs(ratio - 1) < SAME) return <span className="muted">the same</span>;
  const percent = `${ratio > 1 ? "+" : "−"}${formatNumber(100 * Math.abs(ratio - 1), 3)}%`;
  const factor = ratio > 1 ? `×${formatNumber(ratio, 3)}` : `÷${formatNumber(1 / ratio, 3)}`;
  const size = ratio === 0 || !Number.isFinite(ratio) ? "" : `${ratio > 0.1 && ratio < 10 ? percent : factor}, `;
  const isBetter = now > before === isMoreBetter;
  return (
    <strong className={isBetter ? "good" : "danger"}>
      {size}
      {isBetter ? "better" : "worse"}
    </strong>
  );
}

function Compared({ measure, pinned, isTimed }: { measure: Measure; pinned: Scenario; isTimed: boolean }): ReactNode {
  const { scenario, time, unit } = useSession();
  const query = { measures: [measure], times: isTimed ? [time] : [] };
  const [before, now] = [usePinnedAnswer(pinned, scenario, query), useAnswer(scenario, query)];
  const [old, present] = [before, now].map(({ answer }) => answer?.results[0]);
  // Between two intervals or ranges, one figure for the change would claim too much.
  const [from, to] = [old, present].map((result) => (result?.interval ? undefined : result?.value));
  return (
    <div className={`stat ${before.isStale || now.isStale ? "stale" : ""}`} data-compared={measure}>
      <span className="muted">
        {PINNED_AS[measure] ?? "pinned"}:{" "}
        <span className="result">
          {(old && resultText(old, undefined, before.answer?.unit ?? unit)?.text) ??
            (before.work.error ? "no answer" : "…")}
        </span>
      </span>
      <span className="result">
        {from === undefined || to === undefined ? (
          "\u00a0"
        ) : (
          <Change before={from} now={to} isMoreBetter={MEASURE_TABLE[measure].better === "more"} />
        )}
      </span>
    </div>
  );
}

/** Under each headline number, that of the pinned design. */
export function Comparison(): ReactNode {
  const { traits, topMeasure } = useSession();
  const [pinned] = usePinned();
  if (!pinned) return null;
  if (traits.isKeptInService) {
    return (
      <div className="stats comparison">
        {HEADLINE_MEASURES.map((measure) => (
          <Compared key={measure} measure={measure} pinned={pinned} isTimed />
        ))}
      </div>
    );
  }
  return (
    <div className="stats comparison">
      {!traits.isTimeless && (
        <Compared measure={topMeasure === "unavailability" ? topMeasure : "mttf"} pinned={pinned} isTimed={false} />
      )}
      <Compared measure={topMeasure} pinned={pinned} isTimed />
    </div>
  );
}
