import { type ReactNode, useMemo, useState } from "react";
import { plural, withoutNoise } from "../../../../core/format.ts";
import { listNames } from "../../../../models/fault-tree/editing/index.ts";
import {
  type CellChange,
  type EventColumn,
  eventColumn,
  type Meaning,
  pasteRows,
  type Sheet,
} from "../../../../models/fault-tree/studies/index.ts";
import { Button, type Option } from "../../../controls/buttons.tsx";
import { type Column, DataTable } from "../../../controls/data-table.tsx";
import { Checkbox, Select } from "../../../controls/fields.tsx";
import { Dialog } from "../../../controls/overlays.tsx";
import { Notice } from "../../../controls/results.tsx";
import { notifyUndoable, useDocument } from "../../../document/use-document.ts";
import { asSentence } from "../../../services/messages.ts";
import { useSession } from "../session.ts";

interface PastePreviewProps {
  readonly sheet: Sheet;
  readonly columns: readonly EventColumn[];
  /** Without a sheet, the preview is over. */
  readonly onChange: (sheet: Sheet | undefined) => void;
}

const OTHER_MEANINGS: Partial<Record<Meaning, string>> = {
  ignored: "Ignored",
  name: "Event's name",
  mttf: "Mean time to failure",
  mttr: "Mean time to repair",
};
const COLUMNS: readonly Column<CellChange>[] = [
  { title: "Event", value: ({ name }) => name },
  { title: "Column", value: ({ column }) => eventColumn(column).title },
  { title: "Now", value: ({ before }) => withoutNoise(before) || "none" },
  { title: "Becomes", value: ({ after }) => after || "none" },
];
const MOST_LISTED = 200;

export function PastePreview({ sheet, columns, onChange }: PastePreviewProps): ReactNode {
  const { draft, change } = useSession();
  const model = useDocument();
  const [addsUnknown, setAddsUnknown] = useState(false);
  const {
    changes,
    unknown,
    problems,
    unnamed = [],
    refusal,
  } = useMemo(() => pasteRows(draft, sheet, addsUnknown), [draft, sheet, addsUnknown]);
  const close = (): void => onChange(undefined);
  const names = new Set(changes.map(({ name }) => name));
  const apply = (): void => {
    if (!change((present) => ({ draft: pasteRows(present, sheet, addsUnknown).draft }))) return;
    notifyUndoable(model, `Changed ${plural(names.size, "event")}.`);
    close();
  };
  const meanings = new Set([
    ...Object.keys(OTHER_MEANINGS),
    ...columns.map(({ id }) => id),
    ...sheet.columns.map(({ meaning }) => meaning),
  ]);
  const options = ([...meanings] as Meaning[]).map(
    (value): Option<Meaning> => ({
      value,
      label: OTHER_MEANINGS[value] ?? eventColumn(value as EventColumn["id"]).title,
    }),
  );
  const mean = (at: number, meaning: Meaning): void =>
    onChange({ ...sheet, columns: sheet.columns.map((column, i) => (i === at ? { ...column, meaning } : column)) });
  const sampleOf = (at: number): string => sheet.rows.find(({ cells }) => cells[at])?.cells[at] ?? "";
  const isMeant = sheet.columns.some(({ meaning }) => meaning !== "name" && meaning !== "ignored");
  const replaced = changes.filter(({ column, after }) => (column === "rate" || column === "probability") && !after);
  return (
    <Dialog title="What will change" isWide onClose={close}>
      <div className="paste-preview">
        <div className="meanings">
          {[...sheet.columns.entries()].map(([at, { heading, meaning }]) => {
            const label = heading || `Column ${at + 1}: ${sampleOf(at)}`;
            return (
              sampleOf(at) && (
                <Select
                  key={at}
                  label={label}
                  hint={label}
                  value={meaning}
                  options={options}
                  onChange={(to) => mean(at, to)}
                />
              )
            );
          })}
        </div>
        {!isMeant && <Notice>No heading says what the values are. Choose it above.</Notice>}
        {problems.length > 0 && (
          <Notice tone="warning">
            {plural(problems.length, "row")} could not be read, and will change nothing:
            <ul>
              {problems.slice(0, MOST_LISTED).map((problem) => (
                <li key={problem}>{problem}</li>
              ))}
              {problems.length > MOST_LISTED && <li>and {problems.length - MOST_LISTED} more</li>}
            </ul>
          </Notice>
        )}
        {unknown.length > 0 && (
          <Notice tone="warning">
            Not in the model: {unknown.slice(0, 12).join(", ")}
            {unknown.length > 12 && ", …"}
            <br />
            <Checkbox
              label={`Add ${plural(unknown.length, "event")} that no gate uses yet`}
              value={addsUnknown}
              onChange={setAddsUnknown}
            />
          </Notice>
        )}
        {replaced.length > 0 && (
          <Notice tone="warning">{plural(replaced.length, "event")} will get another kind of lifetime.</Notice>
        )}
        {unnamed.length > 0 && (
          <Notice tone="warning">
            {listNames(unnamed)} will change too: the instances of a subsystem can differ only in their numbers.
          </Notice>
        )}
        {refusal && <Notice tone="warning">{asSentence(refusal)}</Notice>}
        {changes.length > 0 && (
          <DataTable
            title="Changes to apply"
            columns={COLUMNS}
            rows={changes}
            rowKey={({ name, column }) => `${column} ${name}`}
          />
        )}
        {changes.length === 0 && isMeant && <p className="empty">Nothing would change.</p>}
      </div>
      <div className="row dialog-actions">
        <Button onClick={close}>Cancel</Button>
        <Button variant="primary" autoFocus disabled={changes.length === 0} onClick={apply}>
          Change {plural(names.size, "event")}
        </Button>
      </div>
    </Dialog>
  );
}
