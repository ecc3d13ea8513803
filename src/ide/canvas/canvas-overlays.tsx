import { useConnection, useViewportStore } from "@xyflow/react";
import { type ComponentProps, type ReactNode, useRef, useState } from "react";
import type { DiagramNode } from "../../core/drawing/diagram.ts";
import type { Point } from "../../core/text/layout-comment.ts";
import { CommandMenu, Popover } from "../controls/overlays.tsx";
import { useDraft } from "../controls/use-draft.ts";
import type { Command } from "../services/commands.ts";
import { asSentence } from "../services/messages.ts";
import type { CanvasProps, PaletteItem } from "./canvas-props.ts";
import { nodeAt } from "./geometry.ts";

export const PALETTE_ITEM_TYPE = "application/x-faultline-palette";

export function Palette({ items, onPick }: { items: readonly PaletteItem[]; onPick: (id: string) => void }): ReactNode {
  return (
    <fieldset className="palette floating" aria-label="Add">
      {items.map(({ id, title, hint, icon }) => (
        <button
          type="button"
          key={id}
          draggable
          aria-label={`Add ${title}`}
          title={hint ? `${title}: ${hint}` : title}
          onClick={() => onPick(id)}
          onDragStart={(event) => event.dataTransfer.setData(PALETTE_ITEM_TYPE, id)}
        >
          {icon}
        </button>
      ))}
    </fieldset>
  );
}

/** A point of the diagram in pixels from the canvas's corner, and the canvas's size. */
function useOnScreen({ x, y }: Point): { left: number; top: number; width: number; height: number } {
  const { transform, width, height } = useViewportStore();
  return { left: x * transform[2] + transform[0], top: y * transform[2] + transform[1], width, height };
}

const TOOLTIP_WIDTH = 280;

export function NodeTooltip({ node, text, tone = "" }: { node: DiagramNode; text: string; tone?: string }): ReactNode {
  const above = useOnScreen({ x: node.x + node.width / 2, y: node.y });
  const below = useOnScreen({ x: node.x, y: node.y + node.height });
  const left = Math.max(TOOLTIP_WIDTH / 2, Math.min(above.width - TOOLTIP_WIDTH / 2, above.left));
  const place = above.top > 110 ? { bottom: above.height - above.top + 10 } : { top: below.top + 12 };
  return (
    <div
      role="tooltip"
      className={`tooltip node-tooltip ${tone}`}
      style={{ left, maxWidth: TOOLTIP_WIDTH - 8, ...place }}
    >
      {text}
    </div>
  );
}

/** While an edge is dragged over a node that would refuse it, says why. */
export function ConnectionHint({
  diagram,
  checkConnection,
}: Pick<CanvasProps, "diagram" | "checkConnection">): ReactNode {
  const { fromNode, to } = useConnection();
  const target = to && nodeAt(diagram.nodes, to);
  const refusal = fromNode && target && target.id !== fromNode.id && checkConnection?.(fromNode.id, target.id);
  return refusal ? <NodeTooltip node={target} text={asSentence(refusal)} tone="warning" /> : null;
}

interface RenameBoxProps {
  readonly node: DiagramNode;
  readonly onRename: (name: string) => unknown;
  readonly onClose: () => void;
}

export function RenameBox({ node, onRename, onClose }: RenameBoxProps): ReactNode {
  const { left, top } = useOnScreen({ x: node.x + node.width / 2, y: node.y + Math.min(node.height / 2, 18) });
  const check = (name: string): string | undefined => (name === "" ? "enter a name" : undefined);
  const { input, problem, isPending } = useDraft({
    label: "The name",
    value: node.name ?? "",
    check,
    onChange: onRename,
    onEnd: onClose,
  });
  return (
    <>
      <input
        {...input}
        className="rename-box keeps-own-undo"
        style={{ left, top }}
        aria-label={`New name for ${node.name}`}
        // biome-ignore lint/a11y/noAutofocus: the user has just asked to type here
        autoFocus
        onFocus={(event) => isPending() || event.target.select()}
        onBlur={(event) => {
          input.onBlur?.(event);
          if (!isPending()) onClose();
        }}
        onKeyDown={(event) => {
          input.onKeyDown?.(event);
          if ((event.key === "Enter" || event.key === "Escape") && !isPending()) onClose();
        }}
      />
      {problem && <NodeTooltip node={node} text={asSentence(problem)} tone="warning" />}
    </>
  );
}

