import { ChevronDown, ChevronUp } from "lucide-react";
import { type ReactNode, Suspense, useEffect, useEffectEvent, useState, useSyncExternalStore } from "react";
import { createPortal } from "react-dom";
import { Group, Panel, Separator } from "react-resizable-panels";
import * as z from "zod/mini";
import { viewEntry } from "../../core/view-state.ts";
import { Button } from "../controls/buttons.tsx";
import { Guard } from "../controls/guard.tsx";
import { type Tab, Tabs } from "../controls/tabs.tsx";
import { useDocument, useUndoOfferWhileOpen, useView } from "../document/use-document.ts";
import type { EditorProps } from "../editor/language.ts";
import { usePendingReveal } from "../editor/reveal.ts";
import { TextEditor } from "../editor/text-editor.tsx";
import { useCommands } from "../services/commands.ts";
import { usePresenter } from "../services/settings.ts";
import { IS_EMBEDDED } from "../share/address.ts";
import { Centre, Dock } from "./centre.tsx";
import { NoticePlace } from "./headline-notices.tsx";
import { focusPlace, useInspectorPlace, usePlaceCommands } from "./places.ts";
import { StatusBar } from "./status-bar.tsx";

export interface WorkbenchProps {
  /** The large views in the middle, the canvas first. A view that is not a canvas goes in a `<div className="page">`. */
  readonly views: readonly Tab[];
  readonly editor: EditorProps;
  /** The most important numbers, always in view at the top right. Its notices go in `HeadlineNotices`. */
  readonly headline: ReactNode;
  /** The tabs under the headline. */
  readonly panels: readonly Tab[];
  /** Shown while something is selected, at the foot of the left column. It must do with 14 rem of width. */
  readonly inspector?: ReactNode;
  /** A TracePlayer. It takes the text's place under the views. */
  readonly player?: ReactNode;
  /** Semantics, engine and reductions, behind the status bar's Method button. Mounted only while that is open. */
  readonly method?: ReactNode;
  /** For the status bar: "14 states, 2 ms". */
  readonly summary?: string;
  /** For a kind that is mostly typed: the text comes first, is larger, and never gives way. */
  readonly isTextFirst?: boolean;
}

const TABS = { view: viewEntry(z.string(), ""), panel: viewEntry(z.string(), "") };

/** The id of the chosen tab among the views or among the panels; "" means the first. */
export function useChosenTab(place: "view" | "panel"): [string, (id: string) => void] {
  return useView(TABS, place);
}

const narrowScreen = window.matchMedia("(max-width: 760px)");

function subscribeToWidth(listener: () => void): () => void {
  narrowScreen.addEventListener("change", listener);
  return () => narrowScreen.removeEventListener("change", listener);
}

interface ChosenTabsProps {
  readonly place: "view" | "panel";
  readonly tabs: readonly Tab[];
  readonly actions?: ReactNode;
}

function ChosenTabs({ place, tabs, actions }: ChosenTabsProps): ReactNode {
  const [chosen, choose] = useChosenTab(place);
  const guarded = tabs.map((tab) => ({
    ...tab,
    content: (
      <Guard>
        <Suspense>{tab.content}</Suspense>
      </Guard>
    ),
  }));
  const label = place === "view" ? "Views" : "Results";
  return (
    <Tabs className={`${place}s`} label={label} tabs={guarded} chosen={chosen} onChoose={choose} actions={actions} />
  );
}

function useTabCommands(place: "view" | "panel", tabs: readonly Tab[]): void {
  const [, choose] = useChosenTab(place);
  useCommands(
    "View",
    tabs.map(({ id, title, words }) => ({
      id: `${place}-${id}`,
      title: `Show: ${title}`,
      words,
      run: () => choose(id),
    })),
  );
}

