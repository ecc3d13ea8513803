import { Code, Columns2, Rows2, Workflow } from "lucide-react";
import type { ReactNode } from "react";
import { Group, Panel, Separator } from "react-resizable-panels";
import { type Option, Segmented } from "../controls/buttons.tsx";
import { Guard } from "../controls/guard.tsx";
import { useCommands } from "../services/commands.ts";
import type { Panes } from "../services/settings.ts";
import { usePanes } from "./use-panes.ts";

const PANES: readonly Option<Panes>[] = [
  { value: "canvas", label: "Canvas only", icon: Workflow },
  { value: "stacked", label: "Canvas and text, stacked", icon: Rows2 },
  { value: "beside", label: "Canvas and text, side by side", icon: Columns2 },
  { value: "text", label: "Text only", icon: Code },
];

/** Holds its element at the greatest height that it has had, so that its buttons stay put from step to step. */
function neverShrink(element: HTMLElement | null): (() => void) | undefined {
  if (!element) return;
  const observer = new ResizeObserver(() => element.style.setProperty("--tallest", `${element.offsetHeight}px`));
  observer.observe(element);
  return () => observer.disconnect();
}

/** The player's place, under the views. */
export function Dock({ children }: { children: ReactNode }): ReactNode {
  return (
    <div className="dock" ref={neverShrink}>
      <Guard>{children}</Guard>
    </div>
  );
}

interface CentreProps {
  /** The tabs of the views, given the switch of the panes to put in their bar. */
  readonly views: (actions: ReactNode) => ReactNode;
  readonly text: ReactNode;
  readonly player?: ReactNode;
  readonly isTextFirst?: boolean;
  readonly viewNeedsRoom?: boolean;
}

/** The middle column: the views and, under them, the text or the player, or both, or neither. */
export function Centre({ views, text, player, isTextFirst, viewNeedsRoom = false }: CentreProps): ReactNode {
  const [panes, setPanes] = usePanes({ isPlaying: Boolean(player) || viewNeedsRoom, isTextFirst });
  useCommands(
    "View",
    PANES.map(({ value, label }) => ({ id: `panes-${value}`, title: label, run: () => setPanes(value) })),
  );
  const switcher = <Segmented label="Panes" value={panes} options={PANES} onChange={setPanes} />;
  const orientation = panes === "beside" ? "horizontal" : "vertical";
  // With both text and player under it, the canvas still keeps half of the window.
  const isCrowded = panes === "stacked" && Boolean(player) && !isTextFirst;
  const textShare = panes === "beside" ? 42 : isTextFirst ? 34 : isCrowded ? 20 : 26;
  const viewPanel = panes !== "text" && (
    <Panel key="canvas" id="canvas" minSize={120}>
      {views(switcher)}
    </Panel>
  );
  const textPanel = panes !== "canvas" && (
    <Panel
      key="text"
      id={isCrowded ? "text-over-player" : "text"}
      minSize={60}
      defaultSize={viewPanel ? `${textShare}%` : undefined}
    >
      <div className="tabs">
        {panes === "text" && <div className="tab-bar">{switcher}</div>}
        <Guard>{text}</Guard>
      </div>
    </Panel>
  );
  const separator = viewPanel && textPanel && (
    <Separator key="separator" className="separator" aria-label="Resize the text" />
  );
  return (
    <>
      <Group
        key={orientation}
        className={`centre ${panes}-panes ${isCrowded ? "crowded" : ""}`}
        orientation={orientation}
      >
        {isTextFirst ? [textPanel, separator, viewPanel] : [viewPanel, separator, textPanel]}
      </Group>
      {player && <Dock>{player}</Dock>}
    </>
  );
}
