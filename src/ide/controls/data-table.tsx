import { ArrowDown, ArrowUp, Download } from "lucide-react";
import { type FocusEvent, type ReactNode, useState } from "react";
import { formatCount, formatNumber } from "../../core/format.ts";
import type { Cell } from "../../core/text/escape.ts";
import { downloadCsv } from "../export/download.ts";
import { useCommands } from "../services/commands.ts";
import { Button } from "./buttons.tsx";

export interface Column<Row> {
  readonly title: string;
  readonly hint?: string;
  /** What is saved as CSV and, unless the next two are given, sorted and shown. */
  readonly value: (row: Row) => Cell;
  readonly sortValue?: (row: Row) => Cell;
  readonly render?: (row: Row) => ReactNode;
  /** Right-aligned, and sorted from the largest. */
  readonly isNumeric?: boolean;
  /** On screen, another column shows it. */
  readonly isOnlySaved?: boolean;
}

interface DataTableProps<Row> {
  /** For screen readers and, unless there is a `subject`, the CSV file's name. */
  readonly title: string;
  readonly subject?: string;
  readonly columns: readonly Column<Row>[];
  readonly rows: readonly Row[];
  readonly rowKey: (row: Row) => string;
  readonly isSelected?: (row: Row) => boolean;
  /** Makes the first cell of each row a button, and the whole row clickable. */
  readonly onSelect?: (row: Row) => void;
  /** The title of the column to sort by at first. */
  readonly sortBy?: string;
  readonly isStale?: boolean;
  readonly pageSize?: number;
  /** Where `rows` are not all there are: what to save in their place, and what even that leaves out. */
  readonly rowsToSave?: () => Promise<{ rows: readonly Row[]; omission?: string }>;
}

const COLLATOR = new Intl.Collator("en", { numeric: true });

/** Missing values and 0/0 go last in either direction. */
export function compareCells(a: Cell, b: Cell, sign: number): number {
  const [hasA, hasB] = [a, b].map((cell) => cell !== undefined && !Number.isNaN(cell));
  if (!hasA || !hasB) return Number(hasB) - Number(hasA);
  if (typeof a === "number" && typeof b === "number") return a === b ? 0 : a < b ? -sign : sign;
  return sign * COLLATOR.compare(String(a), String(b));
}

function showCell<Row>({ render, value }: Column<Row>, row: Row): ReactNode {
  if (render) return render(row);
  const cell = value(row);
  return typeof cell === "number" ? <span className="result">{formatNumber(cell)}</span> : cell;
}

export function DataTable<Row>(props: DataTableProps<Row>): ReactNode {
  const { title, columns, rows, rowKey, isSelected, onSelect, isStale, pageSize = 100 } = props;
  const [chosen, setChosen] = useState<{ title: string; isReversed: boolean }>();
  const [pages, setPages] = useState(1);
  const sorter =
    columns.find((column) => column.title === chosen?.title) ?? columns.find((column) => column.title === props.sortBy);
  const isReversed = chosen?.title === sorter?.title && chosen?.isReversed === true;
  const sign = Boolean(sorter?.isNumeric) !== isReversed ? -1 : 1;
  const sortValue = sorter?.sortValue ?? sorter?.value;
  const inOrder = (list: readonly Row[]): readonly Row[] =>
    sortValue ? list.toSorted((a, b) => compareCells(sortValue(a), sortValue(b), sign)) : list;
  // While cells are being edited, each row keeps its place.
  const [places, setPlaces] = useState<ReadonlyMap<string, number>>();
  const placeOf = (row: Row): number => places?.get(rowKey(row)) ?? rows.length;
  const sorted = places ? rows.toSorted((a, b) => placeOf(a) - placeOf(b)) : inOrder(rows);
  const hold = ({ target }: FocusEvent): void => {
    if (!places && target instanceof HTMLInputElement) setPlaces(new Map(sorted.map((row, i) => [rowKey(row), i])));
  };
  const release = ({ currentTarget, relatedTarget }: FocusEvent): void => {
    if (!currentTarget.contains(relatedTarget ?? document.activeElement)) setPlaces(undefined);
  };
  const hidden = rows.length - pages * pageSize;
  const [isSaving, setSaving] = useState(false);
  const save = async (): Promise<void> => {
    setSaving(true);
    try {
      const saved = await props.rowsToSave?.();
      const cells = inOrder(saved?.rows ?? rows).map((row) => columns.map((column) => column.value(row)));
      downloadCsv(props.subject ?? title, [columns.map((column) => column.title), ...cells], saved?.omission);
    } finally {
      setSaving(false);
    }
  };
  useCommands(title, [
    {
      id: "save-csv",
      title: `Save ${title} as CSV`,
      words: "export table",
      isDisabled: isStale || isSaving,
      run: save,
    },
  ]);
  const shown = columns.filter(({ isOnlySaved }) => !isOnlySaved);
  const Arrow = sign < 0 ? ArrowDown : ArrowUp;
  return (
    <div className={`data-table ${isStale ? "stale" : ""}`}>
      <table aria-label={title} aria-busy={isStale}>
        <thead>
          <tr>
            {shown.map((column) => (
              <th
                key={column.title}
                className={column.isNumeric ? "numeric" : undefined}
                aria-sort={column === sorter ? (sign < 0 ? "descending" : "ascending") : undefined}
              >
                <button
                  type="button"
                  title={column.hint}
                  onClick={() => setChosen({ title: column.title, isReversed: column === sorter && !isReversed })}
                >
                  {column.title}
                  {column === sorter && <Arrow aria-hidden />}
                </button>
              </th>
            ))}
          </tr>
        </thead>
        <tbody onFocus={hold} onBlur={release}>
          {sorted.slice(0, pages * pageSize).map((row) => (
            <tr
              key={rowKey(row)}
              className={onSelect && "selectable"}
              aria-current={isSelected?.(row) || undefined}
              onClick={onSelect && (() => onSelect(row))}
            >
              {shown.map((column, index) => (
                <td key={column.title} className={column.isNumeric ? "numeric" : undefined}>
                  {index === 0 && onSelect ? (
                    <button type="button">{showCell(column, row)}</button>
                  ) : (
                    showCell(column, row)
                  )}
                </td>
              ))}
            </tr>
          ))}
        </tbody>
      </table>
      <footer>
        {hidden > 0 && (
          <Button variant="quiet" onClick={() => setPages(pages + 1)}>
            Show more ({formatCount(hidden)} left)
          </Button>
        )}
        <Button
          variant="quiet"
          icon={Download}
          aria-label={`Save ${title} as CSV`}
          disabled={isStale || isSaving}
          onClick={save}
        >
          {isSaving ? "Saving…" : "CSV"}
        </Button>
      </footer>
    </div>
  );
}
