import type { ReactNode } from "react";
import { decodeText } from "../../core/text/decode.ts";
import { MODEL_KINDS } from "../../models/kinds.ts";
import { openNewDocument } from "../document/open-document.ts";
import { EXAMPLES } from "../kinds/registry.ts";
import { LessonList } from "../lessons/slots.tsx";

async function openFiles(files: FileList | null): Promise<void> {
  for (const file of files ?? []) openNewDocument(file.name, decodeText(new Uint8Array(await file.arrayBuffer())).text);
}

export function Sidebar(): ReactNode {
  return (
    <nav className="sidebar" aria-label="Models">
      <input
        type="file"
        aria-label="Open files"
        data-testid="open-files"
        onChange={(event) => openFiles(event.target.files)}
      />
      {MODEL_KINDS.map(({ id, title }) => (
        <section key={id}>
          <h2>{title}</h2>
          {EXAMPLES.filter((example) => example.kind === id).map(({ fileName, title: name, load }) => (
            <button
              type="button"
              className="sidebar-item"
              key={fileName}
              onClick={async () => openNewDocument(fileName, await load())}
            >
              {name}
            </button>
          ))}
        </section>
      ))}
      <LessonList />
    </nav>
  );
}