/** A new model is there to be drawn or typed at once. An embed must not take the focus from the page around it. */
function useFocusIfNew(isTextFirst?: boolean): void {
  const model = useDocument();
  useEffect(() => {
    // A new Markov chain starts with the word for its type.
    if (!/^\w*\n?$/.test(model.text) || IS_EMBEDDED) return;
    if (!isTextFirst || !focusPlace("text")) focusPlace("canvas");
  }, [model, isTextFirst]);
}

interface LayoutProps extends WorkbenchProps {
  readonly text: ReactNode;
}

/** On a phone, or in a small embed, the headline, the views and the player share the first screen. The rest follows. */
function NarrowLayout({ views, text, headline, panels, inspector, player }: LayoutProps): ReactNode {
  const [, setView] = useChosenTab("view");
  const hasPendingReveal = usePendingReveal(({ range }) => range !== undefined);
  const showText = useEffectEvent(() => setView("text"));
  useEffect(() => (hasPendingReveal ? showText() : undefined), [hasPendingReveal]);
  return (
    <div className="narrow-page">
      <div className="stage">
        {headline}
        <ChosenTabs place="view" tabs={[...views, { id: "text", title: "Text", content: text }]} />
        {player && <Dock>{player}</Dock>}
        <NoticePlace />
      </div>
      {inspector}
      <ChosenTabs place="panel" tabs={panels} />
    </div>
  );
}

/** Without a left column, the inspector is a drawer under the results. It folds while the user works in those. */
function WideLayout({ views, text, headline, panels, inspector, player, isTextFirst }: LayoutProps): ReactNode {
  const place = useInspectorPlace((state) => state.element);
  const hasLargeType = usePresenter((state) => state.hasLargeType);
  const [isFolded, setFolded] = useState(false);
  const [view] = useChosenTab("view");
  const drawer = inspector && !place && (
    <div className="drawer">
      <Button
        variant="quiet"
        icon={isFolded ? ChevronUp : ChevronDown}
        aria-expanded={!isFolded}
        onClick={() => setFolded(!isFolded)}
      >
        Inspector
      </Button>
      {!isFolded && inspector}
    </div>
  );
  return (
    // A default size in rem is worked out once, so another size of type needs another group.
    <Group key={String(hasLargeType)} className="columns" orientation="horizontal">
      <Panel id="centre" minSize={280} className="column">
        <div className="column" onFocusCapture={() => place || setFolded(false)}>
          <Centre
            views={(actions) => <ChosenTabs place="view" tabs={views} actions={actions} />}
            text={text}
            player={player}
            viewNeedsRoom={views.find(({ id }) => id === view)?.needsRoom}
            isTextFirst={isTextFirst}
          />
        </div>
      </Panel>
      <Separator className="separator" aria-label="Resize the results" />
      <Panel id="results" defaultSize="21.5rem" minSize={260} maxSize="70%" className="column results">
        {headline}
        <div className="tabs" onClickCapture={() => place || setFolded(true)}>
          <ChosenTabs place="panel" tabs={panels} />
        </div>
        {drawer}
        <NoticePlace />
        {place && createPortal(inspector, place)}
      </Panel>
    </Group>
  );
}

/** The screen of every model kind. */
export function Workbench(props: WorkbenchProps): ReactNode {
  const { views, editor, headline, panels, inspector, method, summary, isTextFirst } = props;
  const Layout = useSyncExternalStore(subscribeToWidth, () => narrowScreen.matches) ? NarrowLayout : WideLayout;
  useTabCommands("view", views);
  useTabCommands("panel", panels);
  usePlaceCommands();
  useUndoOfferWhileOpen();
  useFocusIfNew(isTextFirst);
  return (
    <div className="workbench">
      <Layout
        {...props}
        text={<TextEditor {...editor} />}
        headline={
          <section className="headline" aria-label="Headline results">
            <Guard>{headline}</Guard>
          </section>
        }
        inspector={
          inspector && (
            <section className="inspector" aria-label="Inspector">
              <Guard>{inspector}</Guard>
            </section>
          )
        }
      />
      <StatusBar diagnostics={editor.diagnostics} method={method} summary={summary} />
    </div>
  );
}
