import { type ReactNode, useEffect, useMemo, useState } from "react";
import { formatNumber } from "../../../../core/format.ts";
import type { Drawing } from "../../../../models/fdctmc/drawing/automata.ts";
import { hasCosts } from "../../../../models/fdctmc/drawing/drawn-costs.ts";
import { timelineOf } from "../../../../models/fdctmc/drawing/timeline.ts";
import { isClock } from "../../../../models/fdctmc/model.ts";
import { ShapeList } from "../../../charts/shape-list.tsx";
import { useSize } from "../../../controls/use-size.ts";
import type { Run } from "./use-run.ts";

const STEPS_IN_VIEW = 12;
const STAY_MILLISECONDS = 650;

/** After a step forward: how much of the stay before it has passed, from 0 to 1. After any other move, 1. */
function useStayShare(index: number): number {
  const [shown, setShown] = useState({ index, share: 1 });
  if (shown.index !== index) {
    const isAnimated = index === shown.index + 1 && !matchMedia("(prefers-reduced-motion: reduce)").matches;
    setShown({ index, share: isAnimated ? 0 : 1 });
  }
  const isRunning = shown.share < 1;
  useEffect(() => {
    if (!isRunning) return;
    const start = performance.now();
    let frame = requestAnimationFrame(function tick(): void {
      setShown({ index, share: Math.min(1, (performance.now() - start) / STAY_MILLISECONDS) });
      frame = requestAnimationFrame(tick);
    });
    return () => cancelAnimationFrame(frame);
  }, [index, isRunning]);
  return shown.index === index ? shown.share : 1;
}

/** The time, the cost, the clocks and the timeline of a run. */
export function RunView({ drawing, run }: { drawing: Drawing; run: Run }): ReactNode {
  const { moments, index } = run;
  const [ref, { width }] = useSize();
  const first = Math.floor(Math.max(0, index - 1) / STEPS_IN_VIEW) * STEPS_IN_VIEW;
  const timeline = useMemo(
    () => timelineOf(drawing, moments.slice(first, first + STEPS_IN_VIEW + 1), Math.max(200, width)),
    [drawing, moments, first, width],
  );
  const share = useStayShare(index);
  const moment = moments[share < 1 ? index - 1 : index];
  const passed = (moments[index].time - moment.time) * share;
  const time = moment.time + passed;
  const { height } = timeline.frame;
  return (
    <>
      <div className="run-gauges">
        <span>
          Time <strong>{formatNumber(time)}</strong>
        </span>
        {hasCosts(drawing) && (
          <span>
            Cost <strong>{formatNumber(moment.cost + passed * moment.costRate)}</strong>
          </span>
        )}
        {[...moment.deadlines].map(([event, deadline]) => {
          const { name } = drawing.model.events[event];
          const set = moments.find(({ deadlines }) => deadlines.get(event) === deadline) ?? moment;
          const left = Math.max(0, deadline - time);
          return (
            <span key={name}>
              ◷ {name} <progress aria-label={`Time left on ${name}`} max={deadline - set.time} value={left} />{" "}
              <strong>{formatNumber(left)}</strong> left
            </span>
          );
        })}
        {moment.deadlines.size === 0 && drawing.model.events.some(isClock) && <span>No clock runs</span>}
      </div>
      <figure ref={ref} className="run-timeline" style={{ height }}>
        <svg role="img" aria-label="Timeline of the run's states" width={timeline.frame.width} height={height}>
          <ShapeList shapes={timeline.shapes} />
          <path d={`M${timeline.xOf(time)} 0v${height - 8}`} stroke="var(--accent)" strokeWidth={2.5} />
        </svg>
      </figure>
    </>
  );
}
