import { FolderOpen } from "lucide-react";
import { type ReactNode, useContext, useEffect, useMemo, useState } from "react";
import { create } from "zustand";
import { plural } from "../../../../core/format.ts";
import { MEASURE_TABLE, type Measure, resultText } from "../../../../models/fault-tree/query/index.ts";
import type { ChangeRow, Review } from "../../../../models/fault-tree/studies/index.ts";
import type { Scenario } from "../../../../models/fault-tree/transform/index.ts";
import { Button, type Option } from "../../../controls/buttons.tsx";
import { type Column, DataTable } from "../../../controls/data-table.tsx";
import { Select } from "../../../controls/fields.tsx";
import { Badge, Notice, WorkNotice } from "../../../controls/results.tsx";
import { type OtherText, OtherTextsContext, useDocument, useSelection } from "../../../document/use-document.ts";
import { asSentence, notify } from "../../../services/messages.ts";
import { useTask } from "../../../tasks/use-task.ts";
import { type Overlay, useOverlay, useSession } from "../session.ts";
import { Change } from "./comparison.tsx";
import { Description } from "./described.tsx";
import { useMainMeasures } from "./main-measures.ts";
import { chooseFile, textOf } from "./open-text.ts";
import { useAnswer } from "./use-answer.ts";

/** By the model's id. It outlasts the panel, but is not stored: a link should not give away another file. */
const useBases = create<Readonly<Record<string, OtherText | undefined>>>(() => ({}));

/** Revisions are compared as they are written. */
const NO_ASSUMPTIONS = { failed: [], perfect: [] };

function Effect({
  option: { value: measure, label },
  review,
  present,
}: {
  option: Option<Measure>;
  review: Review;
  present: Scenario;
}): ReactNode {
  const { time, unit } = useSession();
  const { dimension, better, time: timing } = MEASURE_TABLE[measure];
  const isTimed = timing === "needed" || measure === "unavailability";
  const ask = (at: number): { measures: Measure[]; times: number[] } => ({
    measures: [measure],
    times: isTimed ? [at] : [],
  });
  const sides = [useAnswer(review.earlier, ask(time * review.timeFactor)), useAnswer(present, ask(time))];
  const results = sides.map(({ answer }) => answer?.results[0]);
  const [before, now] = sides.map(({ answer, work }, i) => {
    const result = results[i];
    return (result && resultText(result, undefined, answer?.unit ?? unit)?.text) ?? (work.error ? "no answer" : "…");
  });
  const [from, to] = results.map((result) => (result?.interval ? undefined : result?.value));
  const isComparable =
    from !== undefined && to !== undefined && (review.timeFactor === 1 || dimension === "probability");
  return (
    <div className={`effect ${sides.some(({ isStale }) => isStale) ? "stale" : ""}`} data-effect={measure}>
      <span className="muted">{label}</span>
      <span className="result">
        {before} → {now}
      </span>
      <span className="result">
        {isComparable && <Change before={from} now={to} isMoreBetter={better === "more"} />}
      </span>
    </div>
  );
}

/** A removed element is no longer drawn, so the gates that had it say so. */
function tagsOf(rows: readonly ChangeRow[]): Overlay["tags"] {
  const tags = new Map<string, { text: string; note: string; figure?: string }>(
    rows.map(({ element, change, details }) => [element, { text: change, note: details.join("\n") }]),
  );
  for (const { element, users } of rows) {
    for (const user of users) {
      const tag = tags.get(user);
      if (tag) tag.figure = tag.figure ? "inputs removed" : `− ${element}`;
    }
  }
  return tags;
}

function Entry({ element, description, details }: ChangeRow): ReactNode {
  return (
    <>
      {element}
      <Description text={description} />
      {details.map((detail) => (
        <span key={detail} className="row-detail">
          {detail}
        </span>
      ))}
    </>
  );
}

const COLUMNS: readonly Column<ChangeRow>[] = [
  { title: "Element", value: ({ element }) => element, render: (row) => <Entry {...row} /> },
  { title: "Change", value: ({ change }) => change, render: ({ change }) => <Badge>{change}</Badge> },
  { title: "Description", value: ({ description }) => description, isOnlySaved: true },
  { title: "Details", value: ({ details }) => details.join("; "), isOnlySaved: true },
];

export default function Changes(): ReactNode {
  const { scenario, topMeasure } = useSession();
  const model = useDocument();
  const [selection, setSelection] = useSelection();
  const base = useBases((bases) => bases[model.id]);
  const setBase = (chosen: OtherText | undefined): void => useBases.setState({ [model.id]: chosen });
  const otherTexts = useContext(OtherTextsContext);
  const [others, setOthers] = useState<readonly OtherText[]>([]);
  useEffect(() => void otherTexts?.(model).then(setOthers), [otherTexts, model]);
  const choices = base && !others.some(({ id }) => id === base.id) ? [base, ...others] : others;
  const open = (): void =>
    chooseFile("", (file) =>
      textOf(file).then(
        (text) => setBase({ id: "file", title: file.name, text }),
        (error: Error) => notify(`${file.name}: ${error.message}`, { tone: "warning" }),
      ),
    );

  const present = scenario && { ...scenario, whatIf: NO_ASSUMPTIONS };
  const work = useTask("fault-tree-causes/review", base && present && { text: base.text, present });
  const review = base && !work.error ? work.output : undefined;
  const { isStale } = work;
  const title = `Changes since ${base?.title}`;
  useOverlay(useMemo(() => review && { title, tags: tagsOf(review.rows), isStale }, [review, title, isStale]));
  const { options } = useMainMeasures(topMeasure);
  return (
    <div className="section changes">
      <Select
        label="Compare with"
        value={base?.id ?? ""}
        options={[{ value: "", label: "Nothing" }, ...choices.map(({ id, title: label }) => ({ value: id, label }))]}
        onChange={(chosen) => setBase(choices.find(({ id }) => id === chosen))}
      />
      <div className="row">
        <Button icon={FolderOpen} onClick={open}>
          Choose a file…
        </Button>
      </div>
      {!base && (
        <p className="hint">
          Choose an earlier version, another model or a file, to see what has changed since, and to what effect.
        </p>
      )}
      {base && work.error && <p className="hint">{base.title} cannot be compared:</p>}
      {base && <WorkNotice work={work} />}
      {review && present && (
        <>
          {review.warnings.map((warning) => (
            <Notice key={warning} tone="warning">
              {asSentence(warning)}
            </Notice>
          ))}
          <div className={isStale ? "stale" : undefined}>
            {options.map((option) => (
              <Effect key={option.value} option={option} review={review} present={present} />
            ))}
          </div>
          <p className="hint">
            {review.rows.length > 0 ? `${plural(review.rows.length, "change")}.` : "No element differs."}
          </p>
          {review.rows.length > 0 && (
            <DataTable
              title="Changes"
              subject={title}
              columns={COLUMNS}
              rows={review.rows}
              rowKey={({ element }) => element}
              isStale={isStale}
              isSelected={({ element }) => selection.includes(element)}
              onSelect={({ element, change, users }) =>
                setSelection(change === "removed" ? users.slice(0, 1) : [element])
              }
            />
          )}
        </>
      )}
    </div>
  );
}
