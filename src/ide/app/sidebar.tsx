import { ChevronRight, Ellipsis, FolderOpen, Plus } from "lucide-react";
import { memo, type ReactNode, useState } from "react";
import { MODEL_KINDS } from "../../models/kinds.ts";
import { IconButton } from "../controls/buttons.tsx";
import { Guard } from "../controls/guard.tsx";
import { MenuButton } from "../controls/overlays.tsx";
import { useOpenDocument } from "../document/open-document.ts";
import { EXAMPLES } from "../kinds/registry.ts";
import { LessonList } from "../lessons/slots.tsx";
import { notifyFailure } from "../services/failures.ts";
import { setOutlinePlace } from "../workbench/places.ts";
import { modelCommands, NEW_MODEL_COMMANDS } from "../workspace/commands.tsx";
import { chooseFiles } from "../workspace/disk/file-input.tsx";
import { fileModelId, isInFolder, openFolderFile, useFolder } from "../workspace/disk/folder.tsx";
import { openModel, useWorkspace } from "../workspace/documents.ts";
import { openExample } from "../workspace/models.ts";
import { isOwnWork } from "../workspace/storage/names.ts";

interface ListProps {
  /** Whether a text has what the user searches for. Absent while the field is empty. */
  readonly matches?: (text: string) => boolean;
}

const MAX_FILES_SHOWN = 300;
const byName = new Intl.Collator("en", { numeric: true });

function useOpenId(): string | undefined {
  return useOpenDocument(({ model }) => model?.id);
}

function FolderFiles({ matches }: ListProps): ReactNode {
  const { listing } = useFolder();
  const models = useWorkspace((state) => state.models);
  const openId = useOpenId();
  if (!listing) return null;
  const { folder, isCut } = listing;
  const paths = matches ? listing.paths.filter(matches) : listing.paths;
  return (
    <section aria-label="Folder">
      <h2 title={folder}>{folder.split(/[/\\]/).at(-1) || folder}</h2>
      <div className="sidebar-list">
        {paths.slice(0, MAX_FILES_SHOWN).map((path) => {
          const id = fileModelId(folder, path);
          const record = models.get(id);
          const open = (): Promise<void> => openFolderFile(folder, path).catch((error) => notifyFailure(error, path));
          return (
            <button
              type="button"
              key={id}
              className="sidebar-item"
              title={path}
              aria-current={id === openId}
              onClick={open}
            >
              {record && isOwnWork(record) && <span className="unsaved-mark" role="img" aria-label="Not saved:" />}
              {path}
            </button>
          );
        })}
      </div>
      {paths.length === 0 && <p className="hint">No {matches && "such "}models here.</p>}
      {paths.length > MAX_FILES_SHOWN && <p className="hint">Search to find {paths.length - MAX_FILES_SHOWN} more.</p>}
      {isCut && <p className="hint">This folder is too large to list in full.</p>}
    </section>
  );
}

const ModelRow = memo(function ModelRow(props: { id: string; name: string; isOpen: boolean }): ReactNode {
  const { id, name, isOpen } = props;
  return (
    <div className="model-row">
      <button type="button" className="sidebar-item" title={name} aria-current={isOpen} onClick={() => openModel(id)}>
        {name}
      </button>
      <MenuButton icon={Ellipsis} label={`Actions for ${name}`} commands={modelCommands(id, false)} />
    </div>
  );
});

function OwnModels({ matches }: ListProps): ReactNode {
  const { listing } = useFolder();
  const models = useWorkspace((state) => state.models);
  const openId = useOpenId();
  const listed = [...models.values()]
    .filter((model) => isOwnWork(model) && !isInFolder(model, listing))
    .filter(({ name, text }) => !matches || matches(name) || matches(text))
    .sort((a, b) => byName.compare(a.name, b.name));
  return (
    <section aria-label="My models">
      <header>
        <h2>My models</h2>
        <IconButton icon={FolderOpen} label="Open files" shortcut="Mod+O" onClick={chooseFiles} />
        <MenuButton icon={Plus} label="New model" commands={NEW_MODEL_COMMANDS} />
      </header>
      <div className="sidebar-list">
        {listed.map(({ id, name }) => (
          <ModelRow key={id} id={id} name={name} isOpen={id === openId} />
        ))}
      </div>
      {listed.length === 0 && (
        <p className="hint">{matches ? "None found." : "Edit an example, start a new model or drop a file."}</p>
      )}
    </section>
  );
}

function Examples({ matches }: ListProps): ReactNode {
  const model = useOpenDocument((state) => state.model);
  const untouchedName = useWorkspace(({ models }) => {
    const record = model && models.get(model.id);
    return record?.isUntouched && !record.file ? record.name : undefined;
  });
  const found = EXAMPLES.filter(({ title }) => !matches || matches(title));
  if (found.length === 0) return null;
  return (
    <section aria-label="Examples">
      <h2>Examples</h2>
      {MODEL_KINDS.filter(({ id }) => found.some(({ kind }) => kind === id)).map(({ id, title }) => (
        <details key={id} open={matches !== undefined || id === model?.kind}>
          <summary className="sidebar-item">
            <ChevronRight aria-hidden />
            {`${title[0].toUpperCase()}${title.slice(1)}s`}
          </summary>
          {found
            .filter(({ kind }) => kind === id)
            .map((example) => (
              <button
                type="button"
                key={example.fileName}
                className="sidebar-item"
                title={example.title}
                aria-current={example.fileName === untouchedName}
                onClick={() => openExample(example).catch(notifyFailure)}
              >
                {example.title}
              </button>
            ))}
        </details>
      ))}
    </section>
  );
}

export function Sidebar(): ReactNode {
  const [query, setQuery] = useState("");
  const wanted = query.trim().toLowerCase();
  const matches = wanted === "" ? undefined : (text: string): boolean => text.toLowerCase().includes(wanted);
  return (
    <nav className="sidebar" aria-label="Models">
      <input
        type="search"
        className="keeps-own-undo"
        aria-label="Search the models"
        placeholder="Search models"
        value={query}
        onChange={(event) => setQuery(event.target.value)}
      />
      <FolderFiles matches={matches} />
      <OwnModels matches={matches} />
      <div ref={setOutlinePlace} hidden={matches !== undefined} />
      <Examples matches={matches} />
      <Guard>
        <LessonList />
      </Guard>
    </nav>
  );
}