interface DescribeBoxProps {
  readonly node: DiagramNode;
  readonly onDescribe: (text: string) => unknown;
  readonly onClose: () => void;
}

/** A description is one paragraph, so Enter ends the editing here too. */
export function DescribeBox({ node, onDescribe, onClose }: DescribeBoxProps): ReactNode {
  const { left, top, width } = useOnScreen({ x: node.x + (node.prose?.box ?? node).width / 2, y: node.y });
  const draft = useDraft({
    label: "The description",
    value: node.prose?.text ?? "",
    onChange: onDescribe,
    onEnd: onClose,
  });
  const input = draft.input as ComponentProps<"textarea">;
  return (
    <>
      <textarea
        {...input}
        className="describe-box keeps-own-undo"
        style={{ left: `clamp(8rem, ${left}px, ${width}px - 8rem)`, top: Math.max(0, top) }}
        aria-label={`Description of ${node.name}`}
        placeholder="What has gone wrong, in words"
        rows={4}
        // biome-ignore lint/a11y/noAutofocus: the user has just asked to type here
        autoFocus
        onFocus={(event) => draft.isPending() || event.target.select()}
        onBlur={(event) => {
          input.onBlur?.(event);
          if (!draft.isPending()) onClose();
        }}
        onKeyDown={(event) => {
          if (event.nativeEvent.isComposing) return;
          if (event.key === "Enter") event.preventDefault();
          input.onKeyDown?.(event);
          if ((event.key === "Enter" || event.key === "Escape") && !draft.isPending()) onClose();
        }}
      />
      {draft.problem && <NodeTooltip node={node} text={asSentence(draft.problem)} tone="warning" />}
    </>
  );
}

interface SearchBoxProps {
  readonly items: NonNullable<CanvasProps["searchable"]>;
  readonly onFind: (id: string) => void;
  readonly onClose: () => void;
}

export function SearchBox({ items, onFind, onClose }: SearchBoxProps): ReactNode {
  const [{ matches, index }, setFound] = useState<{ matches: typeof items; index: number }>({ matches: [], index: -1 });
  const go = (list: typeof items, to: number): void => {
    setFound({ matches: list, index: to });
    if (list[to]) onFind(list[to].id);
  };
  const search = (query: string): void => {
    const wanted = query.trim().toLowerCase();
    const isNamed = ({ name }: (typeof items)[number]): boolean => name.toLowerCase().includes(wanted);
    const parts = wanted.split(/\s+/);
    const described = items.filter((item) => {
      const words = item.words?.toLowerCase();
      return words !== undefined && !isNamed(item) && parts.every((part) => words.includes(part));
    });
    if (wanted === "") go([], -1);
    else go([...items.filter(isNamed).sort((a, b) => a.name.length - b.name.length), ...described], 0);
  };
  return (
    <search className="canvas-search">
      <input
        className="keeps-own-undo"
        aria-label="Find a node"
        placeholder={items.some(({ words }) => words) ? "Name or description" : "Find by name"}
        // biome-ignore lint/a11y/noAutofocus: the user has just asked to type here
        autoFocus
        onChange={(event) => search(event.target.value)}
        onKeyDown={({ key, shiftKey }) => {
          if (key === "Escape") onClose();
          if (key === "Enter" && matches.length > 0)
            go(matches, (index + (shiftKey ? matches.length - 1 : 1)) % matches.length);
        }}
      />
      <span className="muted">
        {index < 0 ? "" : matches.length === 0 ? "none" : `${index + 1} of ${matches.length}`}
      </span>
    </search>
  );
}

export function ContextMenu({
  at,
  commands,
  onClose,
}: {
  at: Point;
  commands: readonly Command[];
  onClose: () => void;
}): ReactNode {
  const anchor = useRef<HTMLSpanElement>(null);
  return (
    <>
      <span ref={anchor} style={{ position: "fixed", left: at.x, top: at.y }} />
      <Popover
        className="popover"
        aria-label="Actions"
        triggerRef={anchor}
        isOpen
        placement="bottom start"
        offset={2}
        onOpenChange={onClose}
      >
        <CommandMenu
          label="Actions"
          commands={commands.filter((command) => !command.isDisabled && !command.isRare)}
          onClose={onClose}
        />
      </Popover>
    </>
  );
}
