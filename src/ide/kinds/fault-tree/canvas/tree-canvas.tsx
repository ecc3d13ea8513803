import { Play, Sparkles } from "lucide-react";
import { lazy, type ReactNode, Suspense, useEffect, useMemo, useRef, useState } from "react";
import { plural } from "../../../../core/format.ts";
import { InputError } from "../../../../core/runtime/errors.ts";
import type { Point } from "../../../../core/text/layout-comment.ts";
import { slotOfId, type TreeLayout, tieLines, treeDiagram } from "../../../../models/fault-tree/drawing/index.ts";
import {
  addElement,
  connect,
  type ElementKind,
  findElement,
  isEventKind,
  refusalOf,
  rename,
  setDescription,
  type TreeChange,
  usersOf,
  wrap,
} from "../../../../models/fault-tree/editing/index.ts";
import type { TreeDraft } from "../../../../models/fault-tree/model/index.ts";
import { Canvas } from "../../../canvas/canvas.tsx";
import type { CanvasProps } from "../../../canvas/canvas-props.ts";
import { Button, IconButton } from "../../../controls/buttons.tsx";
import { Picker } from "../../../controls/picker.tsx";
import { useSelection } from "../../../document/use-document.ts";
import { useStable } from "../../../tasks/use-stable.ts";
import type { TreeRun } from "../player/use-tree-run.ts";
import { subjectOf, useSession } from "../session.ts";
import type { TreeDocumentState } from "../use-tree-document.ts";
import { withBadge, withTags } from "./marks.ts";
import { paletteFor } from "./palette.tsx";
import { elementOfId, pageNeighbour, treeNeighbour } from "./selection.ts";
import { useCut } from "./use-clipboard.ts";
import { useNodeMarks } from "./use-node-marks.ts";
import { usePaging } from "./use-paging.ts";
import { type Shown, useShown } from "./use-shown.ts";
import { type Target, useTarget } from "./use-target.ts";
import { addAtSelection, addKind, useTreeCommands } from "./use-tree-commands.ts";
import "./pages.css";

const PageBar = lazy(() => import("./page-bar.tsx"));

interface TreeCanvasProps {
  readonly tree: TreeDocumentState;
  readonly run: TreeRun;
  /** The headline comes first, and the nodes fill in after it. */
  readonly hasHeadline: boolean;
}

const EMPTY_HINT = (
  <>
    <strong>Start with the top gate</strong>
    <span>Drag one from the palette, or click here and press O or A. Then E adds an event under it.</span>
    <span>You can also paste a tree here, or type one below.</span>
  </>
);

// Checking a larger tree on each hover would make the drag stutter. The drop itself is always checked.
const MAX_PREVIEWED_ELEMENTS = 1500;

/** A run and a cut set would contradict each other on one canvas, so a cut set that is chosen later takes over. */
function useChosenCut({ giveWay }: TreeRun, lit: readonly string[] | undefined): void {
  const key = lit?.join("\n");
  const shown = useRef(key);
  useEffect(() => {
    if (key !== undefined && key !== shown.current) giveWay();
    shown.current = key;
  }, [key, giveWay]);
}

/** A kind from the palette lands on a node, under the gate that this node is drawn under, or on an empty spot. */
function drop(
  draft: TreeDraft,
  kind: ElementKind,
  point: Point,
  onto: string | undefined,
  { edges }: TreeLayout,
  isFree: boolean,
): TreeChange {
  const element = findElement(draft, onto && elementOfId(onto));
  if (element) {
    const drawn = edges.find(({ target, lane }) => target === onto && lane === 0)?.gate;
    const parent = usersOf(draft, element.name).find(({ name }) => name === drawn)?.name;
    const wraps = element.role === "event" && !isEventKind(kind);
    return wraps ? wrap(draft, [element.name], kind, parent) : addAtSelection(draft, [element.name], kind, parent);
  }
  const added = addElement(draft, kind);
  if (draft.elements.length === 0 || !isFree) return added;
  return { ...added, positions: new Map(added.selection?.map((name) => [name, point])) };
}

function useEditing(target: Target, { layout, page, isCut }: Shown): Partial<CanvasProps> {
  // Positions belong to the one sheet. Pages, and the rows of a stack, are always laid out automatically.
  const isFree = page === undefined && !isCut;
  const { draft, semantics, change } = useSession();
  const checkConnection = useMemo(() => {
    const known = new Map<string, string | undefined>();
    const check = (gate: string, input: string): string | undefined => {
      try {
        const connected = connect(draft, gate, input).draft;
        return draft.elements.length > MAX_PREVIEWED_ELEMENTS ? undefined : refusalOf(draft, connected, semantics);
      } catch (error) {
        if (error instanceof InputError) return error.message;
        throw error;
      }
    };
    return (gate: string, target: string): string | undefined => {
      const key = `${gate}\n${target}`;
      if (!known.has(key)) known.set(key, check(gate, elementOfId(target)));
      return known.get(key);
    };
  }, [draft, semantics]);
  const move: CanvasProps["onMove"] = (moved) => {
    const rows = new Set(layout.nodes.filter(({ isRow }) => isRow).map(({ id }) => id));
    change((current) => ({
      draft: current,
      positions: new Map([...moved].filter(([id]) => !slotOfId(id) && !rows.has(id))),
    }));
  };
  return {
    checkConnection,
    onConnect: (gate, target) =>
      change((current) =>
        target === undefined ? addElement(current, "event", { gate }) : connect(current, gate, elementOfId(target)),
      ),
    onMove: isFree ? move : undefined,
    onDescribe: (id, text) => change((current) => setDescription(current, elementOfId(id), text)),
    onRename: (id, name) => change((current) => rename(current, elementOfId(id), name)),
    onAdd: (item, { point, onto, isDropped }) =>
      isDropped
        ? change((current) => drop(current, item as ElementKind, point, onto, layout, isFree))
        : addKind(target, change, item as ElementKind),
  };
}

