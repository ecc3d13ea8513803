import { type MouseEvent, type ReactNode, useMemo } from "react";
import { formatTime } from "../../../../models/fault-tree/model/index.ts";
import type { Span, TimedPlay } from "../../../../models/fault-tree/play/index.ts";
import { useSession } from "../session.ts";
import "./maintenance.css";

const MOST_ROWS = 40;
/** Each has a colour and a height of its own. */
const LOOKS = ["worn", "down", "waiting", "in work"] as const;

function lookOf({ status }: Span): (typeof LOOKS)[number] | undefined {
  return status === "up" ? undefined : status === "failed" || status === "held" ? "down" : status;
}

interface TimelinesProps {
  readonly play: TimedPlay;
  readonly now: number;
  readonly isStale: boolean;
  readonly onPick: (time: number) => void;
}

/** A row for the visits, and one for each element. Where they are too many, those to which something happens come first. */
export function Timelines({ play, now, isStale, onPick }: TimelinesProps): ReactNode {
  const { unit } = useSession();
  const rows = useMemo(() => {
    const share = (time: number): string => `${(100 * time) / play.end}%`;
    const { timelines } = play;
    const shown =
      timelines.length > MOST_ROWS
        ? timelines
            .toSorted((a, b) => Math.sign(b.spans.length - 1) - Math.sign(a.spans.length - 1))
            .slice(0, MOST_ROWS)
        : timelines;
    const visits = [...new Set(play.steps.filter(({ kind }) => kind === "visit").map(({ time }) => time))];
    const ticks = visits.map((time) => <i key={time} data-look="visit" style={{ left: share(time) }} />);
    const barsOf = (spans: readonly Span[]): ReactNode =>
      spans
        .filter(lookOf)
        .map((span) => (
          <i
            key={span.step}
            data-look={lookOf(span)}
            title={`${lookOf(span)} for ${formatTime(span.to - span.from, unit)}`}
            style={{ left: share(span.from), width: share(span.to - span.from) }}
          />
        ));
    return [
      ...(visits.length > 0 ? [{ key: "", name: "visits", bars: ticks }] : []),
      ...shown.map(({ element, spans }) => ({ key: element, name: element, bars: barsOf(spans) })),
    ];
  }, [play, unit]);
  const pick = ({ clientX, currentTarget }: MouseEvent): void => {
    const { left, width } = currentTarget.getBoundingClientRect();
    // A little ahead, so that a click on a thin bar lands in it.
    onPick(((clientX + 2 - left) / width) * play.end);
  };
  const hidden = play.timelines.length - MOST_ROWS;
  return (
    <figure className={`timelines ${isStale ? "stale" : ""}`} aria-label="Timelines">
      <div className="timeline-names">
        {rows.map(({ key, name }) => (
          <span key={key}>{name}</span>
        ))}
      </div>
      {/* The player's slider and keys do the same. */}
      <div className="timeline-tracks" aria-hidden="true" onClick={pick}>
        {rows.map(({ key, bars }) => (
          <div key={key} data-timeline={key}>
            {bars}
          </div>
        ))}
        <p>
          <span>0</span>
          <span>{formatTime(play.end / 2, unit)}</span>
          <span>{formatTime(play.end, unit)}</span>
        </p>
        <b style={{ left: `${(100 * now) / play.end}%` }} />
      </div>
      <figcaption>
        {LOOKS.map((look) => (
          <span key={look}>
            <i data-look={look} /> {look === "waiting" ? "waits for the crew" : look}
          </span>
        ))}
        {hidden > 0 && <span>and {hidden} more elements</span>}
      </figcaption>
    </figure>
  );
}
