import {
  Background,
  ConnectionLineType,
  ReactFlow,
  ReactFlowProvider,
  useReactFlow,
  ViewportPortal,
} from "@xyflow/react";
import { Download, Maximize, Search, ZoomIn, ZoomOut } from "lucide-react";
import { type KeyboardEvent, type MouseEvent, type ReactNode, useMemo, useRef, useState } from "react";
import { diagramPicture } from "../../core/drawing/diagram.ts";
import { centreOf, overlaps } from "../../core/drawing/shapes.ts";
import type { Point } from "../../core/text/layout-comment.ts";
import { IconButton } from "../controls/buttons.tsx";
import { MenuButton } from "../controls/overlays.tsx";
import { pictureCommands } from "../export/download.ts";
import { type Command, commandForKey, isTyping, useCommands } from "../services/commands.ts";
import { useLooksStale } from "../tasks/use-stable.ts";
import {
  ConnectionHint,
  ContextMenu,
  DescribeBox,
  NodeTooltip,
  Palette,
  RenameBox,
  SearchBox,
} from "./canvas-overlays.tsx";
import type { CanvasProps } from "./canvas-props.ts";
import { EdgeLayer, edgeUnder, Overview } from "./edge-layer.tsx";
import { freeSpot } from "./geometry.ts";
import { Minimap } from "./minimap.tsx";
import { type FlowNode, NodeView, useFlowNodes } from "./node-view.tsx";
import { MAX_ZOOM, MIN_ZOOM, useCamera, useDrawnArea } from "./use-camera.ts";
import { usePointerGestures } from "./use-pointer-gestures.ts";
import { walkingCommands } from "./walking-commands.ts";
import "@xyflow/react/base.css";
import "./canvas.css";

const NODE_TYPES = { shape: NodeView };
const NO_EDGES: never[] = [];
// With more nodes than this in view their text is too small to read, and the overview is drawn instead.
const MAX_DRAWN_NODES = 260;
const PALETTE_WIDTH = 44;