/** What a saved picture must say, as it is not the whole tree. */
function omissionsOf({ pages }: TreeDocumentState["picture"], { layout, page, isCut }: Shown): string[] {
  if (isCut) return ["only the ways from its events to the top"];
  if (pages && page !== undefined) return [`page ${page + 1} of ${pages.pages.length}`];
  const hidden = layout.nodes.reduce((sum, node) => sum + (node.hidden ?? 0), 0);
  return hidden > 0 ? [`without ${plural(hidden, "element")} under collapsed gates`] : [];
}

export function TreeCanvas({ tree, run, hasHeadline }: TreeCanvasProps): ReactNode {
  const [showsContribution, setShowsContribution] = useState(false);
  const { marks, legend, isStale } = useNodeMarks(tree, run, hasHeadline, showsContribution);
  const { draft, format, whatIf, scenario, change } = useSession();
  const { picture, diagnostics } = tree;
  const [selection, setSelection] = useSelection();
  const [fitKey, setFitKey] = useState(0);
  const step = run.isOpen ? run.past.at(-1)?.element : undefined;
  const shown = useShown(tree, selection.at(-1), step, run.isOpen ? undefined : tree.overlay?.lit);
  const { layout } = shown;
  const paging = usePaging(tree, shown);
  const target = useTarget(layout, selection);
  const commands = useTreeCommands(target);
  const editing = useEditing(target, shown);
  const cut = useCut();
  useChosenCut(run, tree.overlay?.lit);
  const diagram = useMemo(() => {
    const used = new Set(layout.edges.map((edge) => edge.target));
    for (const { name, role } of draft.elements) if (role === "link") used.add(name);
    const hasRivals = layout.nodes.filter(({ id }) => !used.has(id)).length > 1;
    const tagged = withTags(marks, diagnostics, whatIf, hasRivals ? draft.top : undefined);
    return treeDiagram(
      draft,
      layout,
      withBadge(
        tagged,
        cut?.map(({ input }) => input),
        "to move",
      ),
    );
  }, [draft, layout, marks, diagnostics, whatIf, cut]);
  const lines = useStable(useMemo(() => tieLines(draft, layout, selection), [draft, layout, selection]));
  const withLines = useMemo(() => ({ ...diagram, backdrop: lines }), [diagram, lines]);
  const searchable = useMemo(
    () => draft.elements.map(({ name, description }) => ({ id: name, name, words: description })),
    [draft],
  );

  const { isOpen: isPlaying, toggle: togglePlay } = run;
  const activate = (id: string, point?: Point): void => {
    if (!paging.activate(id, point) && isPlaying) run.activate(elementOfId(id));
  };
  const neighbour: CanvasProps["neighbour"] = (id, direction) =>
    treeNeighbour(layout, id, direction, target.cameBy()) ?? pageNeighbour(picture, id, direction);
  const toggleContribution = (): void => setShowsContribution(!showsContribution);
  const shade = {
    id: "shade",
    title: showsContribution ? "Shade by probability" : "Shade by contribution to the top",
    words: "heat colour importance",
    run: toggleContribution,
  };
  const tidy = (): void => {
    change((current) => ({ draft: current, positions: "none" }));
    setFitKey(fitKey + 1);
  };
  const toolbar = (
    <>
      <Button
        variant="quiet"
        icon={Play}
        aria-pressed={isPlaying}
        disabled={!scenario && !isPlaying}
        title="Fail events one by one, and watch (P)"
        onClick={togglePlay}
      >
        Play the tree
      </Button>
      {!isPlaying && editing.onMove && (
        <IconButton icon={Sparkles} label="Lay out automatically" shortcut="L" onClick={tidy} />
      )}
    </>
  );
  const play = {
    id: "play",
    title: isPlaying ? "Stop playing the tree" : "Play the tree",
    keys: ["P"],
    run: togglePlay,
  };
  const canvas = (
    <Canvas
      title="Fault tree"
      subject={subjectOf([legend ?? "Fault tree", ...omissionsOf(picture, shown)].join(", "), tree.session)}
      diagram={withLines}
      selection={selection}
      onSelect={setSelection}
      isStale={isStale}
      fitKey={`${fitKey} ${shown.key}`}
      follow={step ?? shown.followed}
      toolbar={toolbar}
      legend={legend}
      commands={
        isPlaying ? [...paging.viewing, play] : [...commands, ...paging.breaking, ...paging.viewing, shade, play]
      }
      emptyHint={
        tree.isReading ? "Reading the tree…" : diagnostics.length > 0 ? "The text has an error: see below." : EMPTY_HINT
      }
      neighbour={neighbour}
      searchable={searchable}
      onActivate={
        isPlaying || shown.page !== undefined || layout.nodes.some((node) => node.hidden !== undefined)
          ? activate
          : undefined
      }
      {...(isPlaying ? {} : { ...editing, palette: paletteFor(format) })}
    />
  );
  return (
    <>
      {(picture.isLarge || shown.isCut) && (
        <Suspense fallback={<div className="page-bar" />}>
          <PageBar {...{ picture, shown, paging, marks, isStale, showsContribution, toggleContribution }} />
        </Suspense>
      )}
      {canvas}
      {target.question && <Picker question={target.question} onClose={() => target.ask(undefined)} />}
    </>
  );
}
