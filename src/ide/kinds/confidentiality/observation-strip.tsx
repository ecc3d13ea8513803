import { type ReactNode, useEffect, useRef } from "react";
import type { PlayedRun, Session } from "../../../models/confidentiality/play/session.ts";

/** The positions shown on each side of the present one. The first and the last are always shown. */
const REACH = 3;
const MAX_NAMED = 3;

function sightAt({ observed }: Session, { sightings, showsEnd }: PlayedRun, position: number): string {
  const values = sightings[position]?.values;
  if (!values) return showsEnd ? "no more change" : "";
  if (position === 0 && observed.length !== 1)
    return observed.length > 2 * MAX_NAMED ? "start" : `(${values.join(", ")})`;
  const before = sightings[position - 1]?.values;
  const changes = observed.flatMap(({ name }, i) => (values[i] === before?.[i] ? [] : [`${name} = ${values[i]}`]));
  return `${changes.slice(0, MAX_NAMED).join(", ")}${changes.length > MAX_NAMED ? ", …" : ""}`;
}

function positionsAround(present: number, last: number): number[] {
  const near = Array.from({ length: 2 * REACH + 1 }, (_, i) => present - REACH + i);
  return [...new Set([0, ...near.filter((position) => position > 0 && position < last), last])];
}

interface StripProps {
  readonly session: Session;
  readonly tick: number;
  readonly onTick: (tick: number) => void;
}

/** What the attacker sees of each run, lined up, so that the common prefix and the first difference are plain. */
export function ObservationStrip({ session, tick, onTick }: StripProps): ReactNode {
  const { observed, runs, timeline, attack } = session;
  const { ticks } = timeline;
  const present = ticks.findLastIndex((shownAt) => shownAt <= tick);
  const positions = positionsAround(present, ticks.length - 1);
  const names = observed.length > 2 * MAX_NAMED ? "the low variables" : observed.map(({ name }) => name).join(", ");
  const scroller = useRef<HTMLDivElement>(null);
  useEffect(() => {
    const cell = scroller.current?.querySelector<HTMLElement>(`[data-position="${present}"]`);
    if (cell) scroller.current?.scrollTo({ left: cell.offsetLeft - scroller.current.clientWidth / 2 });
  }, [present]);
  const classOf = (position: number, i: number): string =>
    [
      position === attack?.index && "differs",
      position > present && "ahead",
      position - positions[i - 1] > 1 && "after-gap",
    ]
      .filter(Boolean)
      .join(" ");
  return (
    <div ref={scroller} className="mt-strip">
      <table>
        <caption className="hint">What the attacker sees{names && ` of ${names}`}</caption>
        <tbody>
          {runs.map((run, side) => (
            // biome-ignore lint/suspicious/noArrayIndexKey: a run is known by its side
            <tr key={side} className={`side-${side + 1}`}>
              {attack && <th scope="row">Run {side + 1}</th>}
              {positions.map((position, i) => (
                <td key={position} className={classOf(position, i)} data-position={position}>
                  <button
                    type="button"
                    className="mono"
                    aria-current={position === present}
                    onClick={() => onTick(ticks[position])}
                  >
                    <span className="result">{sightAt(session, run, position)}</span>
                  </button>
                </td>
              ))}
            </tr>
          ))}
        </tbody>
        {attack && (
          <tfoot>
            <tr className="hint">
              <td />
              <td colSpan={positions.length - 1}>
                <span>the same{positions.length < ticks.length && ` for ${attack.index - 1} changes`}</span>
              </td>
              <td className="differs">
                <span>different</span>
              </td>
            </tr>
          </tfoot>
        )}
      </table>
    </div>
  );
}
