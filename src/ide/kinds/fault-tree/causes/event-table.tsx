import { Download, Upload } from "lucide-react";
import { type ReactNode, useMemo, useState } from "react";
import { groupBy } from "../../../../core/collections/group-by.ts";
import { formatCount, isDecimal, plural } from "../../../../core/format.ts";
import { InputError, LimitError } from "../../../../core/runtime/errors.ts";
import { plainly } from "../../../../core/source/problem.ts";
import { editEvent, setTestInterval, type TreeChange } from "../../../../models/fault-tree/editing/index.ts";
import { type BasicEvent, formatQuantity, LIFETIMES, unitSymbol } from "../../../../models/fault-tree/model/index.ts";
import {
  type ColumnId,
  cellOf,
  columnsOf,
  type EventColumn,
  hasCell,
  isValueColumn,
  plainCellOf,
  readSheet,
  readValue,
  type Sheet,
  type SheetTarget,
  withCell,
} from "../../../../models/fault-tree/studies/index.ts";
import { Button } from "../../../controls/buttons.tsx";
import { compareCells } from "../../../controls/data-table.tsx";
import { SearchField } from "../../../controls/fields.tsx";
import { Grid, type GridColumn, type Place } from "../../../controls/grid.tsx";
import { useSelection } from "../../../document/use-document.ts";
import { downloadCsv } from "../../../export/download.ts";
import { useCommands } from "../../../services/commands.ts";
import { notify } from "../../../services/messages.ts";
import { useSession } from "../session.ts";
import { chooseFile, textOf } from "./open-text.ts";
import { PastePreview } from "./paste-preview.tsx";
import { TEST_INTERVAL, upkeepColumns } from "./upkeep-columns.ts";

/** Which rows are shown, and where. It is fixed when asked for, so that an edit moves and hides no row. */
interface Arrangement {
  readonly filter: string;
  readonly hidden?: ReadonlySet<string>;
  readonly sorted?: { readonly id: string; readonly isDescending: boolean };
  readonly places?: ReadonlyMap<string, number>;
}

const LONGEST_NUMBER = 10;

const lifetimeOf = ({ house, lifetime }: BasicEvent): string =>
  house ? "house event" : LIFETIMES[lifetime.kind].title;

function savedCell(event: BasicEvent, id: string): string | number | undefined {
  if (id === "name" || id === "lifetime") return id === "name" ? event.name : lifetimeOf(event);
  const text = plainCellOf(event, id as ColumnId);
  return id !== "description" && !id.startsWith("@") && isDecimal(text) ? Number(text) : text || undefined;
}

