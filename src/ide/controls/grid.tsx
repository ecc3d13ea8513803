import { defaultRangeExtractor, useVirtualizer } from "@tanstack/react-virtual";
import { ArrowDown, ArrowUp } from "lucide-react";
import { type KeyboardEvent, type MouseEvent, type ReactNode, useEffect, useId, useRef, useState } from "react";
import { flushSync } from "react-dom";
import { refusalOf } from "../services/drafts.ts";
import { notify } from "../services/messages.ts";
import { TextField } from "./fields.tsx";
import "./grid.css";

export interface GridColumn<Row> {
  readonly id: string;
  readonly title: string;
  readonly hint?: string;
  /** The least, in rem. A column of text grows. */
  readonly width: number;
  readonly isNumeric?: boolean;
  readonly text: (row: Row) => string;
  /** Stands in for a text that would be cut off where it matters, as a number before its exponent. */
  readonly shortText?: (row: Row) => string | undefined;
  readonly isEditable?: (row: Row) => boolean;
}

export interface Place {
  readonly row: number;
  readonly column: number;
}

interface GridProps<Row> {
  readonly label: string;
  /** The first names the row, and stays in view. */
  readonly columns: readonly GridColumn<Row>[];
  readonly rows: readonly Row[];
  readonly rowKey: (row: Row) => string;
  readonly selected?: string;
  readonly onSelect: (row: Row) => void;
  readonly sorted?: { readonly id: string; readonly isDescending: boolean };
  readonly onSort: (id: string) => void;
  /** Puts one text into these cells, as one gesture. */
  readonly onEdit: (cells: readonly (readonly [Row, string])[], text: string) => unknown;
  readonly onPaste: (text: string, corner: Place) => void;
}

const ROW_REM = 1.625;
const PAGE_ROWS = 15;
const STEPS: Readonly<Record<string, readonly [rows: number, columns: number]>> = {
  ArrowUp: [-1, 0],
  ArrowDown: [1, 0],
  ArrowLeft: [0, -1],
  ArrowRight: [0, 1],
  PageUp: [-PAGE_ROWS, 0],
  PageDown: [PAGE_ROWS, 0],
  Home: [0, Number.NEGATIVE_INFINITY],
  End: [0, Number.POSITIVE_INFINITY],
};

