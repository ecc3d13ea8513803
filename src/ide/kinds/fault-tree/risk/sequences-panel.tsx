import { type ReactNode, useContext, useState } from "react";
import { formatCount, formatNumber, plural } from "../../../../core/format.ts";
import { collectsExpressions, isAllWell, linksOf, sequenceNamed } from "../../../../models/fault-tree/model/index.ts";
import { type FaultTreeResult, resultText, spanOf } from "../../../../models/fault-tree/query/index.ts";
import {
  type CutSurvey,
  frequencyUnit,
  isSameEntry,
  mainOutcomes,
  outcomeLabel,
  rangeText,
} from "../../../../models/fault-tree/studies/index.ts";
import { type Column, DataTable } from "../../../controls/data-table.tsx";
import { Section, WorkNotice } from "../../../controls/results.tsx";
import { useTask } from "../../../tasks/use-task.ts";
import { useRequirements } from "../causes/requirements.tsx";
import { MissionField } from "../results/about-fields.tsx";
import { subjectOf, useSession } from "../session.ts";
import { Histogram, Shares } from "../uncertainty/samples.tsx";
import { RiskContext } from "./state.ts";
import { useIsTimed } from "./timed.ts";
import { useSheet } from "./use-sheet.ts";

type Cut = CutSurvey["cuts"][number];

const LISTED = 200;
const CUT_COLUMNS: Column<Cut>[] = [
  { title: "Events", value: ({ events }) => events.join(", ") || "none: nothing has to fail" },
  {
    title: "Probability",
    hint: "That these events have failed, whatever the others do.",
    isNumeric: true,
    value: ({ probability }) => probability,
  },
];

function SequenceCuts({ initiator, sequence }: { initiator: string; sequence: string }): ReactNode {
  const { time, traits, whatIf } = useSession();
  const { scenario } = useContext(RiskContext);
  const question = scenario && { scenario, initiator, sequence, time, isOrdered: false, likeliest: LISTED };
  const work = useTask("fault-tree-risk/cuts", question);
  const survey = work.partial ?? (work.error ? undefined : work.output);
  const isStale = work.isStale && !work.partial;
  const summary =
    survey &&
    [
      plural(survey.count, "minimal cut set"),
      survey.reach === undefined ? "" : ` of up to ${plural(survey.reach, "event")}`,
      survey.cuts.length < survey.count ? `, of which ${formatCount(survey.cuts.length)} are listed.` : ".",
      traits.isStatic ? "" : " They are those of its failures alone, so a heading that must work may rule some out.",
      survey.ignoresRepair ? " Their probabilities ignore repair." : "",
    ].join("");
  return (
    <Section title={`Cut sets of ${sequence}`}>
      <WorkNotice work={work} />
      <p className={`hint ${isStale ? "stale" : ""}`}>{summary ?? (work.status === "running" && "Searching…")}</p>
      {survey && survey.cuts.length > 0 && (
        <DataTable
          title="Cut sets of the sequence"
          subject={subjectOf(`Cut sets of ${sequence} after ${initiator}. ${summary}`, { whatIf })}
          columns={survey.cuts[0].probability === undefined ? CUT_COLUMNS.slice(0, 1) : CUT_COLUMNS}
          rows={survey.cuts}
          rowKey={({ events }) => JSON.stringify(events)}
          pageSize={8}
          isStale={isStale}
        />
      )}
    </Section>
  );
}

function keyOf({ initiator, sequence, consequence }: FaultTreeResult): string {
  return JSON.stringify([initiator, sequence, consequence]);
}

function valueColumn(title: string): Column<FaultTreeResult> {
  return {
    title,
    isNumeric: true,
    value: (row) => row.value ?? resultText(row)?.text,
    sortValue: (row) => spanOf(row)?.[1],
    render: (row) => <span className="result">{resultText(row)?.text}</span>,
  };
}

