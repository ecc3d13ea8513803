import { type ClipboardEvent, type ReactNode, useState } from "react";
import { formatCount, plural } from "../../../../core/format.ts";
import { editElement } from "../../../../models/fault-tree/editing/index.ts";
import type { BasicEvent, Value } from "../../../../models/fault-tree/model/index.ts";
import {
  type Pasted,
  pasteRows,
  splitRows,
  VALUE_KEYS,
  type ValueKey,
  valuesOfEvent,
  withValues,
} from "../../../../models/fault-tree/studies/index.ts";
import { type Column, DataTable } from "../../../controls/data-table.tsx";
import { SearchField } from "../../../controls/fields.tsx";
import { useSelection } from "../../../document/use-document.ts";
import { settleDraft } from "../../../services/drafts.ts";
import { notify } from "../../../services/messages.ts";
import { ValueField } from "../inspector/value-field.tsx";
import { useSession } from "../session.ts";

const TITLES: Readonly<Record<ValueKey, string>> = {
  rate: "Rate",
  probability: "Probability",
  phases: "Phases",
  shape: "Shape",
  scale: "Scale",
  mean: "Mean",
  stddev: "Deviation",
  dormancy: "Dormancy",
  repair: "Repair",
};
const RANGES: Partial<Record<ValueKey, "probability" | "positive" | "any">> = {
  probability: "probability",
  phases: "positive",
  shape: "positive",
  scale: "positive",
  stddev: "positive",
  mean: "any",
};
const NAMES_SHOWN = 5;

/** Whether the event can take a value there. A rate and a probability may replace each other. */
function hasCell(event: BasicEvent, key: ValueKey): boolean {
  const values = valuesOfEvent(event);
  const ages = event.lifetime.kind !== "probability" && event.lifetime.kind !== "formula";
  if (key === "rate" || key === "probability") return Boolean(values.rate ?? values.probability);
  if (key === "repair") return values.rate !== undefined || event.lifetime.kind === "phase-type";
  return key === "dormancy" ? ages : values[key === "phases" ? "rate" : key] !== undefined;
}

function Cell({ event, column }: { event: BasicEvent; column: ValueKey }): ReactNode {
  const { change } = useSession();
  if (!hasCell(event, column)) return null;
  const shown = valuesOfEvent(event)[column];
  const mayBeEmpty = !shown || column === "dormancy" || column === "repair";
  const set = (value: Value | undefined): boolean =>
    change((draft) => editElement(draft, event, (present) => withValues(present, { [column]: value })));
  return (
    <div data-column={column}>
      <ValueField
        label={`${TITLES[column]} of ${event.name}`}
        hidesLabel
        placeholder={mayBeEmpty ? "" : undefined}
        value={shown}
        range={RANGES[column]}
        dimension={column === "rate" || column === "repair" ? "rate" : undefined}
        onChange={set}
      />
    </div>
  );
}

/** Numbers without names, pasted into a cell, fill the table from there down and to the right. */
function rowsFromCell(cell: HTMLElement, rows: readonly string[][], keys: readonly ValueKey[]): string[][] {
  const names: string[] = [];
  for (let row: Element | null = cell.closest("tr"); row; row = row.nextElementSibling) {
    names.push(row.querySelector<HTMLElement>("[data-name]")?.dataset.name ?? "");
  }
  const skipped = new Array<string>(keys.indexOf(cell.dataset.column as ValueKey)).fill("");
  return rows.map((cells, i) => [names[i] ?? "", ...skipped, ...cells]);
}

function describe({ changed, added }: Pasted): string {
  const names = `${added.slice(0, NAMES_SHOWN).join(", ")}${added.length > NAMES_SHOWN ? ", …" : ""}`;
  const news = added.length > 0 ? `, and added ${added.length} that no gate uses yet: ${names}` : "";
  return `set the values of ${plural(changed.length, "event")}${news}`;
}

export default function EventTable(): ReactNode {
  const { draft, format, traits, change } = useSession();
  const [selection, setSelection] = useSelection();
  const [filter, setFilter] = useState("");
  const events = draft.elements.filter((element) => element.role === "event");
  const used = new Set(events.flatMap((event) => VALUE_KEYS.filter((key) => valuesOfEvent(event)[key])));
  const offered = ["rate", "probability", ...(format === "open-psa" ? [] : [traits.isStatic ? "repair" : "dormancy"])];
  const keys = VALUE_KEYS.filter((key) => used.has(key) || offered.includes(key));

  const onPaste = (paste: ClipboardEvent): void => {
    const target = paste.target as HTMLElement;
    const rows = splitRows(paste.clipboardData.getData("text/plain"));
    if (target instanceof HTMLInputElement && rows.flat().length < 2) return;
    paste.preventDefault();
    paste.stopPropagation();
    settleDraft();
    const cell = target.closest<HTMLElement>("[data-column]");
    const isNameless = rows.every(
      ([first]) => /^[\d,.e+-]*$/i.test(first) && !events.some(({ name }) => name === first),
    );
    let pasted: Pasted | undefined;
    const isDone = change((present) => {
      pasted = pasteRows(present, cell && isNameless ? rowsFromCell(cell, rows, keys) : rows, keys);
      return { draft: pasted.draft };
    });
    if (isDone && pasted) notify(describe(pasted));
  };

  const nameOf = ({ name }: BasicEvent): ReactNode => (
    <button type="button" data-name={name} onClick={() => setSelection([name])}>
      {name}
    </button>
  );
  const columns: Column<BasicEvent>[] = [
    { title: "Event", value: ({ name }) => name, render: nameOf },
    ...keys.map((key) => ({
      title: TITLES[key],
      value: (event: BasicEvent) => {
        const text = valuesOfEvent(event)[key]?.text;
        return text === undefined || Number.isNaN(Number(text)) ? text : Number(text);
      },
      render: (event: BasicEvent) => <Cell event={event} column={key} />,
    })),
    { title: "Lifetime", value: ({ lifetime }) => lifetime.kind },
  ];
  const found = events.filter(({ name }) => name.toLowerCase().includes(filter.trim().toLowerCase()));
  const omission =
    found.length < events.length
      ? `Only the ${formatCount(found.length)} of ${plural(events.length, "event")} with "${filter.trim()}" in their name are listed.`
      : undefined;
  const order = ["name", ...keys].join(", ");
  return (
    <div className="page event-table" onPaste={onPaste}>
      <div className="row">
        <SearchField label="Find events" value={filter} onChange={setFilter} />
        <textarea
          className="spacer"
          rows={1}
          value=""
          onChange={() => {}}
          aria-label="Paste rows from a spreadsheet"
          placeholder={`Paste rows from a spreadsheet: ${order}`}
        />
      </div>
      <DataTable
        title="Basic events"
        columns={columns}
        rows={found}
        rowsToSave={async () => ({ rows: found, omission })}
        rowKey={({ name }) => name}
        isSelected={({ name }) => selection.includes(name)}
        pageSize={50}
      />
    </div>
  );
}