const within = (index: number, count: number): number => Math.max(0, Math.min(count - 1, index));
const quoted = (text: string): string => (/[\t\n"]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text);

/** A spreadsheet's keys and clipboard, on any number of rows: only those in view are drawn. */
export function Grid<Row>(props: GridProps<Row>): ReactNode {
  const { label, columns, rows, rowKey, selected, sorted } = props;
  const id = useId();
  const ref = useRef<HTMLDivElement>(null);
  // By key, so that the cursor stays on its cell when rows or columns come and go.
  const [cursor, setCursor] = useState({ row: selected, column: columns[0].id });
  const [reach, setReach] = useState<Place>();
  const [isEditing, setEditing] = useState(false);
  const hasDraft = useRef(false);
  const [followed, setFollowed] = useState(selected);
  if (followed !== selected) {
    setFollowed(selected);
    if (selected !== cursor.row && rows.some((row) => rowKey(row) === selected)) {
      setCursor({ ...cursor, row: selected });
      setReach(undefined);
    }
  }
  const active: Place = {
    row: Math.max(
      0,
      rows.findIndex((row) => rowKey(row) === cursor.row),
    ),
    column: Math.max(
      0,
      columns.findIndex((column) => column.id === cursor.column),
    ),
  };
  const end = reach ? { row: within(reach.row, rows.length), column: within(reach.column, columns.length) } : active;
  const [top, bottom] = [Math.min(active.row, end.row), Math.max(active.row, end.row)];
  const [left, right] = [Math.min(active.column, end.column), Math.max(active.column, end.column)];

  const height = ROW_REM * Number.parseFloat(getComputedStyle(document.documentElement).fontSize);
  const virtual = useVirtualizer({
    count: rows.length,
    getScrollElement: () => ref.current,
    estimateSize: () => height,
    overscan: 8,
    rangeExtractor: (range) =>
      [...new Set([...defaultRangeExtractor(range), active.row, end.row])].sort((a, b) => a - b),
  });
  const cellId = (row: number, column: number): string => `${id}-${row}-${column}`;
  const endId = cellId(end.row, end.column);
  useEffect(() => {
    document.getElementById(endId)?.scrollIntoView({ block: "nearest", inline: "nearest" });
  }, [endId]);

  const moveTo = (row: number, column: number, isExtending = false): void => {
    const to = { row: within(row, rows.length), column: within(column, columns.length) };
    setReach(isExtending ? to : undefined);
    if (isExtending) return;
    setCursor({ row: rowKey(rows[to.row]), column: columns[to.column].id });
    if (rowKey(rows[to.row]) !== selected) props.onSelect(rows[to.row]);
  };
  const startEditing = (): void => {
    if (!columns[active.column].isEditable?.(rows[active.row])) return;
    // At once, so that the key that started it lands in the field.
    flushSync(() => setEditing(true));
    const input = ref.current?.querySelector("input");
    input?.focus();
    input?.select();
  };
  const stopEditing = (): void => {
    hasDraft.current = false;
    if (ref.current?.contains(document.activeElement)) ref.current.focus();
    setEditing(false);
  };
  const range = (): (readonly [Row, GridColumn<Row>])[][] =>
    rows.slice(top, bottom + 1).map((row) => columns.slice(left, right + 1).map((column) => [row, column] as const));
  const clear = (): void => {
    const cells = range()
      .flat()
      .filter(([row, column]) => column.isEditable?.(row));
    const refusal = refusalOf(() =>
      props.onEdit(
        cells.map(([row, column]) => [row, column.id]),
        "",
      ),
    );
    if (refusal) notify(`nothing was cleared: ${refusal}`, { tone: "warning" });
  };

  const onFieldKey = (event: KeyboardEvent): void => {
    const { key, shiftKey } = event;
    const sign = shiftKey ? -1 : 1;
    const steps: Partial<typeof STEPS> = {
      Enter: [sign, 0],
      Tab: [0, sign],
      Escape: [0, 0],
      ArrowUp: [-1, 0],
      ArrowDown: [1, 0],
    };
    const step = steps[key];
    // A draft that outlives Enter was refused, and stays with its reason.
    if (!step || event.nativeEvent.isComposing || (key === "Enter" && hasDraft.current)) return;
    event.preventDefault();
    event.stopPropagation();
    stopEditing();
    moveTo(active.row + step[0], active.column + step[1]);
  };
  const onKeyDown = (event: KeyboardEvent): void => {
    const { key, shiftKey, altKey } = event;
    if (event.target instanceof HTMLInputElement) onFieldKey(event);
    if (event.target !== ref.current || rows.length === 0) return;
    const isMod = (event.ctrlKey || event.metaKey) && !altKey;
    if (key.length === 1 && !isMod) {
      startEditing();
      if (document.activeElement !== ref.current) event.stopPropagation();
      return;
    }
    const [from, far] = [shiftKey ? end : active, isMod ? rows.length + columns.length : 1];
    if (STEPS[key] && !altKey) moveTo(from.row + far * STEPS[key][0], from.column + far * STEPS[key][1], shiftKey);
    else if (key === "Enter" || key === "F2") startEditing();
    else if (key === "Delete" || key === "Backspace") clear();
    else if (isMod && key === "a") {
      setCursor({ row: rowKey(rows[0]), column: columns[0].id });
      moveTo(rows.length, columns.length, true);
    } else return;
    event.preventDefault();
    event.stopPropagation();
  };

  // On the document, as browsers aim these events at the text selection and not at the focus.
  useEffect(() => {
    const listeners = new AbortController();
    const copy = (event: ClipboardEvent): void => {
      if (document.activeElement !== ref.current) return;
      event.preventDefault();
      const lines = range().map((cells) => cells.map(([row, column]) => quoted(column.text(row))).join("\t"));
      event.clipboardData?.setData("text/plain", `${lines.join("\n")}\n`);
    };
    const paste = (event: ClipboardEvent): void => {
      const text = event.clipboardData?.getData("text/plain") ?? "";
      if (!ref.current?.contains(document.activeElement) || (isEditing && !/[\t\n]/.test(text.trim()))) return;
      event.preventDefault();
      event.stopPropagation();
      stopEditing();
      props.onPaste(text, { row: top, column: left });
    };
    document.addEventListener("copy", copy, { signal: listeners.signal });
    document.addEventListener("paste", paste, { signal: listeners.signal, capture: true });
    return () => listeners.abort();
  });

  const placeOf = ({ target }: MouseEvent): [number, number] | undefined => {
    const cell = (target as Element).closest("input") ? null : (target as Element).closest<HTMLElement>("[data-row]");
    return cell ? [Number(cell.dataset.row), Number(cell.dataset.column)] : undefined;
  };
  const point = (event: MouseEvent, isExtending: boolean): void => {
    const place = placeOf(event);
    if (place) moveTo(...place, isExtending);
  };
  const cellAt = (r: number, c: number): ReactNode => {
    const [row, column] = [rows[r], columns[c]];
    const isActive = r === active.row && c === active.column;
    const text = column.text(row);
    const isEditable = column.isEditable?.(row) ?? false;
    const attributes = {
      role: c === 0 ? "rowheader" : "gridcell",
      "aria-selected": r >= top && r <= bottom && c >= left && c <= right,
      "aria-readonly": !isEditable,
      "data-row": r,
      "data-column": c,
      className: `${column.isNumeric ? "numeric" : ""} ${isActive ? "active" : ""}`,
    };
    return (
      <div key={column.id} id={cellId(r, c)} title={text} {...attributes}>
        {isActive && isEditing ? (
          <TextField
            label={`${column.title} of ${rowKey(row)}`}
            hidesLabel
            isPreviewed={column.isNumeric}
            value={text}
            onChange={(typed) => props.onEdit([[row, column.id]], typed)}
            onEnd={stopEditing}
          />
        ) : (
          (column.shortText?.(row) ?? text)
        )}
      </div>
    );
  };
  const headingOf = ({ id: own, title, hint, isNumeric }: GridColumn<Row>): ReactNode => {
    const order = sorted?.id === own ? (sorted.isDescending ? "descending" : "ascending") : undefined;
    const attributes = { role: "columnheader", "aria-sort": order } as const;
    const Arrow = order === "descending" ? ArrowDown : ArrowUp;
    return (
      <div key={own} className={isNumeric ? "numeric" : undefined} {...attributes}>
        <button type="button" title={hint} onClick={() => props.onSort(own)}>
          {title}
          {order && <Arrow aria-hidden />}
        </button>
      </div>
    );
  };
  const rowAttributes = (index: number): object => ({ role: "row", "aria-rowindex": index + 2 });
  const tracks = columns.map(({ width, isNumeric }, i) =>
    isNumeric || i === 0 ? `${width}rem` : `minmax(${width}rem, ${width}fr)`,
  );
  const style = { gridTemplateColumns: tracks.join(" "), height };
  const minWidth = `${columns.reduce((sum, { width }) => sum + width, 0)}rem`;
  return (
    // biome-ignore lint/a11y/useSemanticElements: a table's rows cannot be placed freely, as virtual rows are
    <div
      ref={ref}
      role="grid"
      className="cell-grid"
      tabIndex={0}
      aria-label={label}
      aria-multiselectable
      aria-rowcount={rows.length + 1}
      aria-activedescendant={rows.length > 0 ? endId : undefined}
      style={{ scrollPaddingTop: height, scrollPaddingLeft: `${columns[0].width}rem` }}
      onKeyDown={onKeyDown}
      onInput={() => {
        hasDraft.current = true;
      }}
      onBlur={({ target }) =>
        target instanceof HTMLInputElement && target !== document.activeElement && setEditing(false)
      }
      onMouseDown={(event) => point(event, event.shiftKey)}
      onMouseMove={(event) => event.buttons === 1 && !isEditing && point(event, true)}
      onDoubleClick={(event) => placeOf(event) && startEditing()}
    >
      <div className="cell-grid-head" style={{ ...style, minWidth }} {...rowAttributes(-1)}>
        {columns.map(headingOf)}
      </div>
      <div className="cell-grid-body" style={{ height: virtual.getTotalSize(), minWidth }}>
        {virtual.getVirtualItems().map(({ index, start }) => (
          <div key={rowKey(rows[index])} style={{ ...style, top: start }} {...rowAttributes(index)}>
            {columns.map((_, column) => cellAt(index, column))}
          </div>
        ))}
      </div>
    </div>
  );
}
