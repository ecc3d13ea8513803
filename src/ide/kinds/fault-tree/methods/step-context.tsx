import { type ReactNode, useMemo } from "react";
import { diagramPicture } from "../../../../core/drawing/diagram.ts";
import { partDiagram } from "../../../../models/fault-tree/drawing/index.ts";
import type { StepPictures } from "../../../../models/fault-tree/studies/index.ts";
import { ShapeList } from "../../../charts/shape-list.tsx";
import { Button } from "../../../controls/buttons.tsx";
import { useSelection } from "../../../document/use-document.ts";
import { useChosenTab } from "../../../workbench/workbench.tsx";
import { useSession } from "../session.ts";
import "./step-context.css";

// A picture's frame has more margin than this column can spare.
const TRIM = 14;

/** Beside the models of a step: the part of the tree that they stand for, and the words that they use. */
export function StepContext({ pictures }: { pictures: StepPictures }): ReactNode {
  const { draft } = useSession();
  const [, setSelection] = useSelection();
  const [, setView] = useChosenTab("view");
  const { elements, hasObserver, left, right, result } = pictures;
  const { frame, shapes } = useMemo(
    () => diagramPicture(partDiagram(draft, [elements.left, elements.right])),
    [draft, elements],
  );
  const [width, height] = [frame.width - 2 * TRIM, frame.height - 2 * TRIM];
  const hasTag = (word: string): boolean =>
    [left, right, result].some(({ graph }) => graph.nodes.some(({ badge }) => badge?.text.includes(word)));
  const hasOwnFailure = [left, right].some(({ graph }) =>
    graph.edges.some(({ lines }) => lines?.some((line) => /\*[!?]$/.test(line))),
  );
  const showOnTree = (): void => {
    setSelection([...new Set([...elements.left, ...elements.right])]);
    setView("tree");
  };
  return (
    // biome-ignore lint/a11y/noNoninteractiveTabindex: it scrolls, so the keyboard must reach it
    <section className="step-context" aria-label="The part of the tree" tabIndex={0}>
      <svg
        role="img"
        aria-label={`Operand 1: ${elements.left.join(", ") || "the observer"}. Operand 2: ${elements.right.join(", ") || "the observer"}.`}
        width={width}
        height={height}
        viewBox={`${frame.x + TRIM} ${frame.y + TRIM} ${width} ${height}`}
      >
        <ShapeList shapes={shapes} />
      </svg>
      <Button variant="quiet" onClick={showOnTree}>
        Show in the whole tree
      </Button>
      {hasObserver && (
        <p className="hint">
          The <dfn>observer</dfn> is no part of the tree. It hears the top fail, and marks the states after that as
          failed.
        </p>
      )}
      {hasTag("failsafe") && (
        <p className="hint">
          In a <dfn>failsafe</dfn> state it can no longer fail, as when the inputs of a priority gate have failed in the
          wrong order.
        </p>
      )}
      {hasOwnFailure && (
        <p className="hint">
          <dfn>A*</dfn> is the failure of A by itself, before a dependency or a restriction has its say.
        </p>
      )}
      {hasTag("done") && (
        <p className="hint">
          A model is <dfn>done</dfn> once it has sent its last signal, which tells of its failure.
        </p>
      )}
    </section>
  );
}
