import { type ReactNode, Suspense, useEffect } from "react";
import type { ModelDocument } from "../document/model-document.ts";
import { useOpenDocument } from "../document/open-document.ts";
import { DocumentContext } from "../document/use-document.ts";
import type { Language } from "../editor/language.ts";
import { TextEditor } from "../editor/text-editor.tsx";
import { screenOf } from "../kinds/registry.ts";
import { LessonPane } from "../lessons/slots.tsx";
import { Sidebar } from "../workspace/sidebar.tsx";
import { handleShortcut } from "./commands.ts";
import { Guard } from "./guard.tsx";
import { Header } from "./header.tsx";
import { useSettings } from "./settings.ts";
import { Toasts } from "./toasts.tsx";

const PLAIN_TEXT: Language = { id: "plain-text", keywords: {}, symbols: () => [] };
const NO_DIAGNOSTICS: never[] = [];

function DocumentScreen({ model }: { model: ModelDocument }): ReactNode {
  const Screen = screenOf(model.kind);
  return (
    <DocumentContext value={model}>
      <Guard fallback={<TextEditor language={PLAIN_TEXT} diagnostics={NO_DIAGNOSTICS} />}>
        <Suspense>
          <Screen />
        </Suspense>
      </Guard>
    </DocumentContext>
  );
}

export function App(): ReactNode {
  const { model } = useOpenDocument();
  const showsSidebar = useSettings((settings) => settings.showsSidebar);
  useEffect(() => {
    // In the capture phase, to come before Monaco.
    window.addEventListener("keydown", handleShortcut, true);
    return () => window.removeEventListener("keydown", handleShortcut, true);
  }, []);
  return (
    <div className="app">
      <Header model={model} />
      <div className="app-body">
        {showsSidebar && <Sidebar />}
        <Guard>
          <LessonPane />
        </Guard>
        <main>{model && <DocumentScreen key={model.id} model={model} />}</main>
      </div>
      <Toasts />
    </div>
  );
}