export default function EventTable(): ReactNode {
  const { draft, format, traits, unit, change } = useSession();
  const [selection, setSelection] = useSelection();
  const [arrangement, arrange] = useState<Arrangement>({ filter: "" });
  const { filter, hidden, sorted, places } = arrangement;
  const [sheet, setSheet] = useState<Sheet>();
  const events = useMemo(() => draft.elements.filter((element) => element.role === "event"), [draft]);
  const extra = format === "open-psa" ? "rate" : traits.isStatic ? "repair" : "dormancy";
  const own = useMemo(() => columnsOf(events, ["rate", "probability", extra]), [events, extra]);
  const upkeep = useMemo(() => upkeepColumns(draft), [draft]);
  const cellIn = (event: BasicEvent, id: string): string | number | undefined =>
    upkeep.find((column) => column.id === id)?.text(event) ?? savedCell(event, id);
  const rows = useMemo(() => {
    const placeOf = ({ name }: BasicEvent): number => places?.get(name) ?? events.length;
    return events.filter(({ name }) => !hidden?.has(name)).sort((a, b) => placeOf(a) - placeOf(b));
  }, [events, hidden, places]);
  const nameLength = useMemo(() => events.reduce((most, { name }) => Math.max(most, name.length), 0), [events]);

  const gridColumn = ({ id, title, key, dimension }: EventColumn): GridColumn<BasicEvent> => ({
    id,
    title,
    hint: key?.help,
    width: key ? (id === "rate" ? 6.5 : 5.75) : id === "description" && events.some((one) => one.description) ? 14 : 7,
    isNumeric: key !== undefined,
    text: (event) => cellOf(event, id, draft),
    shortText: (event) => {
      const plain = plainCellOf(event, id);
      if (!key || !isDecimal(plain) || cellOf(event, id, draft).length <= LONGEST_NUMBER) return undefined;
      return `≈ ${formatQuantity(Number(plain), dimension ?? "", unit, 3)}`;
    },
    isEditable: (event) => hasCell(event, id),
  });
  const columns: GridColumn<BasicEvent>[] = [
    { id: "name", title: "Event", width: Math.min(14, Math.max(5, 1 + 0.5 * nameLength)), text: ({ name }) => name },
    ...own.map(gridColumn),
    ...upkeep,
    { id: "lifetime", title: "Lifetime", width: 6, text: lifetimeOf },
  ];

  const search = (text: string): void => {
    const words = text.toLowerCase().split(/\s+/);
    const isFound = ({ name, description = "", attributes = [] }: BasicEvent): boolean => {
      const all = [name, description, ...attributes.map((one) => one.text)].join(" ").toLowerCase();
      return words.every((word) => all.includes(word));
    };
    arrange({ ...arrangement, filter: text, hidden: new Set(events.flatMap((one) => (isFound(one) ? [] : one.name))) });
  };
  const sort = (id: string): void => {
    const isDescending = sorted?.id === id ? !sorted.isDescending : own.some((one) => one.id === id && one.key);
    const keyed = events.map((event) => [event.name, cellIn(event, id)] as const);
    keyed.sort(([, a], [, b]) => compareCells(a, b, isDescending ? -1 : 1));
    arrange({ ...arrangement, sorted: { id, isDescending }, places: new Map(keyed.map(([name], i) => [name, i])) });
  };
  const edit = (cells: readonly (readonly [BasicEvent, string])[], text: string): boolean => {
    const tested = cells.filter(([, id]) => id === TEST_INTERVAL);
    if (tested.length > 0)
      return change((present) => {
        if (tested.length < cells.length) throw new InputError("change the intervals apart from the other columns");
        const period = text === "" ? undefined : readValue(text, "scale", present);
        return tested.reduce<TreeChange>(
          (before, [{ name }]) => {
            const after = setTestInterval(before.draft, name, period);
            return { draft: after.draft, notes: [...new Set([...(before.notes ?? []), ...(after.notes ?? [])])] };
          },
          { draft: present },
        );
      });
    const byName = groupBy(cells, ([{ name }]) => name);
    return change((present) => {
      const edited = (event: BasicEvent, like = event.name): BasicEvent =>
        (byName.get(like) ?? []).reduce((one, [, id]) => withCell(one, id as ColumnId, text, present), event);
      // The members of a common-cause group share their numbers, but not their texts.
      if (byName.size === 1 && cells.every(([, id]) => isValueColumn(id as ColumnId))) {
        const { name } = cells[0][0];
        return editEvent(present, name, (member) => edited(member, name));
      }
      return {
        draft: { ...present, elements: present.elements.map((one) => (one.role === "event" ? edited(one) : one)) },
      };
    });
  };

  const take = async (text: string | Promise<string>, target?: SheetTarget): Promise<void> => {
    try {
      setSheet(await readSheet(await text, draft, target));
    } catch (error) {
      if (!(error instanceof InputError || error instanceof LimitError)) throw error;
      notify(`nothing was read: ${error instanceof InputError ? plainly(error) : error.message}`, { tone: "warning" });
    }
  };
  const paste = (text: string, { row, column }: Place): void => {
    const ids = own.slice(column - 1).map(({ id }) => id);
    void take(text, column > 0 ? { names: rows.slice(row).map(({ name }) => name), columns: ids } : undefined);
  };
  const load = (): void =>
    chooseFile(".csv,.tsv,.txt", (file) => {
      if (/\.(xlsx?|ods)$/i.test(file.name))
        notify("save the sheet as CSV first, or copy its cells", { tone: "warning" });
      else void take(textOf(file));
    });
  const count = `${rows.length < events.length ? `${formatCount(rows.length)} of ` : ""}${plural(events.length, "event")}`;
  const save = (): void => {
    const headings = columns.map(({ id, title }) => {
      const dimension = unit && own.find((column) => column.id === id)?.dimension;
      return unit && dimension ? `${title} (${dimension === "rate" ? "1/" : ""}${unitSymbol(unit)})` : title;
    });
    const omission =
      rows.length < events.length ? `Only the ${count} that match "${filter.trim()}" are listed.` : undefined;
    downloadCsv("Basic events", [headings, ...rows.map((row) => columns.map(({ id }) => cellIn(row, id)))], omission);
  };
  useCommands("Basic events", [
    { id: "save-csv", title: "Save Basic events as CSV", words: "export table", run: save },
    { id: "import-events", title: "Import values from CSV…", words: "rates spreadsheet excel", run: load },
  ]);
  return (
    <div className="page event-table">
      <div className="row">
        <SearchField label="Find events" value={filter} onChange={search} />
        <span className="hint spacer">{count}. Type or paste into any cell.</span>
        <Button variant="quiet" icon={Upload} onClick={load}>
          Import CSV…
        </Button>
        <Button variant="quiet" icon={Download} aria-label="Save Basic events as CSV" onClick={save}>
          CSV
        </Button>
      </div>
      <Grid
        label="Basic events"
        columns={columns}
        rows={rows}
        rowKey={({ name }) => name}
        selected={selection.at(-1)}
        onSelect={({ name }) => setSelection([name])}
        sorted={sorted}
        onSort={sort}
        onEdit={edit}
        onPaste={paste}
      />
      {sheet && <PastePreview sheet={sheet} columns={own} onChange={setSheet} />}
    </div>
  );
}
