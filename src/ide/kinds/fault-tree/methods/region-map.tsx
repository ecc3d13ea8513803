import { Download } from "lucide-react";
import { type KeyboardEvent, type MouseEvent, type ReactNode, useMemo } from "react";
import type { RegionMap } from "../../../../models/fault-tree/studies/index.ts";
import { ShapeList } from "../../../charts/shape-list.tsx";
import { MenuButton } from "../../../controls/overlays.tsx";
import { useSize } from "../../../controls/use-size.ts";
import { downloadCsv, pictureCommands } from "../../../export/download.ts";
import { regionChart } from "./region-picture.ts";

interface RegionPlotProps {
  readonly map: RegionMap;
  /** The value of each of the map's parameters. */
  readonly point: readonly number[];
  readonly description: string;
  /** For saved files. */
  readonly subject: string;
  readonly isStale: boolean;
  readonly onPoint: (point: readonly number[]) => void;
}

const TITLE = "Map of the regions";
const KEY_STEPS = 50;
const ARROWS: Readonly<Record<string, readonly number[]>> = {
  ArrowLeft: [-1, 0],
  ArrowRight: [1, 0],
  ArrowDown: [0, -1],
  ArrowUp: [0, 1],
};

/** A click, or an arrow key, tries a point. */
export function RegionPlot({ map, point, description, subject, isStale, onPoint }: RegionPlotProps): ReactNode {
  const [ref, { width, height }] = useSize();
  const chart = useMemo(() => regionChart(map, Math.max(160, width), Math.max(120, height)), [map, width, height]);
  const regions = useMemo(() => <ShapeList shapes={chart.shapes} />, [chart]);
  const { xScale, yScale, frame, plot } = chart;
  const moveTo = (wanted: readonly number[]): void =>
    onPoint(
      map.domain.map(([low, high], axis) => {
        // Three digits of the range are finer than a pixel, and still short enough to read.
        const unit = 10 ** Math.floor(Math.log10((high - low) / 300));
        return Math.min(high, Math.max(low, Number((Math.round(wanted[axis] / unit) * unit).toPrecision(12))));
      }),
    );
  const onClick = ({ clientX, clientY, currentTarget }: MouseEvent): void => {
    const { left, top } = currentTarget.getBoundingClientRect();
    moveTo([xScale.invert(clientX - left), yScale.invert(clientY - top)]);
  };
  const onKeyDown = (event: KeyboardEvent): void => {
    const steps = ARROWS[event.key];
    if (!steps) return;
    event.preventDefault();
    moveTo(map.domain.map(([low, high], axis) => point[axis] + (steps[axis] * (high - low)) / KEY_STEPS));
  };
  const rows = (): (string | number)[][] => [
    [...map.names.flatMap((name) => [`${name} from`, `${name} to`]), "verdict"],
    ...map.cells.map(({ box, verdict }) => [...box.flat(), verdict]),
  ];
  const exports = [
    ...pictureCommands("map", subject, () => regionChart(map, 640, 480)),
    { id: "save-boxes-csv", title: "Save boxes as CSV", run: () => downloadCsv(subject, rows()) },
  ].map((command) => ({ ...command, isDisabled: isStale }));
  const isOnMap = map.domain.every(([low, high], axis) => low <= point[axis] && point[axis] <= high);
  const [x, y] = [xScale(point[0]), yScale(point[1] ?? 0.5)];
  return (
    <figure ref={ref} className={`chart region-map ${isStale ? "stale" : ""}`} aria-busy={isStale}>
      <div
        role="slider"
        tabIndex={0}
        aria-label={TITLE}
        aria-valuemin={map.domain[0][0]}
        aria-valuemax={map.domain[0][1]}
        aria-valuenow={point[0]}
        aria-valuetext={description}
        onClick={onClick}
        onKeyDown={onKeyDown}
      >
        <svg width={frame.width} height={frame.height} aria-hidden="true">
          {regions}
          <g visibility={isOnMap ? undefined : "hidden"}>
            <path
              d={`M${x} ${plot.y}v${plot.height}${point.length > 1 ? `M${plot.x} ${y}h${plot.width}` : ""}`}
              stroke="var(--ink)"
              strokeDasharray="2 3"
              opacity={0.6}
            />
            <circle cx={x} cy={y} r={5} fill="var(--accent)" stroke="var(--surface)" strokeWidth={2} />
          </g>
        </svg>
      </div>
      <div className="chart-menu">
        <MenuButton label="Save the map" icon={Download} commands={exports} />
      </div>
    </figure>
  );
}
