import { ChevronLeft, ChevronRight, Percent } from "lucide-react";
import { type ReactNode, useMemo } from "react";
import { createPortal } from "react-dom";
import { formatCount } from "../../../../core/format.ts";
import type { Pages, TreeMarks, TreePicture } from "../../../../models/fault-tree/drawing/index.ts";
import { Button, IconButton } from "../../../controls/buttons.tsx";
import { useSelection } from "../../../document/use-document.ts";
import { useOutlinePlace } from "../../../workbench/places.ts";
import { elementOfId } from "./selection.ts";
import { TreeOutline } from "./tree-outline.tsx";
import type { Paging } from "./use-paging.ts";
import type { Shown } from "./use-shown.ts";

interface PageBarProps {
  readonly picture: TreePicture;
  readonly shown: Shown;
  readonly paging: Paging;
  readonly marks: TreeMarks;
  readonly isStale: boolean;
  readonly showsContribution: boolean;
  readonly toggleContribution: () => void;
}

/** Of a longer way, the top and the last few are shown. */
const MOST_CRUMBS = 5;

function Breadcrumb({ pages: { pages }, page, goTo }: { pages: Pages; page: number; goTo: Paging["goTo"] }): ReactNode {
  const way = useMemo(() => {
    const indices = [page];
    for (const index of indices) if (pages[index].above !== undefined) indices.push(pages[index].above);
    // Links and loose elements hang from no page, but the top is never more than a click away.
    return [...new Set([...indices, 0])].reverse();
  }, [pages, page]);
  const crumbs = way.length > MOST_CRUMBS ? [way[0], -1, ...way.slice(2 - MOST_CRUMBS)] : way;
  const headOf = (index: number): string => pages[index].heads[0].name;
  return (
    <ol>
      {crumbs.map((index) => {
        const below = way[way.indexOf(index) + 1];
        return (
          <li key={index}>
            {index < 0 ? (
              "…"
            ) : (
              <button
                type="button"
                aria-current={index === page ? "page" : undefined}
                title={`Page ${index + 1}`}
                onClick={() => goTo(index, pages[below]?.above === index ? headOf(below) : undefined)}
              >
                {headOf(index)}
                {pages[index].heads.length > 1 && ` and ${pages[index].heads.length - 1} more`}
              </button>
            )}
          </li>
        );
      })}
    </ol>
  );
}

/** Over the canvas of a large tree: where you are and the ways on. It brings the outline along, into the sidebar. */
export default function PageBar(props: PageBarProps): ReactNode {
  const { picture, shown, paging, marks, isStale } = props;
  const { pages, draft, isLarge } = picture;
  const { page, isCut, turnTo } = shown;
  const place = useOutlinePlace((state) => state.element);
  const selected = elementOfId(useSelection()[0].at(-1) ?? "");
  const count = pages?.pages.length ?? 0;
  return (
    <>
      <nav className="page-bar" aria-label="Pages">
        {pages && page !== undefined ? (
          <>
            <Breadcrumb pages={pages} page={page} goTo={paging.goTo} />
            <IconButton
              icon={ChevronLeft}
              label="Previous page"
              shortcut="PageUp"
              disabled={page === 0}
              onClick={() => paging.goTo(page - 1)}
            />
            <span role="status">
              Page {formatCount(page + 1)} of {formatCount(count)}
            </span>
            <IconButton
              icon={ChevronRight}
              label="Next page"
              shortcut="PageDown"
              disabled={page === count - 1}
              onClick={() => paging.goTo(page + 1)}
            />
          </>
        ) : (
          <p>{isCut ? "Only the ways from these events to the top" : "The whole tree on one sheet"}</p>
        )}
        {isCut ? (
          <Button variant="quiet" onClick={() => turnTo(pages?.homes.get(selected) ?? 0)}>
            Back to the tree
          </Button>
        ) : (
          <>
            <IconButton
              icon={Percent}
              label="Shade by contribution to the top"
              aria-pressed={props.showsContribution}
              onClick={props.toggleContribution}
            />
            <Button variant="quiet" onClick={paging.toggleSheet}>
              {pages ? "One sheet" : "In pages"}
            </Button>
          </>
        )}
      </nav>
      {isLarge &&
        place &&
        createPortal(<TreeOutline draft={draft} pages={pages} marks={marks} isStale={isStale} />, place)}
    </>
  );
}
