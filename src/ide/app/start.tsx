import { showDialog } from "../controls/dialog-host.tsx";
import { openNewDocument, useOpenDocument } from "../document/open-document.ts";
import { notifyFailure } from "../services/failures.ts";
import { notify } from "../services/messages.ts";
import { attempt } from "../services/notes.ts";
import { useSettings } from "../services/settings.ts";
import { IS_EMBEDDED, takeLink } from "../share/address.ts";
import { MODEL_LINK } from "../share/model-link.ts";
import { pause } from "../tasks/activity.ts";
import { endRecovery, useRecovery } from "../workspace/banners.tsx";
import { takeCrashedModel, watchForCrash } from "../workspace/crash-watch.ts";
import { VersionsDialog } from "../workspace/dialogs/versions-dialog.tsx";
import { FOLDER_TOKEN, fileModelId, listFolder, openFolderFile, readFolderFile } from "../workspace/disk/folder.tsx";
import { openModel, storeDocuments, workspace } from "../workspace/documents.ts";
import { openLatest, tidyWorkspace } from "../workspace/models.ts";
import { startOffline } from "../workspace/offline.ts";
import { isOwnWork } from "../workspace/storage/names.ts";

const OPEN_MODEL_KEY = "faultline-open";
const TIDY_AFTER_MILLISECONDS = 10_000;
const phone = window.matchMedia("(max-width: 760px)");

async function openLink(): Promise<void> {
  const linked = await takeLink(MODEL_LINK);
  if (linked) openNewDocument(linked.name, linked.text, linked.view, linked.kind);
}

/** Opens this tab's file again after a reload, and else the first. A model of the workspace is left to the caller. */
async function openFolder(tabModel: string | undefined): Promise<void> {
  const { folder, paths } = await listFolder();
  const known = tabModel === undefined ? undefined : workspace.get(tabModel);
  if (known && !known.file) return;
  const path = paths.find((candidate) => fileModelId(folder, candidate) === tabModel) ?? paths[0];
  if (path !== undefined) await openFolderFile(folder, path).catch((error) => notifyFailure(error, path));
}

/** Shows what other programs did while the user was away. A stopped server is told of only on saving. */
async function refreshFolder(): Promise<void> {
  const { folder } = await listFolder();
  const file = workspace.get(useOpenDocument.getState().model?.id ?? "")?.file;
  if (file?.folder === folder) await readFolderFile(folder, file.path);
}

async function openFirstDocument(crashedModel: string | undefined): Promise<void> {
  const isOpen = (): boolean => useOpenDocument.getState().model !== undefined;
  const tabModel = crashedModel ?? attempt(() => sessionStorage.getItem(OPEN_MODEL_KEY)) ?? undefined;
  const lastModel = tabModel ?? attempt(() => localStorage.getItem(OPEN_MODEL_KEY));
  if (FOLDER_TOKEN) await openFolder(tabModel).catch(notifyFailure);
  await openLink().catch(notifyFailure);
  if (!isOpen() && lastModel) openModel(lastModel);
  if (!isOpen()) await openLatest();
}

/** On a phone the sidebar lies over the model. */
function uncoverModel(): void {
  if (phone.matches) useSettings.setState({ showsSidebar: false });
}

function followOpenDocument(): void {
  phone.addEventListener("change", uncoverModel);
  useOpenDocument.subscribe(({ model }) => {
    if (!model) return;
    attempt(() => sessionStorage.setItem(OPEN_MODEL_KEY, model.id));
    attempt(() => localStorage.setItem(OPEN_MODEL_KEY, model.id));
    if (useRecovery.getState().id !== undefined && useRecovery.getState().id !== model.id) endRecovery();
    uncoverModel();
  });
}

function guardUnsavedWork(): void {
  window.addEventListener("beforeunload", (event) => {
    if (!workspace.secure()) event.preventDefault();
  });
  window.addEventListener("pagehide", () => {
    // What no note can hold is left to the write under way.
    if (workspace.secure()) workspace.database.suspend();
  });
  window.addEventListener("pageshow", () => {
    workspace.database.resume();
    void workspace.flush();
  });
  // A phone may end a hidden page with no further event.
  document.addEventListener("visibilitychange", () => {
    if (document.hidden) workspace.secure();
    void workspace.flush();
  });
}

function tellOfClashes(): void {
  workspace.store.subscribe(({ clash }, before) => {
    if (!clash || clash === before.clash) return;
    const action = { title: "Show it", run: () => showDialog(<VersionsDialog id={clash.id} />) };
    const message = "Two tabs changed this model at once. The later text stands, and the other is an earlier version";
    notify(message, { tone: "warning", action });
  });
}

/** Known at once, before the database has answered: the page will open the first example. */
export function isFirstVisit(): boolean {
  return location.search === "" && location.hash === "" && !attempt(() => localStorage.getItem(OPEN_MODEL_KEY));
}

/** Loads the user's work and shows the first document: a link's, the folder's, the last one, or an example. */
export async function startWorkspace(): Promise<void> {
  window.addEventListener("hashchange", () => void openLink().catch(notifyFailure));
  if (IS_EMBEDDED) return openLink().catch(notifyFailure);
  storeDocuments();
  followOpenDocument();
  guardUnsavedWork();
  watchForCrash();
  void startOffline();
  const [crashedModel] = await Promise.all([takeCrashedModel(), workspace.load()]);
  tellOfClashes();
  if (crashedModel !== undefined) {
    pause();
    const stop = useOpenDocument.subscribe(({ model }) => {
      stop();
      useRecovery.setState({ id: model?.id });
    });
  }
  await openFirstDocument(crashedModel).catch(notifyFailure);
  if (FOLDER_TOKEN) window.addEventListener("focus", () => void refreshFolder().catch(() => {}));
  setTimeout(() => {
    void tidyWorkspace();
    // Without this, a browser that is short of space may clear the site's storage.
    if (workspace.all().some(isOwnWork)) navigator.storage?.persist?.().catch(() => {});
  }, TIDY_AFTER_MILLISECONDS);
}
