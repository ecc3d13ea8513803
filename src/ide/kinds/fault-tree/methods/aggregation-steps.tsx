import { type ReactNode, useState } from "react";
import { formatCount, plural } from "../../../../core/format.ts";
import type { AggregationStep } from "../../../../models/fault-tree/studies/index.ts";
import { TREE_VIEW } from "../../../../models/fault-tree/studies/index.ts";
import type { Scenario } from "../../../../models/fault-tree/transform/index.ts";
import { type Option, Segmented } from "../../../controls/buttons.tsx";
import { useView } from "../../../document/use-document.ts";
import { useTask } from "../../../tasks/use-task.ts";
import { TracePlayer } from "../../../trace/trace-player.tsx";
import { IMC_LEGEND, ModelCanvas, useDrawnStates } from "./model-canvas.tsx";
import { StepContext } from "./step-context.tsx";

const HIDDEN_SHOWN = 4;

type Shown = "all" | "left" | "right" | "result";
const SHOWN: readonly Option<Shown>[] = [
  { value: "all", label: "Step", hint: "Both operands and the result." },
  { value: "left", label: "1", hint: "Only the first operand." },
  { value: "right", label: "2", hint: "Only the second operand." },
  { value: "result", label: "Result", hint: "Only what they give: composed, with signals hidden, and minimised." },
];

function sentenceOf({ left, right, hidden, isReused }: AggregationStep): string {
  const more = hidden.length > HIDDEN_SHOWN ? ` and ${hidden.length - HIDDEN_SHOWN} more` : "";
  const hiding = hidden.length > 0 ? `, and hide ${hidden.slice(0, HIDDEN_SHOWN).join(", ")}${more}` : "";
  return `Compose ${left.name} with ${right.name}${hiding}.${isReused ? " Equal parts were done before, so this only renames." : ""}`;
}

/** The size before and after minimisation at each step, as bars. */
function SizeBars({
  steps,
  index,
  largest,
}: {
  steps: readonly AggregationStep[];
  index: number;
  largest: number;
}): ReactNode {
  const bar = (at: number, size: number): string => `M${at + 0.1} 1h0.8v${-Math.sqrt(size / largest)}h-0.8z`;
  const [composed, minimised] = [
    steps.map((step, at) => bar(at, step.composed)),
    steps.map((step, at) => bar(at, step.minimised)),
  ];
  return (
    <svg className="size-bars result" viewBox={`0 0 ${steps.length} 1`} preserveAspectRatio="none" aria-hidden="true">
      <path d={composed.join("")} fill="var(--line)" />
      <path d={minimised.join("")} fill="var(--wire)" opacity={0.6} />
      <path d={composed[index]} fill="var(--accent)" opacity={0.35} />
      <path d={minimised[index]} fill="var(--accent)" />
    </svg>
  );
}

export function AggregationSteps({ scenario, switcher }: { scenario?: Scenario; switcher: ReactNode }): ReactNode {
  const [wanted, setIndex] = useView(TREE_VIEW, "aggregationStep");
  const work = useTask("fault-tree-methods/aggregation", scenario);
  const { steps = [], isComplete = true } = (work.error ? undefined : work.output) ?? {};
  const [chosen, setShown] = useState<Shown>();
  const drawn = useDrawnStates();
  const index = Math.max(0, Math.min(wanted, steps.length - 1));
  const picture = useTask(
    "fault-tree-methods/aggregate",
    scenario && !work.isStale ? { scenario, step: index, most: drawn.most } : undefined,
  );
  const largest = steps.reduce((most, { composed }) => Math.max(most, composed), 0);
  const step = steps.at(index);
  const jumps = [
    { label: "Largest", index: steps.findIndex(({ composed }) => composed === largest) },
    { label: isComplete ? "Final chain" : "Last step", index: steps.length - 1 },
  ];
  const isLast = isComplete && index === steps.length - 1;
  const shown = chosen ?? (isLast ? "result" : "all");
  const isFinal = isLast && shown === "result";
  const latest = work.status === "done" ? picture : work;
  return (
    <>
      <div className={`view-bar row ${work.isStale ? "stale" : ""}`}>
        {switcher}
        {step && <Segmented label="Models of the step" value={shown} options={SHOWN} onChange={setShown} />}
        {step && (
          <output aria-label="The whole aggregation" className="result">
            {plural(steps.length, "step")}, at most {plural(largest, "state")}
            {!isComplete && ", and then too many"}
          </output>
        )}
        {step && <SizeBars steps={steps} index={index} largest={largest} />}
      </div>
      <div className="step-pictures">
        <ModelCanvas
          title={isFinal ? "Final chain" : "Aggregated I/O-IMC"}
          work={{ ...latest, output: picture.output?.[shown], partial: undefined }}
          drawn={drawn}
          legend={isFinal ? "The final chain, under the semantics coral." : IMC_LEGEND}
        />
        {step && picture.output && <StepContext pictures={picture.output} />}
      </div>
      {step && (
        <div className={`view-foot ${work.isStale ? "stale" : ""}`}>
          <TracePlayer steps={steps.map(sentenceOf)} index={index} onIndex={setIndex} jumps={jumps}>
            <output aria-label="Sizes of this step" className="result">
              {formatCount(step.left.states)} and {plural(step.right.states, "state")} → composed{" "}
              <strong>{formatCount(step.composed)}</strong> → minimised <strong>{formatCount(step.minimised)}</strong>
            </output>
          </TracePlayer>
        </div>
      )}
    </>
  );
}