export default function SequencesPanel(): ReactNode {
  const { format, unit, whatIf } = useSession();
  const { sequences, spread, isUncertain } = useContext(RiskContext);
  const { risk, sheet, part, sequence, show, showSequence } = useSheet();
  const [consequence, setConsequence] = useState<string>();
  const [isTimed, requirements] = [useIsTimed(), useRequirements()];
  const results = sequences?.answer?.results ?? [];
  const [rows, sums] = ["sequences", "consequences"].map((kind) => results.filter(({ measure }) => measure === kind));
  const selected = rows.find((row) => row.sequence === sequence && row.initiator === sheet?.initiator);
  const subject = selected ?? sums.find((row) => row.consequence === consequence) ?? mainOutcomes(results).at(0);
  const sampled = (row?: FaultTreeResult): FaultTreeResult | undefined =>
    row && spread?.answer?.results.find((one) => isSameEntry(one, row));
  const per = frequencyUnit(format, unit);
  const range: Column<FaultTreeResult> = {
    title: "5% to 95%",
    isNumeric: true,
    value: (row) => (spread?.isStale ? undefined : rangeText(sampled(row) ?? row)),
  };
  const columns: Column<FaultTreeResult>[] = [
    { title: "Sequence", value: (row) => row.sequence },
    ...(risk.initiators.length > 1 ? [{ title: "Initiator", value: (row: FaultTreeResult) => row.initiator }] : []),
    valueColumn("Probability"),
  ];
  if (rows.some(({ frequency }) => frequency !== undefined))
    columns.push({
      title: "Frequency",
      hint: `The initiator's frequency${per}, times the probability.`,
      isNumeric: true,
      value: ({ frequency }) => frequency,
      render: ({ frequency }) => (
        <span className="result">{frequency === undefined ? "" : formatNumber(frequency)}</span>
      ),
    });
  const hasCuts =
    sheet &&
    sequence !== undefined &&
    !collectsExpressions(sheet.tree) &&
    linksOf(risk, sequenceNamed(risk, sequence)).length === 0;
  const isFirst = risk.initiators.some(
    ({ name, eventTree }) => name === sheet?.initiator && eventTree === sheet.tree.name,
  );
  const isSuccess = hasCuts && isFirst && part?.kind === "route" && isAllWell(sheet.tree, part.route);
  return (
    <>
      {isTimed && (
        <div className="section">
          <MissionField />
        </div>
      )}
      {isSuccess && (
        <Section title={`Cut sets of ${sequence}`}>
          <p className="hint">None: every heading on this path works.</p>
        </Section>
      )}
      {hasCuts && !isSuccess && sheet.initiator !== undefined && (
        <SequenceCuts initiator={sheet.initiator} sequence={sequence} />
      )}
      {isUncertain && spread && subject && (
        <Section title={`Uncertainty of ${subject.sequence ?? subject.consequence}`}>
          <Histogram
            title={outcomeLabel(subject) + (subject.measure === "consequences" ? per : "")}
            spread={spread}
            result={sampled(subject)}
            requirements={requirements.filter(({ measure }) => measure === subject.measure)}
          />
          <Shares spread={spread} result={sampled(subject)} />
        </Section>
      )}
      {sums.length > 0 && (
        <Section title="Consequences">
          <DataTable
            title="Consequences"
            subject={subjectOf(`Frequencies of the consequences${per}`, { whatIf })}
            columns={[
              { title: "Consequence", value: (row) => row.consequence },
              valueColumn("Frequency"),
              ...(isUncertain ? [range] : []),
            ]}
            rows={sums}
            rowKey={keyOf}
            isStale={sequences?.isStale}
            isSelected={(row) => isUncertain && row === subject}
            onSelect={
              isUncertain
                ? (row) => {
                    setConsequence(row.consequence);
                    if (sheet && selected) show(sheet);
                  }
                : undefined
            }
          />
        </Section>
      )}
      <Section title="All sequences">
        {!selected && <p className="hint">Choose one to see its path and its cut sets.</p>}
        <DataTable
          title="Sequences"
          subject={subjectOf("Sequences", { whatIf })}
          columns={columns}
          rows={rows}
          rowKey={keyOf}
          sortBy={columns.at(-1)?.title}
          isStale={sequences?.isStale}
          isSelected={(row) => row === selected}
          onSelect={(row) => showSequence(row.initiator, row.sequence ?? "")}
        />
      </Section>
    </>
  );
}
