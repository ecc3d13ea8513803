import { Code, Columns2, Rows2, Workflow } from "lucide-react";
import { type ReactNode, Suspense, useSyncExternalStore } from "react";
import { Group, Panel, Separator } from "react-resizable-panels";
import * as z from "zod/mini";
import { type Option, Segmented } from "../controls/buttons.tsx";
import { Guard } from "../controls/guard.tsx";
import { type Tab, Tabs } from "../controls/tabs.tsx";
import { useViewState } from "../document/use-document.ts";
import type { EditorProps } from "../editor/language.ts";
import { TextEditor } from "../editor/text-editor.tsx";
import { useCommands } from "../services/commands.ts";
import { type Panes, useSettings } from "../services/settings.ts";
import { StatusBar } from "./status-bar.tsx";

export interface WorkbenchProps {
  /** The large views in the middle, the canvas first. A view that is not a canvas goes in a `<div className="page">`. */
  readonly views: readonly Tab[];
  readonly editor: EditorProps;
  /** The most important numbers, always in view at the top right. */
  readonly headline: ReactNode;
  /** The tabs under the headline. */
  readonly panels: readonly Tab[];
  /** Shown at the bottom right, while something is selected. */
  readonly inspector?: ReactNode;
  /** A TracePlayer, shown under the views. */
  readonly player?: ReactNode;
  /** For the status bar: "14 states, 2 ms". */
  readonly summary?: string;
  /** Puts the text first and makes it larger, for a kind that is mostly typed. */
  readonly isTextFirst?: boolean;
}

const TAB_ID = z.string();

/** The id of the chosen tab among the views or among the panels; "" means the first. */
export function useChosenTab(place: "view" | "panel"): [string, (id: string) => void] {
  return useViewState(place, TAB_ID, "");
}

const PANES: readonly Option<Panes>[] = [
  { value: "canvas", label: "Canvas only", icon: Workflow },
  { value: "stacked", label: "Canvas and text, stacked", icon: Rows2 },
  { value: "beside", label: "Canvas and text, side by side", icon: Columns2 },
  { value: "text", label: "Text only", icon: Code },
];

const narrowScreen = window.matchMedia("(max-width: 760px)");

function subscribeToWidth(listener: () => void): () => void {
  narrowScreen.addEventListener("change", listener);
  return () => narrowScreen.removeEventListener("change", listener);
}

function guarded(tabs: readonly Tab[]): Tab[] {
  return tabs.map((tab) => ({
    ...tab,
    content: (
      <Guard>
        <Suspense>{tab.content}</Suspense>
      </Guard>
    ),
  }));
}

function Centre({ views, editor, isTextFirst }: WorkbenchProps): ReactNode {
  const panes = useSettings((settings) => settings.panes);
  const [view, setView] = useChosenTab("view");
  const setPanes = (value: Panes): void => useSettings.setState({ panes: value });
  useCommands("View", [
    ...views.map(({ id, title }) => ({ id: `show-${id}`, title: `Show: ${title}`, run: () => setView(id) })),
    ...PANES.map(({ value, label }) => ({ id: `panes-${value}`, title: label, run: () => setPanes(value) })),
  ]);
  const switcher = <Segmented label="Panes" value={panes} options={PANES} onChange={setPanes} />;
  const textShare = isTextFirst || panes === "beside" ? 45 : 28;
  const canvas = panes !== "text" && (
    <Panel key="canvas" id="canvas" minSize={120} defaultSize={`${100 - textShare}%`}>
      <Tabs label="Views" tabs={guarded(views)} chosen={view} onChoose={setView} actions={switcher} />
    </Panel>
  );
  const text = panes !== "canvas" && (
    <Panel key="text" id="text" minSize={60} defaultSize={`${textShare}%`}>
      <div className="tabs">
        {panes === "text" && <div className="tab-bar">{switcher}</div>}
        <Guard>
          <TextEditor {...editor} />
        </Guard>
      </div>
    </Panel>
  );
  const separator = canvas && text && <Separator key="separator" className="separator" aria-label="Resize the text" />;
  return (
    <Group key={panes} className="centre" orientation={panes === "beside" ? "horizontal" : "vertical"}>
      {isTextFirst ? [text, separator, canvas] : [canvas, separator, text]}
    </Group>
  );
}

/** The screen of every model kind. On a phone its parts follow each other down the page. */
export function Workbench(props: WorkbenchProps): ReactNode {
  const { views, editor, headline, panels, inspector, player, summary } = props;
  const isNarrow = useSyncExternalStore(subscribeToWidth, () => narrowScreen.matches);
  const [view, setView] = useChosenTab("view");
  const [panel, setPanel] = useChosenTab("panel");
  useCommands(
    "View",
    panels.map(({ id, title }) => ({ id: `show-${id}`, title: `Show: ${title}`, run: () => setPanel(id) })),
  );

  const top = (
    <section className="headline" aria-label="Headline results">
      <Guard>{headline}</Guard>
    </section>
  );
  const results = <Tabs className="panels" label="Results" tabs={guarded(panels)} chosen={panel} onChoose={setPanel} />;
  const details = inspector && (
    <section className="inspector" aria-label="Inspector">
      <Guard>{inspector}</Guard>
    </section>
  );
  const dock = player && (
    <div className="dock">
      <Guard>{player}</Guard>
    </div>
  );
  const status = <StatusBar diagnostics={editor.diagnostics} summary={summary} />;
  if (isNarrow) {
    const text = { id: "text", title: "Text", content: <TextEditor {...editor} /> };
    return (
      <div className="workbench narrow">
        {top}
        <Tabs className="views" label="Views" tabs={guarded([...views, text])} chosen={view} onChoose={setView} />
        {dock}
        {details}
        {results}
        {status}
      </div>
    );
  }
  return (
    <div className="workbench">
      <Group className="columns" orientation="horizontal">
        <Panel id="centre" minSize={280} className="column">
          <Centre {...props} />
          {dock}
        </Panel>
        <Separator className="separator" aria-label="Resize the results" />
        <Panel id="results" defaultSize="23rem" minSize={260} maxSize="70%" className="column results">
          {top}
          {results}
          {details}
        </Panel>
      </Group>
      {status}
    </div>
  );
}
