import { defaultRangeExtractor, useVirtualizer } from "@tanstack/react-virtual";
import { ChevronRight } from "lucide-react";
import {
  type CSSProperties,
  type KeyboardEvent,
  type ReactNode,
  useEffect,
  useId,
  useMemo,
  useRef,
  useState,
} from "react";
import { outlineOf, type Pages, type TreeMarks } from "../../../../models/fault-tree/drawing/index.ts";
import type { TreeDraft } from "../../../../models/fault-tree/model/index.ts";
import { useSelection } from "../../../document/use-document.ts";
import { useLooksStale } from "../../../tasks/use-stable.ts";
import { elementOfId } from "./selection.ts";

const ROW_HEIGHT = 22;
/** Deeper rows are indented no further, so that their names stay in view. */
const MOST_INDENTS = 7;

interface Row {
  readonly name: string;
  readonly depth: number;
  readonly parent?: string;
  readonly hasChildren: boolean;
}

/** Each element once, under the gate where it is drawn in full. */
function rowsOf({ roots, parents, inputs }: ReturnType<typeof outlineOf>, closed: ReadonlySet<string>): Row[] {
  const rows: Row[] = [];
  const waiting = roots.map((name) => ({ name, depth: 0 })).reverse();
  for (let next = waiting.pop(); next; next = waiting.pop()) {
    const { name, depth } = next;
    const children = [...new Set(inputs.get(name))].filter((input) => parents.get(input) === name);
    rows.push({ name, depth, parent: parents.get(name), hasChildren: children.length > 0 });
    if (!closed.has(name)) for (const child of children.reverse()) waiting.push({ name: child, depth: depth + 1 });
  }
  return rows;
}

interface TreeOutlineProps {
  readonly draft: TreeDraft;
  readonly pages?: Pages;
  readonly marks: TreeMarks;
  readonly isStale: boolean;
}

/** The whole tree as a list, with the figures that the canvas shows. Only the rows in view exist. */
export function TreeOutline({ draft, pages, marks, isStale }: TreeOutlineProps): ReactNode {
  const [selection, setSelection] = useSelection();
  const selected = selection.slice(-1).map(elementOfId).at(0);
  const outline = useMemo(() => outlineOf(draft), [draft]);
  const elements = useMemo(() => new Map(draft.elements.map((element) => [element.name, element])), [draft]);
  const [closed, setClosed] = useState<ReadonlySet<string>>(new Set());
  const rows = useMemo(() => rowsOf(outline, closed), [outline, closed]);
  const [list, id] = [useRef<HTMLDivElement>(null), useId()];
  const looksStale = useLooksStale(isStale);
  const index = rows.findIndex(({ name }) => name === selected);
  const virtual = useVirtualizer({
    count: rows.length,
    getScrollElement: () => list.current,
    estimateSize: () => ROW_HEIGHT,
    overscan: 4,
    // The selected row always exists, for screen readers and to be scrolled to.
    rangeExtractor: (range) =>
      [...new Set([...defaultRangeExtractor(range), index])].filter((at) => at >= 0).sort((a, b) => a - b),
  });
  if (index < 0 && selected !== undefined && outline.parents.has(selected)) {
    const opened = new Set(closed);
    for (let gate = outline.parents.get(selected); gate !== undefined; gate = outline.parents.get(gate))
      opened.delete(gate);
    setClosed(opened);
  }
  useEffect(() => {
    // This scrolls the sidebar too, of which the inspector has just taken the lower half.
    document.getElementById(`${id}-${index}`)?.scrollIntoView({ block: "nearest" });
  }, [id, index]);

  const toggle = (name: string): void => {
    setSelection([name]);
    setClosed(new Set(closed.has(name) ? [...closed].filter((other) => other !== name) : [...closed, name]));
  };
  const onKeyDown = (event: KeyboardEvent): void => {
    const row = rows[index] as Row | undefined;
    const isOpen = row?.hasChildren && !closed.has(row.name);
    const moves: Record<string, string | undefined> = {
      ArrowDown: rows[index + 1]?.name,
      ArrowUp: rows[index - 1]?.name,
      ArrowLeft: row?.parent,
      ArrowRight: isOpen ? rows[index + 1].name : undefined,
      Home: rows[0]?.name,
      End: rows.at(-1)?.name,
    };
    if (!(event.key in moves)) return;
    event.preventDefault();
    const to = moves[event.key];
    if (row?.hasChildren && event.key === (isOpen ? "ArrowLeft" : "ArrowRight")) toggle(row.name);
    else if (to !== undefined) setSelection([to]);
  };
  return (
    <section aria-label="Outline">
      <h2>Outline</h2>
      <div
        ref={list}
        className={`tree-outline ${looksStale ? "stale-results" : ""}`}
        role="tree"
        aria-label="Outline of the tree"
        aria-activedescendant={index < 0 ? undefined : `${id}-${index}`}
        tabIndex={0}
        onKeyDown={onKeyDown}
      >
        <div style={{ height: virtual.getTotalSize() }}>
          {virtual.getVirtualItems().map(({ index: at, start }) => {
            const { name, depth, hasChildren } = rows[at];
            const { figure, shortFigure, heat = 0, isResult } = marks.node?.(name) ?? {};
            const page = pages?.homes.get(name);
            const style = { top: start, "--depth": Math.min(depth, MOST_INDENTS), "--shade": `${60 * heat}%` };
            return (
              // biome-ignore lint/a11y/useFocusableInteractive lint/a11y/useKeyWithClickEvents: the list has the focus and the keys
              <div
                key={name}
                id={`${id}-${at}`}
                role="treeitem"
                aria-level={depth + 1}
                aria-selected={name === selected}
                aria-expanded={hasChildren ? !closed.has(name) : undefined}
                title={[name, elements.get(name)?.description, page !== undefined && `Page ${page + 1}`]
                  .filter(Boolean)
                  .join("\n")}
                style={style as CSSProperties}
                onClick={({ target }) => ((target as Element).closest("svg") ? toggle(name) : setSelection([name]))}
              >
                <ChevronRight aria-hidden visibility={hasChildren ? undefined : "hidden"} />
                <span className="outline-name">
                  {name} <span className="muted">{elements.get(name)?.description}</span>
                </span>
                {figure && (
                  <span className={`outline-figure ${isResult ? "result" : ""}`}>
                    {figure.includes("–") ? shortFigure : figure}
                  </span>
                )}
              </div>
            );
          })}
        </div>
      </div>
    </section>
  );
}
