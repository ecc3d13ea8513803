import { type ReactNode, Suspense, useEffect } from "react";
import { DialogHost } from "../controls/dialog-host.tsx";
import { Guard } from "../controls/guard.tsx";
import type { ModelDocument } from "../document/model-document.ts";
import { useOpenDocument } from "../document/open-document.ts";
import { DocumentContext, type OpenAnother, OpenAnotherContext, OtherTextsContext } from "../document/use-document.ts";
import type { Language } from "../editor/language.ts";
import { TextEditor } from "../editor/text-editor.tsx";
import { screenOf } from "../kinds/registry.ts";
import { useOpenLesson } from "../lessons/session.ts";
import { LessonPane } from "../lessons/slots.tsx";
import { handleShortcut } from "../services/commands.ts";
import { useSidebar } from "../services/settings.ts";
import { IS_EMBEDDED } from "../share/address.ts";
import { setInspectorPlace } from "../workbench/places.ts";
import { RecoveryBanner, StorageBanner, UpdateBanner, useRecovery } from "../workspace/banners.tsx";
import { FileInput } from "../workspace/disk/file-input.tsx";
import { openModel } from "../workspace/documents.ts";
import { addModel } from "../workspace/models.ts";
import { otherTexts } from "../workspace/other-texts.ts";
import { Header } from "./header.tsx";
import { openFiles } from "./open-files.ts";
import { Sidebar } from "./sidebar.tsx";
import { Toasts } from "./toasts.tsx";

const PLAIN_TEXT: Language = { id: "plain-text", keywords: {}, symbols: () => [] };
const NO_DIAGNOSTICS: never[] = [];

const openAnother: OpenAnother = (kind, content) => void openModel(addModel(kind, content));

function DocumentScreen({ model }: { model: ModelDocument }): ReactNode {
  const Screen = screenOf(model.kind);
  const isRecovering = useRecovery(({ id }) => id === model.id);
  const textAlone = <TextEditor language={PLAIN_TEXT} diagnostics={NO_DIAGNOSTICS} />;
  return (
    <DocumentContext value={model}>
      {isRecovering && <RecoveryBanner />}
      <Guard fallback={textAlone}>
        <OpenAnotherContext value={openAnother}>
          <OtherTextsContext value={otherTexts}>
            <Suspense>{isRecovering ? textAlone : <Screen />}</Suspense>
          </OtherTextsContext>
        </OpenAnotherContext>
      </Guard>
    </DocumentContext>
  );
}

export function App(): ReactNode {
  const { model } = useOpenDocument();
  const showsSidebar = useSidebar()[0] && !IS_EMBEDDED;
  const hasLesson = useOpenLesson(({ open }) => open !== undefined);
  useEffect(() => {
    // In the capture phase, to come before Monaco.
    window.addEventListener("keydown", handleShortcut, true);
    return () => window.removeEventListener("keydown", handleShortcut, true);
  }, []);
  return (
    <div className="app">
      <Header model={model} />
      <StorageBanner />
      <UpdateBanner />
      <div className="app-body">
        <div className="side">
          <div className="side-panes">
            {showsSidebar && <Sidebar />}
            <Guard>
              <LessonPane />
            </Guard>
          </div>
          {(showsSidebar || hasLesson) && <div className="inspector-place" ref={setInspectorPlace} />}
        </div>
        <main>{model && <DocumentScreen key={model.id} model={model} />}</main>
      </div>
      {!IS_EMBEDDED && <FileInput openFiles={openFiles} />}
      <DialogHost />
      <Toasts />
    </div>
  );
}
