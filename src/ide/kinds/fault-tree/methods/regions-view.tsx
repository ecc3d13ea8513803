import { type ReactNode, useEffect } from "react";
import { formatNumber } from "../../../../core/format.ts";
import type { Verdict } from "../../../../models/fault-tree/engines/index.ts";
import type { RegionMap } from "../../../../models/fault-tree/studies/index.ts";
import { ShapeList } from "../../../charts/shape-list.tsx";
import { NumberField, Select } from "../../../controls/fields.tsx";
import { Badge, WorkNotice } from "../../../controls/results.tsx";
import { useLastDefined, useView } from "../../../document/use-document.ts";
import { useTask } from "../../../tasks/use-task.ts";
import { useSession } from "../session.ts";
import { AddParameter } from "./add-parameter.tsx";
import "./methods.css";
import { objectionTo, TREE_VIEW } from "../../../../models/fault-tree/studies/index.ts";
import { Button } from "../../../controls/buttons.tsx";
import { useDocument } from "../../../document/use-document.ts";
import { subjectOf } from "../session.ts";
import { RegionPlot } from "./region-map.tsx";
import { drawBoxes, verdictAt } from "./region-picture.ts";
import { useFunctionMeasures, useRanges } from "./state.ts";
import { useMapRequirement } from "./use-map-requirement.ts";

const COMPARISONS = [
  { value: ">", label: ">" },
  { value: ">=", label: "≥" },
  { value: "<", label: "<" },
  { value: "<=", label: "≤" },
] as const;
const VERDICTS = {
  satisfied: { label: "Met", badge: "proved to meet it", tone: "good" },
  violated: { label: "Not met", badge: "proved not to meet it", tone: "danger" },
  unknown: { label: "Undecided", badge: "undecided", tone: undefined },
} as const;

export default function RegionsView(): ReactNode {
  if (useSession().draft.parameters.length > 0) return <Regions />;
  return (
    <div className="page no-parameters">
      <p className="muted">
        The map shows which values of one or two parameters are proved to meet a requirement. This tree has no parameter
        yet.
      </p>
      <AddParameter />
    </div>
  );
}

function Regions(): ReactNode {
  const session = useSession();
  const { scenario, draft, constants, savedConstants, setConstants, tryConstants } = session;
  const model = useDocument();
  // A point is tried for as long as the map is in view.
  useEffect(() => () => model.endPreview(), [model]);
  const requirement = useMapRequirement();
  const { measure, comparison, threshold } = requirement;
  const [chosenAxes, setAxes] = useView(TREE_VIEW, "mapAxes");
  const [rangeOf, setRange] = useRanges();
  const measures = useFunctionMeasures();
  const known = chosenAxes.filter((name) => draft.parameters.includes(name));
  const axes = [...new Set([...known, ...draft.parameters])].slice(0, 2).sort();
  const fixed = Object.entries(constants).filter(([name]) => !axes.includes(name));
  const ranges = Object.fromEntries(axes.map((name) => [name, rangeOf(name)]));
  const work = useTask(
    "fault-tree-methods/regions",
    scenario && {
      scenario: { ...scenario, constants: Object.fromEntries(fixed) },
      ranges,
      measure,
      comparison,
      threshold,
    },
  );
  const current = work.isStale ? work.partial : work.output;
  const last = useLastDefined(current);
  const map =
    !(work.error && !current) && last?.names.every((name) => draft.parameters.includes(name)) ? last : undefined;
  const point = map?.names.map((name) => constants[name]) ?? [];
  const verdict = VERDICTS[current ? verdictAt(current, point) : "unknown"];
  const place = map?.names.map((name, axis) => `${name} = ${formatNumber(point[axis], 6)}`).join(", ");
  const valuesAt = (at: readonly number[]): Record<string, number> =>
    Object.fromEntries(map?.names.map((name, axis) => [name, at[axis]]) ?? []);
  const isTried = axes.some((name) => constants[name] !== savedConstants[name]);
  const keepPoint = (): void => {
    // A range follows its parameter's value until it is stored, and the map should stay as it is.
    for (const name of axes) setRange(name, ranges[name]);
    setConstants(valuesAt(point));
  };
  const measureLabel = measures.find(({ value }) => value === measure)?.label;
  const required = `${measureLabel} ${comparison} ${threshold ?? current?.threshold ?? "…"}`;
  const slice = fixed.map(([name, value]) => `${name} = ${formatNumber(value)}`).join(", ");
  return (
    <div className="page regions">
      <div className="row requirement">
        <Select label="Require" value={measure} options={measures} onChange={requirement.setMeasure} />
        <Select
          label="Comparison"
          hidesLabel
          value={comparison}
          options={COMPARISONS}
          onChange={requirement.setComparison}
        />
        <NumberField
          label="Threshold"
          hidesLabel
          value={threshold}
          placeholder={current && String(current.threshold)}
          onChange={requirement.setThreshold}
        />
        {!requirement.isListed && current && (
          <Button
            title="Add it to the requirements of this tree"
            onClick={() => requirement.setThreshold(current.threshold)}
          >
            Require it
          </Button>
        )}
        <span className="spacer" />
        {map && <Shares map={map} isStale={!current} />}
      </div>
      <WorkNotice work={work} />
      {map && (
        <RegionPlot
          map={map}
          point={point}
          description={`${place}: ${verdict.badge}`}
          isStale={!current}
          subject={subjectOf(`Where ${required}${slice && `, at ${slice}`}`, session)}
          onPoint={(at) => tryConstants(valuesAt(at))}
        />
      )}
      <div className="row">
        {axes.map((name, axis) => (
          <AxisRange
            key={name}
            name={name}
            others={fixed.map(([other]) => other)}
            onReplace={(other) => setAxes(axes.with(axis, other))}
          />
        ))}
        <span className="spacer" />
        {map && (
          <output aria-label="The point tried" className={`result ${current ? "" : "stale"}`}>
            <Badge tone={verdict.tone}>
              {place}: {verdict.badge}
            </Badge>
          </output>
        )}
      </div>
      <div className="row">
        <p className="hint spacer">
          Click the map, or use the arrow keys on it, to try a point on the tree.
          {slice && ` It is the slice at ${slice}.`}
          {requirement.others.length > 0 && ` It says nothing of ${requirement.others.join(", ")}.`}
        </p>
        <Button disabled={!isTried} onClick={keepPoint}>
          Write it to the file
        </Button>
      </div>
    </div>
  );
}