function CanvasInside(props: CanvasProps): ReactNode {
  const { title, diagram, selection, onSelect, onAdd, onRename, onDescribe, palette, commands = [] } = props;
  const flow = useReactFlow();
  const looksStale = useLooksStale(props.isStale);
  const root = useRef<HTMLDivElement>(null);
  const nodes = useMemo(() => new Map(diagram.nodes.map((node) => [node.id, node])), [diagram]);
  const selected = useMemo(() => new Set(selection), [selection]);
  const current = nodes.get(selection.at(-1) ?? "");
  const [followed, ...companions] = [props.follow ?? current?.id ?? []].flat().flatMap((id) => nodes.get(id) ?? []);
  const camera = useCamera({
    diagram,
    followed,
    companions,
    fitKey: props.fitKey,
    growsRight: props.growsRight,
    inset: palette ? PALETTE_WIDTH : 0,
  });
  const { boxOf, isDragging, handlers } = usePointerGestures(props, nodes, camera.release);
  const area = useDrawnArea();
  const inView = useMemo(() => diagram.nodes.filter((node) => overlaps(node, area)), [diagram, area]);
  const isFar = inView.length > MAX_DRAWN_NODES;
  const flowNodes = useFlowNodes(isFar ? [] : inView, boxOf, selected);
  const [renamedId, setRenamedId] = useState<string>();
  const [describedId, setDescribedId] = useState<string>();
  const [hoveredId, setHoveredId] = useState<string>();
  const [isSearching, setSearching] = useState(false);
  const [menuAt, setMenuAt] = useState<Point>();
  const [renamed, described, hovered] = [renamedId, describedId, hoveredId].map((id) =>
    id === undefined ? undefined : nodes.get(id),
  );
  const focus = (): void => root.current?.focus({ preventScroll: true });

  const { zoomBy } = camera;
  const exports = pictureCommands("diagram", props.subject ?? title, () => diagramPicture(diagram));
  const rename: Command = {
    id: "rename",
    title: "Rename",
    keys: ["F2"],
    isDisabled: !current,
    run: () => setRenamedId(current?.id),
  };
  const describe: Command = {
    id: "describe",
    title: "Edit the description",
    keys: ["Shift+F2"],
    isDisabled: !current?.prose,
    run: () => setDescribedId(current?.id),
  };
  const menu: Command[] = [
    ...(onRename ? [rename] : []),
    ...(onDescribe ? [describe] : []),
    ...commands,
    { id: "find-node", title: "Find a node", words: "search", keys: ["Mod+F", "/"], run: () => setSearching(true) },
    { id: "fit", title: "Fit the diagram in view", keys: ["0"], run: camera.fit },
  ];
  const allCommands = [
    ...menu,
    { id: "zoom-in", title: "Zoom in", keys: ["+", "="], run: () => zoomBy(1.3) },
    { id: "zoom-out", title: "Zoom out", keys: ["-"], run: () => zoomBy(1 / 1.3) },
    ...exports,
    ...walkingCommands(props, nodes),
  ];
  useCommands("Canvas", allCommands, { isLocal: true });

  const onKeyDown = (event: KeyboardEvent): void => {
    const isForButton = event.target !== root.current && ["Enter", " "].includes(event.key);
    if (isTyping(event.target) || isForButton || !root.current?.contains(event.target as Node)) return;
    const command = commandForKey(allCommands, event);
    if (!command) return;
    event.preventDefault();
    camera.hold();
    command.run();
  };
  const onContextMenu = (event: MouseEvent): void => {
    if (isTyping(event.target)) return;
    event.preventDefault();
    const id = (event.target as Element).closest(".react-flow__node")?.getAttribute("data-id") ?? edgeUnder(event);
    if (id !== undefined && !selected.has(id)) onSelect([id]);
    setMenuAt({ x: event.clientX, y: event.clientY });
  };
  const addFromPalette = (item: string): void => {
    const frame = root.current?.getBoundingClientRect() ?? new DOMRect();
    const near = current ? centreOf(current) : flow.screenToFlowPosition(centreOf(frame));
    onAdd?.(item, { point: freeSpot(diagram.nodes, near), isDropped: false });
    focus();
  };
  const editInPlace = ({ clientX, clientY }: MouseEvent, id: string): void => {
    const node = nodes.get(id);
    const { y } = flow.screenToFlowPosition({ x: clientX, y: clientY });
    if (onDescribe && node?.prose && y - node.y < node.prose.height) setDescribedId(id);
    else if (onRename) setRenamedId(id);
  };
  const endEditing = (): void => {
    setRenamedId(undefined);
    setDescribedId(undefined);
    focus();
  };

  return (
    <div
      ref={root}
      className={`canvas ${looksStale ? "stale-results" : ""} ${props.onActivate ? "activates" : ""}`}
      role="application"
      aria-label={`${title}. The arrow keys walk the diagram.`}
      // biome-ignore lint/a11y/noNoninteractiveTabindex: the canvas is one stop for Tab, with keys of its own inside
      tabIndex={0}
      onKeyDown={onKeyDown}
      onContextMenu={onContextMenu}
      onPointerDownCapture={({ target }) => {
        camera.hold();
        setHoveredId(undefined);
        if ((target as Element).closest(".react-flow")) focus();
      }}
      onDrop={focus}
    >
      <ReactFlow<FlowNode>
        {...handlers}
        nodes={flowNodes}
        edges={NO_EDGES}
        nodeTypes={NODE_TYPES}
        minZoom={MIN_ZOOM}
        maxZoom={MAX_ZOOM}
        nodesDraggable={props.onMove !== undefined}
        nodesConnectable={props.onConnect !== undefined}
        nodesFocusable={false}
        nodeDragThreshold={4}
        connectionDragThreshold={8}
        connectOnClick={false}
        connectionLineType={ConnectionLineType.Straight}
        deleteKeyCode={null}
        panActivationKeyCode={null}
        zoomOnDoubleClick={false}
        attributionPosition="bottom-left"
        onMoveStart={(event) => event && setHoveredId(undefined)}
        onMove={(event) => event && camera.release()}
        onNodeDoubleClick={(event, { id }) => editInPlace(event, id)}
        onNodeMouseEnter={(event, { id }) => event.buttons === 0 && setHoveredId(id)}
        onNodeMouseLeave={() => setHoveredId(undefined)}
      >
        {!isFar && <Background gap={20} color="var(--line)" size={1.2} />}
        <ViewportPortal>
          {isFar ? (
            <Overview diagram={diagram} area={area} selected={selected} />
          ) : (
            <EdgeLayer diagram={diagram} boxOf={boxOf} area={area} selected={selected} />
          )}
        </ViewportPortal>
      </ReactFlow>
      {diagram.nodes.length === 0 && <div className="canvas-empty">{props.emptyHint}</div>}
      {palette && <Palette items={palette} onPick={addFromPalette} />}
      <div className="canvas-toolbar">
        <p className="canvas-legend">{props.legend && <span>{props.legend}</span>}</p>
        {props.toolbar && <div className="floating">{props.toolbar}</div>}
        <div className="floating">
          {isSearching && (
            <SearchBox
              items={props.searchable ?? diagram.nodes}
              onFind={(id) => onSelect([id])}
              onClose={() => {
                setSearching(false);
                focus();
              }}
            />
          )}
          <IconButton icon={Search} label="Find a node" shortcut="/" onClick={() => setSearching(!isSearching)} />
          <span className="zoom-buttons">
            <IconButton icon={ZoomOut} label="Zoom out" shortcut="-" onClick={() => zoomBy(1 / 1.3)} />
            <IconButton icon={ZoomIn} label="Zoom in" shortcut="+" onClick={() => zoomBy(1.3)} />
          </span>
          <IconButton icon={Maximize} label="Fit the diagram in view" shortcut="0" onClick={camera.fit} />
          <MenuButton icon={Download} label="Save the diagram" commands={exports} />
        </div>
      </div>

      {!props.hidesMap && <Minimap diagram={diagram} onPan={camera.release} />}
      <ConnectionHint diagram={diagram} checkConnection={props.checkConnection} />
      {hovered && !isDragging && !renamed && !described && !menuAt && (
        <NodeTooltip node={hovered} text={hovered.description} />
      )}
      {renamed && (
        <RenameBox
          key={renamed.id}
          node={renamed}
          onRename={(name) => onRename?.(renamed.id, name)}
          onClose={endEditing}
        />
      )}
      {described && (
        <DescribeBox
          key={described.id}
          node={described}
          onDescribe={(text) => onDescribe?.(described.id, text)}
          onClose={endEditing}
        />
      )}
      {menuAt && <ContextMenu at={menuAt} commands={menu} onClose={() => setMenuAt(undefined)} />}
    </div>
  );
}

/** The one canvas of all model kinds. It draws a Diagram, and reports gestures; it changes nothing itself. */
export function Canvas(props: CanvasProps): ReactNode {
  return (
    <ReactFlowProvider>
      <CanvasInside {...props} />
    </ReactFlowProvider>
  );
}
