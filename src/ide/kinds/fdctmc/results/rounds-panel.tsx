import type { ReactNode } from "react";
import { formatNumber } from "../../../../core/format.ts";
import type { StudyRound } from "../../../../models/fdctmc/study.ts";
import { type Column, DataTable } from "../../../controls/data-table.tsx";
import { Section } from "../../../controls/results.tsx";
import type { LiveStudy } from "./use-study.ts";

type Row = StudyRound & { readonly round: number };

function numberColumn(title: string, value: (row: Row) => number): Column<Row> {
  return {
    title,
    value,
    isNumeric: true,
    render: (row) => <span className="result">{formatNumber(value(row), 7)}</span>,
  };
}

export function RoundsPanel({ study: { whole } }: { study: LiveStudy }): ReactNode {
  const rows = (whole.value?.rounds ?? []).map((row, round) => ({ ...row, round }));
  const columns: Column<Row>[] = [
    { title: "Round", value: ({ round }) => round },
    numberColumn("Expected cost", ({ cost }) => cost),
    ...Object.keys(whole.value?.best?.timeouts ?? {}).map((name, i) =>
      numberColumn(`◷ ${name}`, ({ delays }) => delays[i]),
    ),
  ];
  return (
    <Section title="Policy iteration">
      <p className="hint">
        Each round takes the costs under the last delays, and gives each timeout the best delay for one period, from the
        roots of a derivative. The cost never rises, and where the delays settle it is the least there is.
      </p>
      {rows.length === 0 ? (
        <p className="empty">There are no rounds without a target and a timeout to tune.</p>
      ) : (
        <DataTable
          title="Rounds of policy iteration"
          columns={columns}
          rows={rows}
          rowKey={({ round }) => String(round)}
          isStale={whole.isStale}
        />
      )}
    </Section>
  );
}