function Shares({ map, isStale }: { map: RegionMap; isStale: boolean }): ReactNode {
  const shareOf = (verdict: Verdict): number =>
    map.cells.reduce((sum, cell) => sum + (cell.verdict === verdict ? cell.share : 0), 0);
  return (
    <ul className={`plain-list row shares ${isStale ? "stale" : ""}`} aria-label="Shares of the map">
      {(Object.keys(VERDICTS) as Verdict[]).map((verdict) => (
        <li key={verdict}>
          <svg width={14} height={14} aria-hidden="true">
            <ShapeList shapes={drawBoxes([{ x: 0.5, y: 0.5, width: 13, height: 13 }], verdict)} />
          </svg>
          {VERDICTS[verdict].label} <span className="result">{(100 * shareOf(verdict)).toFixed(1)}%</span>
        </li>
      ))}
    </ul>
  );
}

interface AxisRangeProps {
  readonly name: string;
  /** The parameters that could take its place. */
  readonly others: readonly string[];
  readonly onReplace: (name: string) => void;
}

function AxisRange({ name, others, onReplace }: AxisRangeProps): ReactNode {
  const { draft, savedConstants } = useSession();
  const [rangeOf, setRange] = useRanges();
  const [low, high] = rangeOf(name);
  const check = (end: number): string | undefined =>
    objectionTo(draft, savedConstants, { name, key: "parameter" }, end);
  const options = [name, ...others].map((value) => ({ value, label: value }));
  return (
    <div className="axis-range">
      {others.length > 0 ? (
        <Select label={`Axis of ${name}`} hidesLabel value={name} options={options} onChange={onReplace} />
      ) : (
        name
      )}
      <NumberField
        label={`Lowest ${name}`}
        hidesLabel
        value={low}
        check={(from) => (from < high ? check(from) : `enter less than ${high}`)}
        onChange={(from) => setRange(name, [from, high])}
      />
      to
      <NumberField
        label={`Highest ${name}`}
        hidesLabel
        value={high}
        min={low}
        isAboveMin
        check={check}
        onChange={(to) => setRange(name, [low, to])}
      />
    </div>
  );
}
