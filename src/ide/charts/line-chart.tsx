import { Download } from "lucide-react";
import { type KeyboardEvent, type MouseEvent, type ReactNode, useState } from "react";
import { type ChartSpec, lineChart, type Series } from "../../core/drawing/line-chart.ts";
import { formatNumber } from "../../core/format.ts";
import type { Cell } from "../../core/text/escape.ts";
import { MenuButton } from "../controls/overlays.tsx";
import { useSize } from "../controls/use-size.ts";
import { downloadCsv, pictureCommands } from "../export/download.ts";
import { useCommands } from "../services/commands.ts";
import { useLooksStale } from "../tasks/use-stable.ts";
import { ShapeList } from "./shape-list.tsx";

interface LineChartProps {
  readonly title: string;
  /** For saved files, in place of the title: the measure, the time and what is assumed. */
  readonly subject?: string;
  /** What a CSV of the points at hand would leave out. */
  readonly omission?: string;
  readonly spec: ChartSpec;
  /** For the CSV, where `spec` draws only an outline of it. */
  readonly data?: readonly Series[];
  readonly height?: number;
  readonly isStale?: boolean;
  /** The user has clicked, or pressed Enter on, the point at this x. */
  readonly onPick?: (x: number) => void;
}

const EXPORT_SIZE = [640, 360] as const;

function readOut({ points, band }: Series, x: number): string | undefined {
  const range = band?.find((row) => row[0] === x);
  if (range && range[1] !== range[2]) return `${formatNumber(range[1])} to ${formatNumber(range[2])}`;
  const point = points.find((row) => row[0] === x);
  return point && formatNumber(point[1]);
}

function csvRows({ x, y, series }: ChartSpec): Cell[][] {
  const rows = series.flatMap(({ name, points, band = [] }): Cell[][] => [
    ...points.map((point) => [name, ...point]),
    ...band.map(([at, low, high]) => [name, at, undefined, low, high]),
  ]);
  return [["series", x.title, y.title, ...(series.some(({ band }) => band?.length) ? ["low", "high"] : [])], ...rows];
}

export function LineChart(props: LineChartProps): ReactNode {
  const { title, subject = title, omission, spec, data = spec.series, height = 190, isStale, onPick } = props;
  const [ref, { width }] = useSize();
  const looksStale = useLooksStale(isStale);
  const [cursor, setCursor] = useState<number>();
  const chart = lineChart(spec, Math.max(160, width), height);
  const allXs = spec.series.flatMap(({ points, band = [] }) => [...points, ...band].map(([x]) => x));
  const xs = [...new Set(allXs)].filter((x) => !spec.x.log || x > 0).sort((a, b) => a - b);
  const x = cursor === undefined ? undefined : xs.at(cursor);
  const values = spec.series.flatMap((series) => {
    const value = x === undefined ? undefined : readOut(series, x);
    return value === undefined ? [] : [`${series.name}: ${value}`];
  });
  const reading = x === undefined ? "" : [`${spec.x.title} ${formatNumber(x)}`, ...values].join("\n");

  const indexAt = ({ clientX, currentTarget }: MouseEvent): number => {
    const distance = (at: number): number =>
      Math.abs(chart.xScale(at) - (clientX - currentTarget.getBoundingClientRect().left));
    return xs.reduce((best, at, index) => (distance(at) < distance(xs[best]) ? index : best), 0);
  };
  const pick = (index: number | undefined): void => {
    setCursor(index);
    if (index !== undefined && index < xs.length) onPick?.(xs[index]);
  };
  const onKeyDown = (event: KeyboardEvent): void => {
    const step = { ArrowLeft: -1, ArrowRight: 1, Home: -xs.length, End: xs.length }[event.key];
    if (event.key === "Enter") pick(cursor);
    if (step === undefined) return;
    event.preventDefault();
    setCursor(Math.max(0, Math.min(xs.length - 1, (cursor ?? 0) + step)));
  };
  const exports = [
    ...pictureCommands("chart", subject, () => lineChart(spec, ...EXPORT_SIZE)),
    {
      id: "save-chart-csv",
      title: "Save data as CSV",
      run: () => downloadCsv(subject, csvRows({ ...spec, series: data }), omission),
    },
  ].map((command) => ({ ...command, isDisabled: isStale }));
  useCommands(title, exports);

  return (
    <figure ref={ref} className={`chart ${looksStale ? "stale" : ""}`} style={{ height }}>
      <div
        role="slider"
        tabIndex={0}
        aria-label={title}
        aria-valuemin={0}
        aria-valuemax={Math.max(0, xs.length - 1)}
        aria-valuenow={cursor ?? 0}
        aria-valuetext={reading || "Use the arrow keys to read the curve"}
        onMouseMove={(event) => setCursor(indexAt(event))}
        onMouseLeave={() => setCursor(undefined)}
        onBlur={() => setCursor(undefined)}
        // A tap comes with no move before it, so the cursor is still where the last one left it.
        onClick={(event) => pick(indexAt(event))}
        onKeyDown={onKeyDown}
      >
        <svg width={chart.frame.width} height={height} aria-hidden="true">
          <ShapeList shapes={chart.shapes} />
          {x !== undefined && (
            <path d={`M${chart.xScale(x)} ${chart.plot.y}v${chart.plot.height}`} stroke="var(--wire)" />
          )}
        </svg>
      </div>
      {x !== undefined && (
        <div className="tooltip result" style={{ bottom: 38, [chart.xScale(x) > width / 2 ? "left" : "right"]: 44 }}>
          {reading}
        </div>
      )}
      <div className="chart-menu">
        <MenuButton label={`Save ${title}`} icon={Download} commands={exports} />
      </div>
    </figure>
  );
}
